# Without cgo the binary is static, and starts faster.
export CGO_ENABLED ?= 0

PLATFORMS := linux/amd64 linux/arm64 darwin/amd64 darwin/arm64 windows/amd64 windows/arm64

.PHONY: build install test race debug lint dist clean

build: ## bin/tourcut, with the links bin/concorde and bin/linkern
	go build -o bin/tourcut ./cmd/tourcut
	ln -sf tourcut bin/concorde
	ln -sf tourcut bin/linkern

install:
	go install ./cmd/tourcut

test:
	go test ./...

race:
	CGO_ENABLED=1 go test -race -short ./...

debug: ## the tests with the solvers' invariants checked
	go test -tags debug -short ./...

lint:
	@test -z "$$(gofmt -l .)" || { gofmt -l .; echo "these files need gofmt"; exit 1; }
	go vet ./...
	golangci-lint run

dist: ## a binary for each platform, under dist/
	for platform in $(PLATFORMS); do \
		GOOS=$${platform%/*} GOARCH=$${platform#*/} go build -o dist/$${platform%/*}-$${platform#*/}/ ./cmd/tourcut || exit 1; \
	done

clean:
	rm -rf bin dist

-include study.mk

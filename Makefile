PLATFORMS := linux/amd64 linux/arm64 darwin/amd64 darwin/arm64 windows/amd64 windows/arm64

.PHONY: build install test race debug lint dist pgo clean

build: ## bin/tourcut, with the links bin/concorde and bin/linkern
	go build -o bin/tourcut ./cmd/tourcut
	ln -sf tourcut bin/concorde
	ln -sf tourcut bin/linkern

install:
	go install ./cmd/tourcut

test:
	go test ./...

# The packages that are, or depend on, one whose path ends in a given pattern.
users = $(shell go list -f '{{.ImportPath}} {{join .Deps " "}} ' ./... | grep -E '/tourcut/($(1)) ' | cut -d' ' -f1)

race: ## the tests of all that starts threads, under the race detector
	CGO_ENABLED=1 go test -race -short $(call users,bnc|internal/parallel)

debug: ## the tests with the solvers' invariants checked
	go test -tags debug -short $(call users,internal/invariant)

lint:
	@test -z "$$(gofmt -l .)" || { gofmt -l .; echo "these files need gofmt"; exit 1; }
	go vet ./...
	golangci-lint run

dist: ## a binary for each platform, under dist/
	for platform in $(PLATFORMS); do \
		GOOS=$${platform%/*} GOARCH=$${platform#*/} go build -o dist/$${platform%/*}-$${platform#*/}/ ./cmd/tourcut || exit 1; \
	done

pgo: ## cmd/tourcut/default.pgo anew, from generated instances
	go build -trimpath -pgo=off -o bin/tourcut ./cmd/tourcut
	for run in "uniform 600" "uniform 1200" "clustered 1000" "asymmetric 300" "clustered 20000"; do \
		set -- $$run; bin/tourcut generate --kind $$1 --cities $$2 | bin/tourcut solve - -q --threads 1 \
			--time-limit 4 --profile cpu --profile-dir bin/pgo/$$1$$2 >/dev/null || exit 1; \
	done
	go tool pprof -proto bin/pgo/*/cpu.pprof >cmd/tourcut/default.pgo

clean:
	rm -rf bin dist

-include study.mk

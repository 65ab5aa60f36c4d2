package main

import (
	"testing"
	"time"

	"github.com/stretchr/testify/assert"
)

func checkFlag[T any, P interface {
	*T
	Set(string) error
}](t *testing.T, good map[string]T, bad ...string) {
	t.Helper()
	for text, want := range good {
		var got T
		assert.NoError(t, P(&got).Set(text), text)
		assert.Equal(t, want, got, text)
	}
	for _, text := range bad {
		assert.Error(t, P(new(T)).Set(text), text)
	}
}

func TestFlagValues(t *testing.T) {
	const second = durationFlag(time.Second)
	checkFlag(t, map[string]durationFlag{"90": 90 * second, "0.25s": second / 4, "1h": 3600 * second, "1e99": 100 * 365 * 86400 * second},
		"", "0", "-1", "-1s", "NaN", "1 day")
	checkFlag(t, map[string]shareFlag{"0.01": 0.01, "1%": 0.01, "0": 0}, "", "2", "-1%", "NaN", "%")
	checkFlag(t, map[string]sizeFlag{"500M": 500 << 20, "2gb": 2 << 30, "1.5GiB": 3 << 29, "2097152": 2 << 20}, "", "500", "-1G", "G", "1e30T", "NaN")
}

func TestReadable(t *testing.T) {
	for number, want := range map[string]string{
		"9010999999990989": "9010999999990989", "4295.246423": "4295.246", "123456789.5": "123456790", "-0.000123456789": "-0.0001234568",
	} {
		assert.Equal(t, want, readable(number))
	}
}

package main

import (
	"errors"
	"math"
	"strconv"
	"strings"
	"time"
)

// A durationFlag is a positive time, in seconds or with units; zero while unset.
type durationFlag time.Duration

func (d *durationFlag) Set(text string) error {
	const century = 100 * 365 * 24 * 3600.0 // longer limits would overflow
	duration, err := time.ParseDuration(text)
	if seconds, notNumber := strconv.ParseFloat(text, 64); notNumber == nil && seconds > 0 {
		duration, err = time.Duration(math.Ceil(min(seconds, century)*1e9)), nil
	}
	if err != nil || duration <= 0 {
		return errors.New("need a positive time, such as 90, 0.25s, 10m or 1h")
	}
	*d = durationFlag(duration)
	return nil
}

func (d *durationFlag) String() string {
	if *d == 0 {
		return ""
	}
	return time.Duration(*d).String()
}

// A shareFlag is a number from 0 to 1, or a percentage.
type shareFlag float64

func (s *shareFlag) Set(text string) error {
	number, percent := strings.CutSuffix(text, "%")
	v, err := strconv.ParseFloat(strings.TrimSpace(number), 64)
	if percent {
		v /= 100
	}
	if err != nil || math.IsNaN(v) || v < 0 || v > 1 {
		return errors.New("need a share from 0 to 1 or a percentage, such as 0.01 or 1%")
	}
	*s = shareFlag(v)
	return nil
}

func (s *shareFlag) String() string {
	if *s == 0 {
		return ""
	}
	return strconv.FormatFloat(float64(*s), 'g', -1, 64)
}

// A sizeFlag is a number of bytes; zero while unset. K, M, G and T are powers
// of 1024, whether or not B or iB follows.
type sizeFlag int64

func (s *sizeFlag) Set(text string) error {
	number := strings.TrimSuffix(strings.TrimSuffix(strings.ToUpper(text), "B"), "I")
	unit := 1.0
	for power, prefix := range []string{"K", "M", "G", "T"} {
		if rest, ok := strings.CutSuffix(number, prefix); ok {
			number, unit = rest, math.Pow(1024, float64(power+1))
			break
		}
	}
	v, err := strconv.ParseFloat(strings.TrimSpace(number), 64)
	if v *= unit; err != nil || math.IsNaN(v) || v < 1<<20 || v > 1<<62 {
		return errors.New("need a size of at least 1M, such as 500M or 2G")
	}
	*s = sizeFlag(v)
	return nil
}

func (s *sizeFlag) String() string {
	if *s == 0 {
		return ""
	}
	return strconv.FormatInt(int64(*s), 10)
}

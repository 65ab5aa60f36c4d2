package cli

import (
	"errors"
	"fmt"
	"math"
	"strconv"
	"strings"
)

// A Value is the variable behind a flag.
type Value interface {
	// Set's error says what kind of text is needed.
	Set(text string) error
	// String returns the value for the help, or "" for none.
	String() string
}

type boolValue bool

// Bool returns a switch: a flag that needs no value.
func Bool(p *bool) Value { return (*boolValue)(p) }

func (b *boolValue) Set(text string) error {
	v, err := strconv.ParseBool(text)
	if err != nil {
		return errors.New("need true or false")
	}
	*b = boolValue(v)
	return nil
}

func (*boolValue) String() string { return "" }

type scalar[T comparable] struct {
	p     *T
	parse func(string) (T, error)
}

func (s scalar[T]) Set(text string) error {
	v, err := s.parse(text)
	if err == nil {
		*s.p = v
	}
	return err
}

func (s scalar[T]) String() string {
	if *s.p == *new(T) {
		return ""
	}
	return fmt.Sprint(*s.p)
}

// String returns a value that takes any text.
func String[T ~string](p *T) Value { return scalar[T]{p, ParseString[T]} }

// Int returns a value that takes a whole number.
func Int[T int | int64](p *T) Value { return scalar[T]{p, ParseInt[T]} }

// Uint returns a value that takes a whole number without a sign.
func Uint(p *uint64) Value { return scalar[uint64]{p, ParseUint} }

// Float returns a value that takes a finite number.
func Float(p *float64) Value {
	return scalar[float64]{p, func(text string) (float64, error) {
		v, err := strconv.ParseFloat(text, 64)
		if err != nil || math.IsNaN(v) || math.IsInf(v, 0) {
			return 0, errors.New("need a number")
		}
		return v, nil
	}}
}

// ParseString accepts any text.
func ParseString[T ~string](text string) (T, error) { return T(text), nil }

// ParseInt reads a decimal number: a leading zero does not make it octal.
func ParseInt[T int | int64](text string) (T, error) {
	v, err := strconv.ParseInt(text, 10, 64)
	if errors.Is(err, strconv.ErrRange) || int64(T(v)) != v {
		return 0, errors.New("the number is too large")
	} else if err != nil {
		return 0, errors.New("need a whole number")
	}
	return T(v), nil
}

// ParseUint reads a decimal number of 64 bits.
func ParseUint(text string) (uint64, error) {
	v, err := strconv.ParseUint(text, 10, 64)
	if err != nil {
		return 0, errors.New("need a whole number from 0 to 2^64 - 1")
	}
	return v, nil
}

type list[T any] struct {
	p     *[]T
	parse func(string) (T, error)
	given bool
}

// List returns a value that takes items separated by commas. Repeating the flag
// extends the list, and its first use replaces the default.
func List[T any](p *[]T, parse func(string) (T, error)) Value { return &list[T]{p: p, parse: parse} }

func (l *list[T]) Set(text string) error {
	if !l.given {
		*l.p, l.given = nil, true
	}
	for item := range strings.SplitSeq(text, ",") {
		v, err := l.parse(strings.TrimSpace(item))
		if err != nil {
			return err
		}
		*l.p = append(*l.p, v)
	}
	return nil
}

func (l *list[T]) String() string {
	items := make([]string, len(*l.p))
	for k, v := range *l.p {
		items[k] = fmt.Sprint(v)
	}
	return strings.Join(items, ",")
}

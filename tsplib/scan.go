package tsplib

import (
	"math"
	"strings"

	"github.com/tourcut/tourcut/internal/text"
)

// A scanner walks decoded text by lines and by words.
type scanner struct {
	src  string
	pos  int
	line int // of pos, from 1

	commaSeparates bool
	// A comma inside a number is a decimal mark. That is in doubt while every
	// such number, like 1,234, could also have a thousands separator.
	commaIsDecimal bool
	doubt          error
}

func newScanner(src string) scanner {
	for _, space := range []string{"\u00a0", "\u200b", "\ufeff"} {
		if strings.IndexByte(src, space[0]) >= 0 {
			src = strings.ReplaceAll(src, space, " ")
		}
	}
	return scanner{src: src, line: 1}
}

func (s *scanner) errorf(format string, args ...any) error {
	return text.Errorf(s.line, format, args...)
}

func (s *scanner) separates(c byte) bool {
	return c <= ' ' || c == ';' || c == '"' || c == '|' || c == ',' && s.commaSeparates
}

// skipInLine moves to the next word of this line and reports whether there is one.
func (s *scanner) skipInLine() bool {
	for ; s.pos < len(s.src); s.pos++ {
		switch c := s.src[s.pos]; {
		case c == '\n':
			return false
		case c == '#':
			s.restOfLine()
			return false
		case c != ',' && !s.separates(c):
			return true
		}
	}
	return false
}

// skip moves to the next word and reports whether there is one.
func (s *scanner) skip() bool {
	for !s.skipInLine() {
		if s.pos == len(s.src) {
			return false
		}
		s.pos++
		s.line++
	}
	return true
}

func (s *scanner) word() string {
	start := s.pos
	for s.pos < len(s.src) && !s.separates(s.src[s.pos]) {
		s.pos++
	}
	return strings.TrimSuffix(s.src[start:s.pos], ",")
}

func (s *scanner) restOfLine() string {
	rest, _, _ := strings.Cut(s.src[s.pos:], "\n")
	s.pos += len(rest)
	return rest
}

// keyword splits the line ahead into a keyword in upper case and the length of
// that keyword with the colon after it. The keyword is empty on a line of data.
func (s *scanner) keyword() (key string, length int) {
	rest := s.src[s.pos:]
	for length < len(rest) && (rest[length]|0x20-'a' < 26 || rest[length] == '_') {
		length++
	}
	key = strings.ToUpper(rest[:length])
	return key, len(rest) - len(strings.TrimLeft(rest[length:], " \t:=\""))
}

// inData moves to the next word and reports whether the section goes on there.
func (s *scanner) inData() bool {
	if !s.skip() {
		return false
	}
	if s.src[s.pos] <= '9' {
		return true
	}
	key, length := s.keyword()
	return key != "EOF" && !strings.HasSuffix(key, "_SECTION") && !strings.Contains(s.src[s.pos:s.pos+length], ":")
}

// beginSection decides what commas mean in the numbers ahead: they separate
// numbers unless something else does so on a line that has one between digits.
func (s *scanner) beginSection() {
	s.commaSeparates = false
	if strings.IndexByte(s.src[s.pos:], ',') < 0 {
		return
	}
	for ahead := *s; ahead.inData(); {
		words, inner := 0, false
		for ; ahead.skipInLine(); words++ {
			inner = strings.Contains(ahead.word(), ",") || inner
		}
		if inner && words > 1 {
			return
		}
	}
	s.commaSeparates = true
}

func (s *scanner) number(word string) (float64, error) {
	if value, ok := text.Number(word); ok {
		return value, nil
	}
	value, ok := text.Number(strings.Replace(word, ",", ".", 1))
	switch {
	case !ok:
		return 0, s.errorf("%s is not a number", text.Quote(word))
	case !text.LooksGrouped(word, ','):
		s.commaIsDecimal = true
	case s.doubt == nil:
		s.doubt = s.errorf("the comma in %s may mark decimals or thousands: write a point, or no separator", text.Quote(word))
	}
	return value, nil
}

// integer reads the next word as a whole number.
func (s *scanner) integer() (int, error) {
	word := s.word()
	value, ok := text.Number(word)
	if !ok || value != math.Floor(value) || math.Abs(value) > 1e15 {
		return 0, s.errorf("%s is not a city's number", text.Quote(word))
	}
	return int(value), nil
}

// plainIntegers appends the unsigned integers ahead, up to dst's capacity, and
// stops at anything else. It is the inner loop of reading a matrix.
func (s *scanner) plainIntegers(dst []float64) []float64 {
	src, pos := s.src, s.pos
	for pos < len(src) && len(dst) < cap(dst) {
		if c := src[pos]; c <= ' ' {
			if c == '\n' {
				s.line++
			}
			pos++
			continue
		}
		end, value := pos, int64(0)
		for ; end < len(src) && src[end]-'0' <= 9; end++ {
			value = value*10 + int64(src[end]-'0')
		}
		if end == len(src) || src[end] > ' ' || end-pos > 18 {
			break
		}
		dst, pos = append(dst, float64(value)), end
	}
	s.pos = pos
	return dst
}

package text

import (
	"math"
	"strconv"
	"strings"
)

// Number reads a finite decimal number such as -12, 0.5 or 1e-3.
func Number(s string) (float64, bool) { return Decimal(s, '.') }

// Decimal is Number with the given decimal mark, a point or a comma.
func Decimal(s string, mark byte) (float64, bool) {
	// Up to 15 digits and their power of ten are exact, so one division rounds correctly.
	digits, point, mantissa := 0, -1, int64(0)
	body := strings.TrimPrefix(s, "-")
	for k := range len(body) {
		switch c := body[k]; {
		case c-'0' <= 9 && digits < 15:
			mantissa = mantissa*10 + int64(c-'0')
			digits++
		case c == mark && point < 0:
			point = digits
		default:
			return longNumber(s, mark)
		}
	}
	if len(body) < len(s) {
		mantissa = -mantissa
	}
	if point < 0 {
		return float64(mantissa), digits > 0
	}
	return float64(mantissa) / math.Pow10(digits-point), digits > 0
}

func longNumber(s string, mark byte) (float64, bool) {
	if rest, found := strings.CutPrefix(s, "−"); found {
		s = "-" + rest
	}
	for k := range len(s) {
		if c := s[k]; c-'0' > 9 && c != mark && c != '-' && c != '+' && c|0x20 != 'e' {
			return 0, false
		}
	}
	value, err := strconv.ParseFloat(strings.Replace(s, ",", ".", 1), 64)
	return value, err == nil
}

// NoRoad reports whether s is a word for a distance that does not exist.
func NoRoad(s string) bool {
	if len(s) > len("+infinity") {
		return false
	}
	switch strings.ToLower(s) {
	case "inf", "+inf", "infinity", "+infinity", "∞", "null", "none", "na", "n/a", "-", "–", "—":
		return true
	}
	return false
}

// LooksGrouped reports whether s could be a whole number with one thousands
// separator, as 1,234 could and 0,234 and 1,23 could not.
func LooksGrouped(s string, separator byte) bool {
	s = strings.TrimLeft(s, "+-−")
	at := strings.IndexByte(s, separator)
	return at >= 1 && at <= 3 && len(s) == at+4 && s[0] != '0' && AllDigits(s[:at]) && AllDigits(s[at+1:])
}

// AllDigits reports whether s is one or more decimal digits.
func AllDigits(s string) bool {
	for k := range len(s) {
		if s[k]-'0' > 9 {
			return false
		}
	}
	return s != ""
}

// AppendNumber appends the shortest decimal that reads back as v, with an
// exponent only where the digits would run long.
func AppendNumber(dst []byte, v float64) []byte {
	if size := math.Abs(v); size != 0 && (size < 1e-6 || size >= 1e21) {
		return strconv.AppendFloat(dst, v, 'e', -1, 64)
	}
	return strconv.AppendFloat(dst, v, 'f', -1, 64)
}

// FormatNumber is AppendNumber as a string.
func FormatNumber(v float64) string { return string(AppendNumber(nil, v)) }

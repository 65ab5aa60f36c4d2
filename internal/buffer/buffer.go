// Package buffer resizes slices that serve as reusable workspaces.
package buffer

// Sized returns a slice of length n, in s's memory if it fits. Its contents
// are unspecified.
func Sized[T any](s []T, n int) []T {
	if cap(s) < n {
		return make([]T, n, n+n/4)
	}
	return s[:n]
}

// Zeroed is Sized with every element zero.
func Zeroed[T any](s []T, n int) []T {
	s = Sized(s, n)
	clear(s)
	return s
}

// Filled is Sized with every element set to value.
func Filled[T any](s []T, n int, value T) []T {
	s = Sized(s, n)
	for i := range s {
		s[i] = value
	}
	return s
}

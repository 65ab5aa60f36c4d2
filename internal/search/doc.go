// Package search finds short tours from the costs alone.
package search

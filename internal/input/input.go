// Package input reads whatever a user has: TSPLIB files, tables of points,
// distance matrices and edge lists (as delimited text or .xlsx), JSON and
// GeoJSON. It tells the kind from the content, records how it read the file,
// and refuses to choose between two plausible readings.
package input

import (
	"errors"
	"fmt"
	"io"
	"io/fs"
	"os"
	"path/filepath"
	"strconv"
	"strings"

	"golang.org/x/text/unicode/norm"

	"github.com/tourcut/tourcut/internal/text"
	"github.com/tourcut/tourcut/tsplib"
)

// Options overrule what is read from a file. They are the flags' own words.
type Options struct {
	Format   string // one of Formats
	Metric   string // one of Metrics
	Columns  string // the columns' roles in order, or role=heading pairs
	Sheet    string // a workbook's sheet, by name or position
	Encoding string // a legacy code page, such as windows-1251
	Decimal  string // the decimal mark of a table: "point" or "comma"
	Directed bool   // an edge list's pairs run one way
}

// An OptionError is a fault in the Options and not in the file.
type OptionError struct{ error }

func optionErrorf(format string, args ...any) error { return OptionError{fmt.Errorf(format, args...)} }

// A Document is an instance and the story of its reading. Notes, Warnings and
// errors may hold the user's text: pass them through output.Terminal.
type Document struct {
	Instance *tsplib.Instance
	Notes    []string // how the file was read
	Warnings []string

	// Header and Row give the user's own columns for each city. Row is nil if
	// the file has none.
	Header []string
	Row    func(city int) []string
	// Separator and DecimalComma are the dialect of a table, for writing it back.
	Separator    byte
	DecimalComma bool
}

// Load reads the file at path, or standard input for "-". Errors name the file.
func Load(path string, options Options) (*Document, error) {
	if path == "-" {
		return Read(os.Stdin, "stdin", options)
	}
	file, err := os.Open(path)
	if err != nil {
		return nil, fmt.Errorf("%s: %w", path, withoutPath(err))
	}
	defer func() { _ = file.Close() }()
	return Read(file, path, options)
}

// Read is Load for a reader. The name begins each error, and its stem names an
// instance that has no name of its own.
func Read(r io.Reader, name string, options Options) (*Document, error) {
	doc, err := read(r, options)
	if err != nil {
		return nil, fmt.Errorf("%s: %w", name, withoutPath(err))
	}
	if doc.Instance.Name == "" {
		base := strings.TrimSuffix(filepath.Base(name), ".gz")
		doc.Instance.Name = strings.TrimSuffix(base, filepath.Ext(base))
	}
	return doc, nil
}

func withoutPath(err error) error {
	if pathError, ok := errors.AsType[*fs.PathError](err); ok {
		return pathError.Err
	}
	return err
}

// City returns the city that a user means: by name (in any letter case, if no
// name matches exactly), or else by position from 1.
func (d *Document) City(name string) (int, error) {
	inst, name := d.Instance, canonical(strings.TrimSpace(name))
	for _, same := range []func(a, b string) bool{func(a, b string) bool { return a == b }, strings.EqualFold} {
		found := -1
		for city := range inst.Size() {
			if !same(canonical(inst.Label(city)), name) {
				continue
			}
			if found >= 0 {
				return 0, fmt.Errorf("%s names the cities at positions %d and %d: give the position", text.Quote(name), found+1, city+1)
			}
			found = city
		}
		if found >= 0 {
			return found, nil
		}
	}
	if position, err := strconv.Atoi(name); err == nil && position >= 1 && position <= inst.Size() {
		return position - 1, nil
	}
	return 0, fmt.Errorf("no city is named %s, and it is not a position from 1 to %d", text.Quote(name), inst.Size())
}

// canonical gives one spelling to a name whose accents may be separate characters.
func canonical(name string) string { return norm.NFC.String(name) }

func (d *Document) notef(format string, args ...any) {
	d.Notes = append(d.Notes, fmt.Sprintf(format, args...))
}

func (d *Document) warnf(format string, args ...any) {
	d.Warnings = append(d.Warnings, fmt.Sprintf(format, args...))
}

// describe puts the main account of the reading before all other notes.
func (d *Document) describe(format string, args ...any) {
	d.Notes = append([]string{fmt.Sprintf(format, args...)}, d.Notes...)
}

package input

import (
	"archive/zip"
	"bytes"
	"encoding/xml"
	"errors"
	"fmt"
	"io"
	"path"
	"strconv"
	"strings"

	"github.com/tourcut/tourcut/internal/text"
)

// A workbook is an .xlsx file (ECMA-376): a zip archive of XML parts.
type workbook struct {
	parts    map[string]*zip.File // by name in lower case
	budget   uint64               // bytes that may still be decompressed
	sheets   []sheet
	strings  []string
	styles   []style
	from1904 bool
}

type sheet struct {
	name, part string
	hidden     bool
}

// readWorkbook reads the sheet that --sheet names, or else the one visible
// sheet that holds an instance.
func readWorkbook(data []byte, s settings) (*Document, error) {
	book, err := openWorkbook(data)
	if err != nil {
		return nil, err
	}
	candidates, err := book.choose(s.Sheet)
	if err != nil {
		return nil, err
	}
	var found *Document
	var foundIn string
	failure, failureSize := errors.New("the workbook is empty"), 0
	for _, candidate := range candidates {
		t, hiddenRows, err := book.table(candidate.part)
		if err != nil {
			return nil, fmt.Errorf("sheet %s: %w", text.Quote(candidate.name), err)
		}
		size := len(t.cells)
		doc, err := readTable(t, s)
		switch {
		case err != nil && size > failureSize:
			failure, failureSize = fmt.Errorf("sheet %s: %w", text.Quote(candidate.name), err), size
		case err != nil:
		case found != nil:
			return nil, fmt.Errorf("the sheets %s and %s both hold an instance: choose with --sheet", text.Quote(foundIn), text.Quote(candidate.name))
		default:
			found, foundIn = doc, candidate.name
			if hiddenRows > 0 {
				doc.warnf("read %s too", count(hiddenRows, "hidden row", "hidden rows"))
			}
		}
	}
	if found == nil {
		return nil, failure
	}
	if failureSize > 2*found.Instance.Size() { // as large as the sheet read, so perhaps the one meant
		return nil, fmt.Errorf("%w; to read the sheet %s instead, give --sheet", failure, text.Quote(foundIn))
	}
	found.Notes[0] = "sheet " + text.Quote(foundIn) + ": " + found.Notes[0]
	return found, nil
}

func (b *workbook) choose(name string) ([]sheet, error) {
	var visible []sheet
	var names []string
	for _, s := range b.sheets {
		if name != "" && strings.EqualFold(s.name, name) {
			return []sheet{s}, nil
		}
		if names = append(names, text.Quote(s.name)); !s.hidden {
			visible = append(visible, s)
		}
	}
	if name == "" {
		return visible, nil
	}
	if position, err := strconv.Atoi(name); err == nil && position >= 1 && position <= len(b.sheets) {
		return b.sheets[position-1 : position], nil
	}
	return nil, optionErrorf("--sheet %s is not among the sheets %s", text.Quote(name), strings.Join(names, ", "))
}

func openWorkbook(data []byte) (*workbook, error) {
	archive, err := zip.NewReader(bytes.NewReader(data), int64(len(data)))
	if err != nil {
		return nil, fmt.Errorf("not a whole .xlsx workbook: %w", err)
	}
	b := &workbook{parts: map[string]*zip.File{}, budget: text.MaxBytes}
	for _, file := range archive.File {
		b.parts[strings.ToLower(strings.ReplaceAll(file.Name, `\`, "/"))] = file
	}
	if b.parts["xl/workbook.xml"] == nil {
		return nil, errors.New("this zip archive is not an .xlsx workbook: unpack it, or save the sheet as .xlsx or CSV")
	}
	targets, byType := map[string]string{}, map[string]string{"sharedStrings": "xl/sharedStrings.xml", "styles": "xl/styles.xml"}
	err = b.walk("xl/_rels/workbook.xml.rels", visitor{start: func(e xml.StartElement) error {
		target, absolute := strings.CutPrefix(attribute(e, "Target"), "/")
		if !absolute {
			target = path.Join("xl", target)
		}
		targets[attribute(e, "Id")], byType[path.Base(attribute(e, "Type"))] = target, target
		return nil
	}})
	if err != nil {
		return nil, err
	}
	err = b.walk("xl/workbook.xml", visitor{start: func(e xml.StartElement) error {
		switch state := attribute(e, "state"); e.Name.Local {
		case "sheet":
			b.sheets = append(b.sheets, sheet{attribute(e, "name"), targets[attribute(e, "id")], state != "" && state != "visible"})
		case "workbookPr":
			b.from1904 = b.from1904 || isTrue(attribute(e, "date1904"))
		}
		return nil
	}})
	if err == nil && b.parts[strings.ToLower(byType["sharedStrings"])] != nil {
		err = b.readStrings(byType["sharedStrings"])
	}
	if err == nil && b.parts[strings.ToLower(byType["styles"])] != nil {
		err = b.readStyles(byType["styles"])
	}
	return b, err
}

func isTrue(flag string) bool { return flag == "1" || flag == "true" }

func attribute(e xml.StartElement, name string) string {
	for _, a := range e.Attr {
		if a.Name.Local == name {
			return a.Value
		}
	}
	return ""
}

// A visitor is told of the elements of a part. At the end of one it gets the text
// of the values and text runs (v and t) met since it last reported it as used.
type visitor struct {
	start func(xml.StartElement) error
	end   func(name string, content []byte) (used bool, err error)
}

func (b *workbook) walk(part string, v visitor) error {
	file := b.parts[strings.ToLower(part)]
	if file == nil {
		return fmt.Errorf("the workbook is damaged: it has no part %s", text.Quote(part))
	}
	// The zip reader fails if a part is longer than its header says.
	if file.UncompressedSize64 > b.budget {
		return fmt.Errorf("the workbook decompresses to more than the limit of %d MiB", text.MaxBytes>>20)
	}
	b.budget -= file.UncompressedSize64
	damaged := func(err error) error { return fmt.Errorf("the workbook is damaged: %s: %w", part, err) }
	reader, err := file.Open()
	if err != nil {
		return damaged(err)
	}
	defer func() { _ = reader.Close() }()
	var content []byte
	var open []string
	for decoder := xml.NewDecoder(reader); err == nil; {
		var token xml.Token
		if token, err = decoder.RawToken(); errors.Is(err, io.EOF) && len(open) == 0 {
			return nil
		} else if err != nil {
			return damaged(err)
		}
		switch token := token.(type) {
		case xml.StartElement:
			if open = append(open, token.Name.Local); len(open) > maxNesting {
				return fmt.Errorf("the workbook is nested deeper than the limit of %d", maxNesting)
			}
			if v.start != nil {
				err = v.start(token)
			}
		case xml.CharData: // rPh holds the pronunciation of a text
			if n := len(open); n > 1 && (open[n-1] == "v" || open[n-1] == "t") && open[n-2] != "rPh" {
				content = append(content, token...)
			}
		case xml.EndElement:
			if len(open) == 0 || open[len(open)-1] != token.Name.Local {
				return damaged(errors.New("an element closes that is not open"))
			}
			var used bool
			if open = open[:len(open)-1]; v.end != nil {
				used, err = v.end(token.Name.Local, content)
			}
			if used {
				content = content[:0]
			}
		}
	}
	return err
}

func (b *workbook) readStrings(part string) error {
	return b.walk(part, visitor{end: func(name string, content []byte) (bool, error) {
		if name == "si" {
			b.strings = append(b.strings, unescape(string(content)))
		}
		return name == "si", nil
	}})
}

// unescape undoes _x000D_, the format's way to write what XML cannot.
func unescape(s string) string {
	var out strings.Builder
	for {
		before, after, found := strings.Cut(s, "_x")
		if !found {
			return out.String() + s
		}
		out.WriteString(before)
		if code, err := strconv.ParseUint(after[:min(4, len(after))], 16, 16); err == nil && len(after) > 4 && after[4] == '_' {
			out.WriteRune(rune(code))
			s = after[5:]
		} else {
			out.WriteString("_x")
			s = after
		}
	}
}

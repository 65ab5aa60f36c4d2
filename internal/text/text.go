// Package text turns a file as people save it into clean UTF-8, and holds the
// limits and the number syntax that every reader shares.
package text

import (
	"bytes"
	"compress/gzip"
	"encoding/binary"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"strconv"
	"strings"
	"unicode/utf16"
	"unicode/utf8"
)

// Limits on input.
const (
	MaxBytes        = 1 << 30  // of a file, before and after decompression
	MaxLine         = 64 << 20 // bytes in a line of a table or of a TSPLIB header
	MaxCities       = 10_000_000
	MaxMatrixCities = 20_000 // where all n² distances are stored
)

// ErrEmpty reports a file with nothing but white space in it.
var ErrEmpty = errors.New("the file is empty")

// Errorf returns an error that names a line, counted from 1.
func Errorf(line int, format string, args ...any) error {
	return fmt.Errorf("line %d: %w", line, fmt.Errorf(format, args...))
}

// Quote shortens and quotes a piece of the input for a message.
func Quote(s string) string {
	const most = 48
	if len(s) > most {
		s = strings.ToValidUTF8(s[:most], "") + "…"
	}
	return strconv.Quote(s)
}

// ReadAll reads r to its end, undoing gzip if it finds it.
func ReadAll(r io.Reader) ([]byte, error) { return readAll(r, MaxBytes) }

func readAll(r io.Reader, limit int64) ([]byte, error) {
	data, err := readLimited(r, limit)
	if err != nil || !bytes.HasPrefix(data, []byte{0x1f, 0x8b}) {
		return data, err
	}
	// The first pass only measures, so that a bomb is refused without being stored.
	unzip, err := gzip.NewReader(bytes.NewReader(data))
	if err != nil {
		return nil, fmt.Errorf("damaged gzip data: %w", err)
	}
	size, err := io.Copy(io.Discard, io.LimitReader(unzip, limit+1))
	if err != nil {
		return nil, fmt.Errorf("damaged gzip data: %w", err)
	}
	if size > limit {
		return nil, fmt.Errorf("the file decompresses to more than the limit of %d MiB", limit>>20)
	}
	plain := make([]byte, size)
	if err = unzip.Reset(bytes.NewReader(data)); err == nil {
		_, err = io.ReadFull(unzip, plain)
	}
	return plain, err
}

func readLimited(r io.Reader, limit int64) ([]byte, error) {
	var size int64
	switch source := r.(type) {
	case interface{ Stat() (fs.FileInfo, error) }:
		if info, err := source.Stat(); err == nil && info.Mode().IsRegular() {
			size = info.Size()
		}
	case interface{ Len() int }:
		size = int64(source.Len())
	}
	if size <= limit {
		buffer := bytes.NewBuffer(make([]byte, 0, size+bytes.MinRead))
		if _, err := buffer.ReadFrom(io.LimitReader(r, limit+1)); err != nil {
			return nil, err
		}
		if int64(buffer.Len()) <= limit {
			return buffer.Bytes(), nil
		}
	}
	return nil, fmt.Errorf("the file is larger than the limit of %d MiB", limit>>20)
}

// Decoded is a reader of text that Decode has returned, which Read takes as it is.
type Decoded struct {
	*strings.Reader
	content string
}

// NewDecoded wraps text that Decode has returned.
func NewDecoded(content string) Decoded { return Decoded{strings.NewReader(content), content} }

// Read is ReadAll followed by Decode.
func Read(r io.Reader) (string, error) {
	if decoded, ok := r.(Decoded); ok {
		return decoded.content, nil
	}
	data, err := ReadAll(r)
	if err != nil {
		return "", err
	}
	content, _, err := Decode(data)
	return content, err
}

// Decode returns data as UTF-8 with no byte-order mark and with "\n" ending
// every line. It also names the encoding that it found, unless that was UTF-8.
func Decode(data []byte) (content, encoding string, err error) {
	if width, order := wideEncoding(data); width > 1 {
		encoding = "UTF-" + strconv.Itoa(8*width)
		if len(data)%width != 0 {
			return "", "", fmt.Errorf("the file is binary, or %s text that is cut short", encoding)
		}
		content = decodeWide(data, width, order)
	} else if data = bytes.TrimPrefix(data, []byte("\ufeff")); utf8.Valid(data) {
		content = string(data)
	} else {
		content, encoding = decodeWindows1252(data), "Windows-1252"
	}
	content = strings.TrimRight(strings.TrimLeft(content, "\ufeff"), "\x00\x1a")
	if strings.IndexByte(content, '\r') >= 0 {
		for _, ending := range []string{"\r\r\n", "\r\n", "\r"} {
			content = strings.ReplaceAll(content, ending, "\n")
		}
	}
	if at := strings.IndexByte(content, 0); at >= 0 {
		return "", "", Errorf(1+strings.Count(content[:at], "\n"), "a zero byte: this is not a text file")
	}
	if content = unfence(content); strings.TrimSpace(content) == "" {
		return "", "", ErrEmpty
	}
	return content, encoding, nil
}

// wideEncoding tells UTF-16 and UTF-32 by a byte-order mark, or else by the
// zero bytes of Latin letters and digits. It returns the bytes in a code unit.
func wideEncoding(data []byte) (int, binary.ByteOrder) {
	switch head := string(data[:min(len(data), 4)]); {
	case head == "\xff\xfe\x00\x00":
		return 4, binary.LittleEndian
	case head == "\x00\x00\xfe\xff":
		return 4, binary.BigEndian
	case strings.HasPrefix(head, "\xff\xfe"):
		return 2, binary.LittleEndian
	case strings.HasPrefix(head, "\xfe\xff"):
		return 2, binary.BigEndian
	}
	var zeros [2]int
	sample := data[:min(len(data), 512)]
	for k, b := range sample {
		if b == 0 {
			zeros[k%2]++
		}
	}
	switch many := len(sample) / 8; {
	case zeros[1] > many && zeros[0] <= many/4:
		return 2, binary.LittleEndian
	case zeros[0] > many && zeros[1] <= many/4:
		return 2, binary.BigEndian
	}
	return 1, nil
}

func decodeWide(data []byte, width int, order binary.ByteOrder) string {
	var out strings.Builder
	out.Grow(len(data) / width)
	for ; len(data) > 0; data = data[width:] {
		r := rune(order.Uint16(data))
		if width == 4 {
			r = rune(order.Uint32(data))
		} else if utf16.IsSurrogate(r) && len(data) >= 4 {
			if pair := utf16.DecodeRune(r, rune(order.Uint16(data[2:]))); pair != utf8.RuneError {
				r, data = pair, data[2:]
			}
		}
		out.WriteRune(r)
	}
	return out.String()
}

// decodeWindows1252 reads the Western European code page, which is Latin-1 but
// for the bytes 0x80 to 0x9f. In a file that is mostly UTF-8, as after edits in
// two programs, it applies to the stray bytes alone.
func decodeWindows1252(data []byte) string {
	balance := 0 // valid sequences of several bytes, less invalid bytes
	for rest := data; len(rest) > 0; {
		r, size := utf8.DecodeRune(rest)
		if size > 1 {
			balance++
		} else if r == utf8.RuneError {
			balance--
		}
		rest = rest[size:]
	}
	high := []rune("€\u0081‚ƒ„…†‡ˆ‰Š‹Œ\u008dŽ\u008f\u0090‘’“”•–—˜™š›œ\u009džŸ")
	var out strings.Builder
	out.Grow(len(data))
	for len(data) > 0 {
		r, size := utf8.DecodeRune(data)
		if size == 1 || balance < 0 {
			if r, size = rune(data[0]), 1; r >= 0x80 && r < 0xa0 {
				r = high[r-0x80]
			}
		}
		out.WriteRune(r)
		data = data[size:]
	}
	return out.String()
}

// unfence removes the Markdown code fence around text copied from a chat or a
// README, and keeps the numbering of lines.
func unfence(content string) string {
	body, closed := strings.CutSuffix(strings.TrimRight(content, " \n"), "\n```")
	if start := strings.IndexByte(body, '\n'); closed && start > 0 && strings.HasPrefix(body, "```") {
		return body[start:]
	}
	return content
}

package text

import (
	"bytes"
	"compress/gzip"
	"io"
	"strconv"
	"strings"
	"testing"

	"github.com/stretchr/testify/require"
	"golang.org/x/text/encoding"
	"golang.org/x/text/encoding/charmap"
	"golang.org/x/text/encoding/unicode"
	"golang.org/x/text/encoding/unicode/utf32"
)

func TestDecode(t *testing.T) {
	for _, page := range []encoding.Encoding{
		unicode.UTF8, unicode.UTF8BOM, charmap.Windows1252,
		unicode.UTF16(unicode.LittleEndian, unicode.UseBOM), unicode.UTF16(unicode.BigEndian, unicode.UseBOM),
		unicode.UTF16(unicode.LittleEndian, unicode.IgnoreBOM), unicode.UTF16(unicode.BigEndian, unicode.IgnoreBOM),
		utf32.UTF32(utf32.LittleEndian, utf32.UseBOM), utf32.UTF32(utf32.BigEndian, utf32.UseBOM),
	} {
		want := "name,x\nCafé “Œuf” €,1\nMill,2\n"
		if page != charmap.Windows1252 {
			want += "🚚,3\n"
		}
		data, err := page.NewEncoder().String(strings.Replace(strings.Replace(want, "\n", "\r\n", 1), "1\n", "1\r", 1))
		require.NoError(t, err)
		got, _, err := Decode([]byte(data))
		require.NoError(t, err, page)
		require.Equal(t, want, got, page)
	}
	got, _, err := Decode([]byte("Zoë, Müller, Caf\xe9"))
	require.NoError(t, err)
	require.Equal(t, "Zoë, Müller, Café", got)
	_, _, err = Decode([]byte("some text\nand more\x00 of it"))
	require.ErrorContains(t, err, "line 2: a zero byte")
	_, _, err = Decode([]byte("\ufeff \r\n"))
	require.ErrorIs(t, err, ErrEmpty)
}

func TestSizeLimits(t *testing.T) {
	const limit = 1 << 20
	large := make([]byte, limit+1)
	var packed bytes.Buffer
	w := gzip.NewWriter(&packed)
	_, err := w.Write(large)
	require.NoError(t, err)
	require.NoError(t, w.Close())

	for _, r := range []io.Reader{bytes.NewReader(large), io.MultiReader(bytes.NewReader(large))} {
		_, err = readAll(r, limit)
		require.ErrorContains(t, err, "larger than the limit of 1 MiB")
	}
	_, err = readAll(bytes.NewReader(packed.Bytes()), limit)
	require.ErrorContains(t, err, "decompresses to more than the limit")
	_, err = readAll(bytes.NewReader(packed.Bytes()[:100]), limit)
	require.ErrorContains(t, err, "damaged gzip")
	data, err := readAll(&packed, limit+1)
	require.NoError(t, err)
	require.Len(t, data, limit+1)
}

func FuzzNumber(f *testing.F) {
	for _, seed := range []string{"0.1", "-12", "123456789.012345", "1234567890123456789", ".5", "5.", "1e-7", "-", ".", "1.2.3", "inf", "0x1p3", "1_0"} {
		f.Add(seed)
	}
	f.Fuzz(func(t *testing.T, s string) {
		got, ok := Number(s)
		s = strings.Replace(s, "−", "-", 1)
		want, err := strconv.ParseFloat(s, 64)
		require.Equal(t, err == nil && !strings.ContainsAny(s, "xXnN_"), ok)
		if ok {
			require.InDelta(t, want, got, 0)
		}
	})
}

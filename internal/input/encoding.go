package input

import (
	"bytes"
	"fmt"
	"strings"

	"golang.org/x/text/encoding"
	"golang.org/x/text/encoding/charmap"
	"golang.org/x/text/encoding/japanese"
	"golang.org/x/text/encoding/korean"
	"golang.org/x/text/encoding/simplifiedchinese"
	"golang.org/x/text/encoding/traditionalchinese"

	"github.com/tourcut/tourcut/internal/text"
)

// recode turns text in a named legacy encoding into UTF-8. A byte-order mark
// overrules the name.
func recode(data []byte, name string) ([]byte, error) {
	key := codePageKey(name)
	if key == "" || strings.HasPrefix(key, "utf") {
		return data, nil
	}
	page := codePage(key)
	if page == nil {
		return nil, optionErrorf("--encoding %s is not known: try windows-1250 to windows-1258, iso-8859-2, cp850, macintosh, koi8-r, shift_jis, gbk, big5 or euc-kr", text.Quote(name))
	}
	for _, mark := range []string{"\ufeff", "\xff\xfe", "\xfe\xff"} {
		if bytes.HasPrefix(data, []byte(mark)) {
			return data, nil
		}
	}
	decoded, err := page.NewDecoder().Bytes(data)
	if err != nil {
		return nil, fmt.Errorf("the text is not %s: %w", name, err)
	}
	if at := bytes.Index(decoded, []byte("\ufffd")); at >= 0 {
		return nil, text.Errorf(1+bytes.Count(decoded[:at], []byte("\n")), "the text is not %s", name)
	}
	return decoded, nil
}

// codePageKey makes "Windows-1251", "cp1251" and "1251" the same.
func codePageKey(name string) string {
	key := squeeze(name)
	for _, prefix := range []string{"windows", "ibm", "codepage", "cp"} {
		key = strings.TrimPrefix(key, prefix)
	}
	return key
}

func codePage(key string) encoding.Encoding {
	switch key {
	case "932", "shiftjis", "sjis":
		return japanese.ShiftJIS
	case "eucjp":
		return japanese.EUCJP
	case "936", "gbk", "gb2312", "gb18030":
		return simplifiedchinese.GB18030
	case "949", "euckr":
		return korean.EUCKR
	case "950", "big5":
		return traditionalchinese.Big5
	case "latin1":
		return charmap.ISO8859_1
	case "macroman":
		return charmap.Macintosh
	}
	for _, page := range charmap.All {
		if named, ok := page.(fmt.Stringer); ok && codePageKey(named.String()) == key {
			return page
		}
	}
	return nil
}

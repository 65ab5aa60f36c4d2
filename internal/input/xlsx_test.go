package input_test

import (
	"archive/zip"
	"fmt"
	"io"
	"strings"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/tourcut/tourcut/internal/input"
	"github.com/tourcut/tourcut/tsplib"
)

const (
	notesSheet = `<row r="1"><c r="A1" t="inlineStr"><is><t>Exported on Monday</t></is></c></row>`
	stopsSheet = `<row r="2"><c r="B2" t="s"><v>0</v></c><c t="s"><v>1</v></c><c t="s"><v>2</v></c><c r="F2" t="str"><v>due</v></c><c t="str"><v>zip</v></c></row>
<row r="3"><c r="B3" t="s"><v>3</v></c><c r="C3"><v>49.442250000000001</v></c><c r="D3"><f>4+4</f><v>8</v></c><c r="F3" s="1"><v>45292</v></c><c s="2"><v>1067</v></c></row>
<row r="9"><c r="B9" t="inlineStr"><is><t>A_x0026_B</t></is></c><c r="C9" t="str"><v>50,5</v></c><c r="D9"><v>-2.125</v></c></row>`
)

// workbook packs worksheets, named S1, S2 and so on, into an .xlsx file.
func workbook(t testing.TB, sheets ...string) string {
	var packed, list, links strings.Builder
	archive := zip.NewWriter(&packed)
	add := func(name, content string) {
		w, err := archive.CreateHeader(&zip.FileHeader{Name: name})
		require.NoError(t, err)
		_, err = io.WriteString(w, content)
		require.NoError(t, err)
	}
	for k, rows := range sheets {
		fmt.Fprintf(&list, `<sheet name="S%d" r:id="r%[1]d"/>`, k+1)
		fmt.Fprintf(&links, `<Relationship Id="r%d" Target="worksheets/%[1]d.xml"/>`, k+1)
		add(fmt.Sprintf("xl/worksheets/%d.xml", k+1), "<worksheet><sheetData>"+rows+"</sheetData></worksheet>")
	}
	add("xl/workbook.xml", "<workbook><sheets>"+list.String()+"</sheets></workbook>")
	add("xl/_rels/workbook.xml.rels", "<Relationships>"+links.String()+"</Relationships>")
	add("xl/sharedStrings.xml", `<sst><si><t>name</t></si><si><t>lat</t></si><si><t>lon</t></si><si><r><t>Old </t></r><r><t>Mill</t></r><rPh><t>x</t></rPh></si></sst>`)
	add("xl/styles.xml", `<styleSheet><numFmts><numFmt numFmtId="164" formatCode="00000"/></numFmts><cellXfs><xf numFmtId="0"/><xf numFmtId="14"/><xf numFmtId="164"/></cellXfs></styleSheet>`)
	require.NoError(t, archive.Close())
	return packed.String()
}

func TestWorkbooks(t *testing.T) {
	each(t, []form{
		{content: workbook(t, stopsSheet)},
		{content: workbook(t, notesSheet, "", stopsSheet)},
		{workbook(t, stopsSheet, stopsSheet), options{Sheet: "s2"}},
		{workbook(t, stopsSheet, stopsSheet), options{Sheet: "1"}},
	}, func(t *testing.T, _ form, doc *input.Document) {
		require.Equal(t, []tsplib.Point{{X: 49.44225, Y: 8}, {X: 50.5, Y: -2.125}}, doc.Instance.Points())
		require.Equal(t, []string{"Old Mill", "A&B"}, labels(doc.Instance))
		require.Equal(t, []string{"Old Mill", "49.44225", "8", "", "2024-01-01", "01067"}, doc.Row(0))
	})
}

func TestWorkbookRefusals(t *testing.T) {
	broken := func(old, replacement string) string { return strings.Replace(stopsSheet, old, replacement, 1) }
	var bomb strings.Builder
	archive := zip.NewWriter(&bomb)
	for _, name := range []string{"xl/workbook.xml", "xl/_rels/workbook.xml.rels"} {
		_, err := archive.CreateRaw(&zip.FileHeader{Name: name, Method: zip.Deflate, UncompressedSize64: 1 << 40})
		require.NoError(t, err)
	}
	require.NoError(t, archive.Close())
	for message, content := range map[string]string{
		"choose with --sheet":                        workbook(t, stopsSheet, stopsSheet),
		`sheet "S2": line 9: "A&B": the latitude "#`: workbook(t, notesSheet, broken("50,5", "#DIV/0!")),
		`to read the sheet "S2" instead`:             workbook(t, broken("50,5", ""), stopsSheet),
		"formula with no saved value":                workbook(t, broken("<v>8</v>", "")),
		"no shared text":                             workbook(t, broken("<v>3</v>", "<v>99</v>")),
		"more columns than the limit":                workbook(t, broken("D9", "ZZZZZZZZZ9")),
		"too scattered":                              workbook(t, strings.Repeat(`<row><c r="XFD1"><v>1</v></c></row>`, 1000)),
		"nested deeper":                              workbook(t, strings.Repeat("<a>", 100)),
		"the workbook is empty":                      workbook(t, ""),
		"not a whole .xlsx":                          workbook(t, stopsSheet)[:200],
		"decompresses to more than the limit":        bomb.String(),
	} {
		_, err := input.Read(strings.NewReader(content), "file", options{})
		require.ErrorContains(t, err, message)
	}
}

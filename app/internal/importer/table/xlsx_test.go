package table

import (
	"archive/zip"
	"bytes"
	"fmt"
	"html"
	"strings"
	"testing"
)

// book makes a workbook of one sheet, without compression. A part given as "" is left out.
func book(t testing.TB, rows string, changed map[string]string) string {
	parts := map[string]string{
		"xl/workbook.xml": `<workbook xmlns:r="r"><sheets><sheet name="s" r:id="a"/></sheets></workbook>`,
		"xl/_rels/workbook.xml.rels": `<Relationships><Relationship Id="a" Type="x/worksheet" Target="/xl/worksheets/One.xml"/>` +
			`<Relationship Id="b" Type="x/styles" Target="styles.xml"/><Relationship Id="c" Type="x/sharedStrings" Target="strings.xml"/></Relationships>`,
		"xl/worksheets/one.xml": `<worksheet><sheetData>` + rows + `</sheetData></worksheet>`,
		"xl/strings.xml":        `<sst><si><t>Ada</t></si><si><r><t>山</t></r><r><t>田</t></r><rPh><t>ヤマダ</t></rPh></si><si><t>a_x000A_b_x005F_x0041_</t></si></sst>`,
	}
	for name, content := range changed {
		parts[name] = content
	}
	var b bytes.Buffer
	archive := zip.NewWriter(&b)
	for name, content := range parts {
		if content != "" {
			w, _ := archive.CreateHeader(&zip.FileHeader{Name: name})
			_, _ = w.Write([]byte(content))
		}
	}
	if err := archive.Close(); err != nil {
		t.Fatal(err)
	}
	return b.String()
}

func withSettings(settings string) map[string]string {
	return map[string]string{"xl/workbook.xml": `<workbook xmlns:r="r">` + settings + `<sheets><sheet name="s" r:id="a"/></sheets></workbook>`}
}

// cellsOf returns the first sheet with | between cells and / between rows, or the error.
func cellsOf(t testing.TB, content string) string {
	sheets, err := Pasted(t.Context(), "a.xlsx", content).Sheets()
	var rows []string
	if err == nil {
		err = sheets[0].Rows(func(r *Row) error { rows = append(rows, strings.Join(r.Cells, "|")); return nil })
	}
	if err != nil {
		return "error: " + err.Error()
	}
	return strings.Join(rows, "/")
}

// Day 45413 is 1 May 2024, and 1 January 1904 is day 1462 (ECMA-376, part 1, 18.17.4).
func TestNumberFormatsTellTimesIdsAndQuantities(t *testing.T) {
	for _, c := range []struct {
		stored, want string
		formats      []any
	}{
		{"45413", "2024-05-01", []any{14, 15, 17, 22, 27, 31, 36, 55, 58, 71, 81, `[$-F800]dddd\,\ mmmm\ dd\,\ yyyy`, "yyyymmdd", "dddd", "mmm", "DD.MM.YY",
			`[Red][$-409]d\-mmm;@`, `yyyy"年"m"月"d"日"`, `[$-411]ggge"年"`, `"Day 0 "d`, `[$-en-GB,1]d mmmm`}},
		{"45413.375", "2024-05-01 09:00:00", []any{14, 20, 22, "h:mm AM/PM", `yyyy\-mm\-dd\Thh:mm:ss.000`}},
		{"0.6041666666666666", "14:30:00", []any{18, 21, 22, 32, 45, 46, 47, `[$-F400]h:mm:ss\ AM/PM`, `h"h"mm`, "mm:ss.0", `上午/下午h"时"mm"分"`}},
		{"1.0625", "01:30:00", []any{20, "hh:mm"}},
		{"1.0625", "25:30:00", []any{46, "[h]:mm", "[mm]:ss.00", "[Blue][hh]:mm:ss"}},
		{"59", "1900-02-28", []any{14}},
		{"-1", "-1", []any{14, "000", `"Bird "0`}},
		{"101", "Bird 101", []any{`"Bird "0`, `\B\i\r\d\ #`, `[Red]"Bird "General`, `"Bird "0_);\(0\)`, `"Bird "@`, `[<100]"Chick "0;"Bird "0`}},
		{"7", "007", []any{"000", `[$-409]000`, `000_)`}},
		{"7.0", "D-07", []any{`"D-"00`, `D-00`}},
		{"12", "12F", []any{`0"F"`}},
		{"123456", "00-12-3456", []any{`00\-00\-0000`}},
		{"12345", "123/45", []any{`0"/"00`}},
		{"1.5", "1.5", []any{`"Bird "0`, "000", "0"}},
		{"1234", "1234", []any{0, 1, 3, 9, 11, 12, 37, 44, 49, `0 "visits"`, `0" days"`, `0\ \h`, `0"x"`, `00000 "times"`, "#,##0", `#\ ##0`, "0.0", "0%", `"$"0`,
			`[$€-407]0`, `"n = "0`, `"CHF "#,##0.00`, `[Red]0;\-0`, `0.0E+00`, `"yes";;"no"`, `+0`, `# ?/?`, `General\ "d"`}},
		{"0.123456789012", "0.123456789012", []any{2, 10, "0.0"}},
		{"9.8212345678E+10", "98212345678", []any{0, 11}},
		{"12345678901234567890", "12345678901234567890", []any{0, 14}},
	} {
		for _, format := range c.formats {
			styles := fmt.Sprintf(`<styleSheet><cellXfs><xf/><xf numFmtId="%v"/></cellXfs></styleSheet>`, format)
			if code, custom := format.(string); custom {
				styles = `<styleSheet><numFmts><numFmt numFmtId="164" formatCode="` + html.EscapeString(code) + `"/></numFmts><cellXfs><xf/><xf numFmtId="164"/></cellXfs></styleSheet>`
			}
			if got := cellsOf(t, book(t, `<row><c s="1"><v>`+c.stored+`</v></c></row>`, map[string]string{"xl/styles.xml": styles})); got != c.want {
				t.Errorf("%s in the format %v is %q, want %q", c.stored, format, got, c.want)
			}
		}
	}
	mac := withSettings(`<workbookPr date1904="true"/>`)
	mac["xl/styles.xml"] = `<styleSheet><cellXfs><xf numFmtId="14"/><xf numFmtId="20"/></cellXfs></styleSheet>`
	if got := cellsOf(t, book(t, `<row><c><v>43951</v></c><c s="1"><v>0.5</v></c></row>`, mac)); got != "2024-05-01|12:00:00" {
		t.Errorf("counting from 1904 gives %s", got)
	}
}

func TestCellsOfEveryType(t *testing.T) {
	rows := `<row r="2"><c t="s"><v>0</v></c><c t="s"><v>1</v></c><c r="D2" t="s"><v>2</v></c><c t="inlineStr"><is><t> 1E+5 </t></is></c></row>` +
		`<row><c t="b"><v>1</v></c><c t="e"><v>#N/A</v></c><c t="d"><v>2024-05-01T00:00:00.000Z</v></c><c t="d"><v>2024-05-01T09:30:00</v></c>` +
		`<c t="d"><v>2024-05-02</v></c><c t="d"><v>1899-12-30T09:30:00</v></c></row><row r="9"><c s="0"/></row>`
	if got, want := cellsOf(t, book(t, rows, nil)), "/Ada|山田||a\nb_x0041_|1E+5/1|#N/A|2024-05-01|2024-05-01 09:30:00|2024-05-02|09:30:00"; got != want {
		t.Errorf("got %q, want %q", got, want)
	}
}

func TestADamagedSheetIsNeverAShorterOne(t *testing.T) {
	const row, sheet = `<row><c t="s"><v>0</v></c><c><v>12345</v></c></row>`, "xl/worksheets/one.xml"
	damaged := map[string]string{
		"checksum":     strings.Replace(book(t, row, nil), "12345", "12346", 1),
		"of a string":  strings.Replace(book(t, row, nil), "Ada", "Ida", 1),
		"string index": book(t, row+`<row><c t="s"><v>3</v></c></row>`, nil),
		"no index":     book(t, row+`<row><c t="s"><v>x</v></c></row>`, nil),
		"no strings":   book(t, row, map[string]string{"xl/strings.xml": ""}),
		"no styles":    book(t, row+`<row><c s="1"><v>45413</v></c></row>`, nil),
		"no sheet":     book(t, row, map[string]string{sheet: ""}),
		"cell twice":   book(t, row+`<row><c r="A1"><v>1</v></c></row>`, nil),
		"row 0":        book(t, `<row r="0"><c><v>1</v></c></row>`, nil),
	}
	whole := `<?xml version="1.0"?><worksheet><sheetData>` + row + row + `</sheetData></worksheet>`
	for n := 1; n < len(whole); n++ {
		damaged[whole[:n]] = book(t, "", map[string]string{sheet: whole[:n]})
	}
	for name, content := range damaged {
		if got := cellsOf(t, content); !strings.Contains(got, "is damaged") {
			t.Errorf("%s: got %s", name, got)
		}
	}
}

func TestFormulasWithoutValues(t *testing.T) {
	const first = `<row><c><v>2</v></c><c><v>5</v></c><c t="s"><v>0</v></c><c t="inlineStr"><is><t>7</t></is></c></row>`
	for _, c := range []struct {
		cells, want string
		stale       bool
	}{
		{cells: `<c><f>1+2*3</f><v></v></c><c t="str"><f>-(A1-$B$1)/2</f></c><c><f>0.1+0.2</f></c>`, want: "7|1.5|0.3"},
		{cells: `<c><f>sum(A1:B1,B2,E1)</f></c><c><f>A1*010</f></c><c><f>C1</f></c>`, want: "27|20|Ada"},
		{cells: `<c><f>NOW()</f><v>4</v></c><c><f>X()</f><v>0</v></c><c t="str"><f>X()</f><v></v></c>`, want: "4|0"},
		{cells: `<c><f>X()</f><v>0</v></c>`, want: "0"},
		{cells: `<c><f>X()</f><v>0</v></c><c><f>X()</f><v>1</v></c>`, want: "0|1", stale: true},
		{cells: `<c><f>B2+1</f><v>0</v></c><c><f>B1</f><v>0</v></c>`, want: "6|5", stale: true},
		{cells: `<c><f>COUNT(A1:B1)</f><v>0</v></c>`, stale: true},
		{cells: `<c><f>B2</f><v>0</v></c><c><f>A2</f><v>0</v></c>`, stale: true},
		{cells: `<c><f>A2+A2</f></c>`},
		{cells: `<c><f t="shared" si="0"/></c>`},
		{cells: `<c><f>Other!A1</f></c>`},
		{cells: `<c><f>-A1^2</f></c>`},
		{cells: `<c><f>1/(1/0)</f></c>`},
		{cells: `<c><f>A1:B1</f></c>`},
		{cells: `<c><f>SUM(D1)</f></c>`},
		{cells: `<c><f>SUM(A3:XFD1048576)</f></c>`},
	} {
		got := cellsOf(t, book(t, first+"<row>"+c.cells+"</row>", withSettings(fmt.Sprintf(`<calcPr fullCalcOnLoad="%t"/>`, c.stale))))
		if c.want == "" && !strings.Contains(got, "formula in cell A2") || c.want != "" && got != "2|5|Ada|7/"+c.want {
			t.Errorf("%s: got %s, want %q", c.cells, got, c.want)
		}
	}
}

func FuzzSheet(f *testing.F) {
	f.Add(`<row r="1"><c r="A1" s="1"><v>3</v></c><c s="1"><f>SUM(A1:A2)*2</f></c></row>`, `[<9]"a"00\-0;[h]:mm`)
	f.Fuzz(func(t *testing.T, rows, code string) {
		styles := `<s><numFmts><numFmt numFmtId="1" formatCode="` + html.EscapeString(code) + `"/></numFmts><cellXfs><xf/><xf numFmtId="1"/></cellXfs></s>`
		if got := cellsOf(t, book(t, rows, map[string]string{"xl/styles.xml": styles})); got == "" {
			t.Error("an empty sheet was returned")
		}
	})
}

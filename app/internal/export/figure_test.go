package export

import (
	"encoding/xml"
	"errors"
	"image"
	"image/png"
	"io"
	"math"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"edgewise/app/internal/figure"
	"edgewise/app/internal/figure/gallery"
	"edgewise/app/internal/figure/scene"
	"edgewise/app/internal/figure/typeset"
	"edgewise/app/internal/host"
	"edgewise/app/internal/runtest"
	"edgewise/app/internal/sharedtest"
	"edgewise/sdk"
)

func TestMain(m *testing.M) {
	host.ServeIfPlugin()
	os.Exit(m.Run())
}

func drawing(t *testing.T, run runtest.Run, kind string, labels figure.Labels) *scene.Scene {
	t.Helper()
	r := gallery.Request{Kind: kind, Graph: figure.NewGraph(run.Data, run.Result), Style: figure.Style{Threshold: 0.2, Labels: labels}}
	s, err := DefaultPage(true).Draw(t.Context(), r)
	if err != nil {
		t.Fatal(err)
	}
	return s
}

func named(t *testing.T, names ...string) *scene.Scene {
	return drawing(t, runtest.Random(sdk.Shape{Nodes: 20}, 30, 1).Renamed(names...), "network", figure.LabelsAll)
}

func saved(t *testing.T, s *scene.Scene, name string) string {
	t.Helper()
	path := filepath.Join(t.TempDir(), name)
	if err := Figure(path, s, 200); err != nil {
		t.Fatal(err)
	}
	return path
}

func open(t *testing.T, path string) *os.File {
	t.Helper()
	f, err := os.Open(path)
	if err != nil {
		t.Fatal(err)
	}
	t.Cleanup(func() { _ = f.Close() })
	return f
}

func TestSVGKeepsNamesAsText(t *testing.T) {
	d := xml.NewDecoder(open(t, saved(t, named(t, append([]string{"bell\a"}, runtest.Awkward...)...), "a.SVG")))
	var texts []string
	for {
		token, err := d.Token()
		if errors.Is(err, io.EOF) {
			break
		} else if err != nil {
			t.Fatal(err)
		}
		switch e, _ := token.(xml.StartElement); e.Name.Local {
		case "script":
			t.Error("a name became an element")
		case "svg":
			if !slices.Contains(e.Attr, xml.Attr{Name: xml.Name{Local: "width"}, Value: "183mm"}) {
				t.Errorf("its attributes are %v", e.Attr)
			}
		case "text":
			texts = append(texts, "")
			if err := d.DecodeElement(&texts[len(texts)-1], &e); err != nil {
				t.Fatal(err)
			}
		}
	}
	for _, name := range runtest.Awkward {
		if !slices.Contains(texts, name) {
			t.Errorf("%q is not among %q", name, texts)
		}
	}
}

func checkPDFText(t *testing.T, names ...string) {
	t.Helper()
	path := saved(t, named(t, names...), "a.pdf")
	text := runtest.Tool(t, "pdftotext", path, "-")
	for _, name := range append(names, "Probability of a tie") {
		if !strings.Contains(text, name) {
			t.Errorf("pdftotext does not find %q in %q", name, text)
		}
	}
	for _, line := range strings.Split(strings.TrimSpace(runtest.Tool(t, "pdffonts", path)), "\n")[2:] {
		if !strings.Contains(line, "TrueType") || !strings.Contains(line, "yes yes yes") {
			t.Errorf("a font is not embedded with its characters: %s", line)
		}
	}
}

func TestPDFTextCanBeSearched(t *testing.T) {
	checkPDFText(t, append([]string{"office fly", "שלום"}, runtest.Awkward...)...)
}

func TestPDFEmbedsTheSystemsFontsForOtherScripts(t *testing.T) {
	if typeset.Shape("東한م", false).Missing {
		sharedtest.Missing(t, "fonts for Chinese, Korean and Arabic")
	}
	checkPDFText(t, "東京都", "한국어", "محمد", "سلام")
}

// blocks returns the mean of each colour over each square of 12 pixels.
func blocks(t *testing.T, path string, size image.Point) (means []float64) {
	t.Helper()
	img, err := png.Decode(open(t, path))
	if err != nil {
		t.Fatal(err)
	}
	if off := img.Bounds().Size().Sub(size); off.X*off.X > 1 || off.Y*off.Y > 1 {
		t.Fatalf("%s has the size %v, want %v", path, img.Bounds().Size(), size)
	}
	const side = 12
	for top := 0; top+side < size.Y; top += side {
		for left := 0; left+side < size.X; left += side {
			var red, blue float64
			for i := range side * side {
				r, _, b, _ := img.At(left+i%side, top+i/side).RGBA()
				red, blue = red+float64(r), blue+float64(b)
			}
			means = append(means, red/65535/side/side, blue/65535/side/side)
		}
	}
	return means
}

// Poppler and librsvg must paint from the vector files what our own rasteriser does.
func TestTheFormatsLookAlike(t *testing.T) {
	directed := runtest.Random(sdk.Shape{Nodes: 230, Directed: true}, 300, 1).Signed(func(row int) float64 { return float64(row % 2) })
	web := runtest.Example(t, "foodweb")
	for name, s := range map[string]*scene.Scene{
		"network": drawing(t, directed, "network", figure.LabelsNone), "labels": named(t, runtest.Awkward...),
		"matrix": drawing(t, web, "matrix", figure.LabelsAll), "chart": drawing(t, web, "degrees", ""),
	} {
		size := image.Pt(int(s.Width*200/72+0.5), int(s.Height*200/72+0.5))
		want, pdf, svg := blocks(t, saved(t, s, "a.png"), size), saved(t, s, "a.pdf"), saved(t, s, "a.svg")
		runtest.Tool(t, "pdftocairo", "-r", "200", "-png", "-singlefile", pdf, pdf)
		runtest.Tool(t, "rsvg-convert", "-d", "200", "-p", "200", "-o", svg+".png", svg)
		for _, path := range []string{pdf, svg} {
			if path == svg && name == "labels" { // its letters depend on the system's fonts
				continue
			}
			var differ, ink float64
			for i, got := range blocks(t, path+".png", size) {
				differ, ink = differ+math.Abs(got-want[i]), ink+1-want[i]
			}
			limit := map[string]float64{pdf: 0.05, svg: 0.25}[path]
			if differ > limit*ink {
				t.Errorf("%s as %s differs from the PNG by %.0f%% of its ink", name, filepath.Ext(path), 100*differ/ink)
			}
		}
	}
}

func TestPagesOutsideTheLimitsAreRefused(t *testing.T) {
	if err := DefaultPage(false).Check(); err != nil {
		t.Error(err)
	}
	for _, p := range []Page{{5, 0, 8, 300}, {89, -1, 8, 300}, {89, 0, math.NaN(), 300}, {89, 0, 8, 1e6}, {40, 0, 40, 300}} {
		if p.Check() == nil {
			t.Errorf("%+v was accepted", p)
		}
	}
}

func TestOnlyTheNamesOfNodesBecomeItalicInEveryFormat(t *testing.T) {
	run := runtest.Random(sdk.Shape{Nodes: 20}, 30, 1).Renamed("Apis mellifera")
	for _, kind := range []string{"network", "matrix"} {
		r := gallery.Request{Kind: kind, Graph: figure.NewGraph(run.Data, run.Result), Style: figure.Style{Threshold: 0.2, Labels: figure.LabelsAll, Italic: true}}
		s, err := DefaultPage(true).Draw(t.Context(), r)
		if err != nil {
			t.Fatal(err)
		}
		for _, text := range s.Texts() {
			if text.Italic != slices.Contains(run.Data.Nodes, text.Text) {
				t.Errorf("%s: italic is %v for %q", kind, text.Italic, text.Text)
			}
		}
		read := func(s *scene.Scene, name string) string {
			file, err := io.ReadAll(open(t, saved(t, s, name)))
			if err != nil {
				t.Fatal(err)
			}
			return string(file)
		}
		if !strings.Contains(read(s, "a.svg"), `font-style="italic"`) {
			t.Errorf("%s: the SVG has no italics", kind)
		}
		if read(s, "a.png") == read(drawing(t, run, kind, figure.LabelsAll), "a.png") {
			t.Errorf("%s: the PNG is the upright one", kind)
		}
		pdf := saved(t, s, "a.pdf")
		if fonts := runtest.Tool(t, "pdffonts", pdf); !strings.Contains(fonts, "-Italic") || !strings.Contains(runtest.Tool(t, "pdftotext", pdf, "-"), "Apis mellifera") {
			t.Errorf("%s: the PDF lacks the italic name; its fonts are %s", kind, fonts)
		}
	}
}

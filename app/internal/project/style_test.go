package project

import (
	"os"
	"reflect"
	"testing"

	"edgewise/app/internal/figure"
	"edgewise/app/internal/importer"
)

func TestTheSampleWithACustomStyleStillOpens(t *testing.T) {
	const path = "testdata/format-1-style" + Extension
	want := figure.Style{
		Threshold: 0.5, Labels: "5", Ties: figure.TiesBackbone, TieWidthBy: "seen", TieColourBy: figure.ByGroup, Only: figure.TwoSteps, Around: "b", Palette: "muted", Title: "Łódź",
		Custom: &figure.Custom{
			Labelled: []string{"a"}, Marks: []figure.Mark{{Of: "attribute:sex", Group: "f", Colour: "#123456", Shape: "wedge"}}, Titles: map[string]string{"Partners seen": "Degree"},
		},
	}
	if _, err := os.Stat(path); err != nil && *writeSample {
		p := New(must(importer.Read(t.Context(), importer.Options{Text: "source,target\na,b\nb,c\n"}))(t).Dataset)
		p.View.Style = want
		if err := p.Save(path); err != nil {
			t.Fatal(err)
		}
	}
	if got := must(Load(path))(t).View.Style; !reflect.DeepEqual(got, want) {
		t.Errorf("the style is %+v with %+v", got, got.Custom)
	}
}

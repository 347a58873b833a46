package report

import (
	"encoding/base64"
	"errors"
	"html/template"
	"slices"
	"strconv"
	"strings"

	"edgewise/app/internal/figure"
	"edgewise/app/internal/figure/gallery"
	"edgewise/app/internal/figure/raster"
	"edgewise/app/internal/figure/scene"
	"edgewise/app/internal/figure/svg"
	"edgewise/app/internal/wording"
)

// The sizes of figures in points. The page shows both widths at one scale.
const (
	wideFigure   = 512
	narrowFigure = 320
	figureType   = 8
	// mostMarks is the most marks in a figure that stays a drawing. One with
	// more becomes an image, which browsers scroll past more easily.
	mostMarks = 25_000
)

// picture is a figure as either a drawing or an image.
type picture struct {
	Number         int
	Title, Caption string
	Wide           bool
	SVG            template.HTML
	PNG            template.URL
}

// prepareFigures lays the network out. In a project with several runs, the
// reported one is set beside the one before it.
func (w *writer) prepareFigures() (err error) {
	p, r := w.Project, &w.request
	*r = gallery.Request{Parts: p.Compared(), Style: w.Style, Layout: w.Layout, FontSize: figureType}
	if r.Style.HideLegend = false; r.Style.Theme == figure.Dark {
		r.Style.Theme = figure.Light
	}
	if w.res == nil {
		return nil
	}
	r.Graph, r.Name = figure.NewGraph(w.ds, w.res), p.Runs[p.Current].Name
	if other := p.Runs[(p.Current+len(p.Runs)-1)%len(p.Runs)]; len(p.Runs) > 1 {
		r.Other, r.OtherName = figure.NewGraph(w.ds, other.Result), other.Name
	}
	if !r.Layout.Suits(len(w.ds.Nodes)) {
		r.Layout, err = r.Arrange(w.ctx, "", r.Graph.Seed())
	}
	return err
}

// figures draws every kind that the run has, but those that go with another section.
func figures(w *writer) []section {
	s, later := section{Title: "Figures"}, wording.Sections(w.ds, w.res)
	for _, kind := range gallery.Kinds {
		if !kind.OfParts && kind.Name != "trait" && kind.Name != "ranked" && !slices.Contains(slices.Concat(effectFigures, indexFigures), kind.Name) && !slices.ContainsFunc(later, func(s wording.Section) bool { return s.Figure == kind.Name }) {
			s.Blocks = append(s.Blocks, w.figure(kind.Name)...)
		}
	}
	return []section{s}
}

// reliability holds the checks, comparisons and advice. The intervals stand with the estimates.
func reliability(w *writer) []section {
	var blocks []block
	for _, s := range wording.Sections(w.ds, w.res) {
		if s.Title == wording.Intervals(w.res, wording.Bootstrap).Title {
			blocks = append(blocks, w.figure(s.Figure)...)
			continue
		}
		blocks = append(blocks, w.answer(s)...)
	}
	if blocks == nil {
		return nil
	}
	return []section{{"How far to trust it", blocks}}
}

// answer sets out a question with its verdict, figure, table and notes.
func (w *writer) answer(s wording.Section) []block {
	blocks := slices.Concat([]block{{Heading: s.Title}, {Text: s.Verdict}}, w.figure(s.Figure), []block{{Table: &s.Table}})
	for _, note := range s.Notes {
		blocks = append(blocks, block{Note: note})
	}
	return blocks
}

// figure returns a kind of figure, or nothing if the run does not have it.
func (w *writer) figure(name string) []block {
	r := w.request
	kind, err := gallery.Find(name)
	if err != nil || w.err != nil || kind.Unavailable(r) != "" {
		return nil
	}
	if r.Kind, r.Width = name, narrowFigure; kind.Wide(r) {
		r.Width = wideFigure
	}
	var drawn *scene.Scene
	if drawn, w.err = gallery.Draw(w.ctx, r); w.err != nil {
		return nil
	}
	return []block{w.picture(drawn)}
}

// picture numbers a scene and makes it part of the page. Package svg escapes all text.
func (w *writer) picture(s *scene.Scene) block {
	w.pictures++
	p := &picture{Number: w.pictures, Title: s.Title, Caption: s.Caption, Wide: s.Width > narrowFigure}
	var text strings.Builder
	if s.Size() <= mostMarks {
		w.err = errors.Join(w.err, svg.WriteInline(&text, s, "figure-"+strconv.Itoa(p.Number)+"-"))
		p.SVG = template.HTML(text.String())
	} else {
		encoder := base64.NewEncoder(base64.StdEncoding, &text)
		w.err = errors.Join(w.err, raster.WritePNG(encoder, s, 250), encoder.Close())
		p.PNG = template.URL("data:image/png;base64," + text.String())
	}
	if warning := s.FontWarning(); warning != "" && !slices.Contains(w.warnings, warning) {
		w.warnings = append(w.warnings, warning)
	}
	return block{Figure: p}
}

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

// figures draws every kind that the run has. A project with several runs has
// the reported one set beside the one before it.
func figures(w *writer) []section {
	p := w.Project
	r := gallery.Request{Graph: figure.NewGraph(w.ds, w.res), Name: p.Runs[p.Current].Name, Style: w.Style, Layout: w.Layout, FontSize: figureType}
	if r.Style.HideLegend = false; r.Style.Theme == figure.Dark {
		r.Style.Theme = figure.Light
	}
	if other := p.Runs[(p.Current+len(p.Runs)-1)%len(p.Runs)]; len(p.Runs) > 1 {
		r.Other, r.OtherName = figure.NewGraph(w.ds, other.Result), other.Name
	}
	if !r.Layout.Suits(len(w.ds.Nodes)) {
		if r.Layout, w.err = r.Arrange(w.ctx, "", r.Graph.Seed()); w.err != nil {
			return nil
		}
	}
	s := section{Title: "Figures"}
	for _, kind := range gallery.Kinds {
		if r.Kind, r.Width = kind.Name, narrowFigure; kind.Unavailable(r) != "" {
			continue
		}
		if kind.Wide(r) {
			r.Width = wideFigure
		}
		drawn, err := gallery.Draw(w.ctx, r)
		if err != nil {
			w.err = err
			return nil
		}
		s.Blocks = append(s.Blocks, w.picture(drawn))
	}
	return []section{s}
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

// Package export writes figures, tables and networks as files for papers and
// for other programs. A failure leaves any earlier file whole.
package export

import (
	"context"
	"fmt"
	"io"
	"math"
	"path/filepath"
	"slices"
	"strings"

	"edgewise/app/internal/figure/gallery"
	"edgewise/app/internal/figure/pdf"
	"edgewise/app/internal/figure/raster"
	"edgewise/app/internal/figure/scene"
	"edgewise/app/internal/figure/svg"
	"edgewise/app/internal/safefile"
)

// PointsPerMM converts millimetres to the unit of a figure's file.
const PointsPerMM = 72 / 25.4

// Column is a width that journals commonly ask for.
type Column struct {
	Name, Title string
	MM          float64
}

// Columns lists the widths from the narrowest.
var Columns = []Column{{"single", "One column", 89}, {"middle", "A column and a half", 136}, {"double", "Two columns", 183}}

// Page is the printed size of a figure.
type Page struct {
	// Width and Height are in millimetres. A Height of 0 takes what suits the figure.
	Width, Height float64
	// FontSize is in points, and DPI is the resolution of a PNG file.
	FontSize, DPI float64
}

// DefaultPage returns the usual page, one column wide or two.
func DefaultPage(wide bool) Page {
	p := Page{Width: Columns[0].MM, FontSize: 8, DPI: 300}
	if wide {
		p.Width = Columns[len(Columns)-1].MM
	}
	return p
}

// Check says what is wrong with the page, if anything.
func (p Page) Check() error {
	within := func(v, low, high float64) bool { return v >= low && v <= high }
	switch {
	case !within(p.Width, 30, 2000):
		return fmt.Errorf("the width must be from 30 to 2000 mm, not %v", p.Width)
	case p.Height != 0 && !within(p.Height, 30, 2000):
		return fmt.Errorf("the height must be from 30 to 2000 mm, not %v", p.Height)
	case !within(p.FontSize, 4, 72):
		return fmt.Errorf("the font size must be from 4 to 72 points, not %v", p.FontSize)
	case !within(p.DPI, 36, 2400):
		return fmt.Errorf("the resolution must be from 36 to 2400 dots per inch, not %v", p.DPI)
	case p.Width*PointsPerMM < 12*p.FontSize:
		return fmt.Errorf("type of %v points is too large for a width of %v mm; make the figure wider or the type smaller", p.FontSize, p.Width)
	}
	return nil
}

// What journals take: type from so many points, and figures up to so many millimetres tall.
const smallestType, tallestFigure = 6, 230

// Draw draws a figure at the size of the page, and warns of what a journal would send back.
func (p Page) Draw(ctx context.Context, r gallery.Request) (*scene.Scene, error) {
	r.Width, r.Height, r.FontSize = p.Width*PointsPerMM, p.Height*PointsPerMM, p.FontSize
	s, err := gallery.Draw(ctx, r)
	if err != nil {
		return nil, err
	}
	least := math.Inf(1)
	for _, t := range s.Texts() {
		least = min(least, t.Size)
	}
	if least < smallestType-0.05 {
		s.Warn(fmt.Sprintf("Some type is %.1f points, and most journals want %d or more; make the type or the figure larger.", least, smallestType))
	}
	if height := math.Round(s.Height / PointsPerMM); height > tallestFigure {
		s.Warn(fmt.Sprintf("The figure is %.0f mm tall, and a journal’s page holds about %d; set a lower height.", height, tallestFigure))
	}
	return s, nil
}

// FigureFormats lists the endings of the names of figure files.
var FigureFormats = []string{".pdf", ".svg", ".png"}

// Format returns the ending of a file's name, which must be one of those allowed.
func Format(path string, allowed []string) (string, error) {
	ending := strings.ToLower(filepath.Ext(path))
	if !slices.Contains(allowed, ending) {
		return "", fmt.Errorf("the name %q must end in %s", filepath.Base(path), either(allowed))
	}
	return ending, nil
}

func either(words []string) string {
	if len(words) == 1 {
		return words[0]
	}
	return strings.Join(words[:len(words)-1], ", ") + " or " + words[len(words)-1]
}

// Figure writes a scene in the format that the path ends with.
func Figure(path string, s *scene.Scene, dpi float64) error {
	format, err := Format(path, FigureFormats)
	if err != nil {
		return err
	}
	return safefile.Write(path, func(w io.Writer) error {
		switch format {
		case ".svg":
			return svg.Write(w, s)
		case ".pdf":
			return pdf.Write(w, s)
		default:
			return raster.WritePNG(w, s, dpi)
		}
	})
}

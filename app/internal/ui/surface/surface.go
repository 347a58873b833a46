// Package surface shows scenes, which it builds and paints in the background so
// that no picture, however large, holds up the window.
package surface

import (
	"image"
	"image/color"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/canvas"
	"fyne.io/fyne/v2/theme"
	"fyne.io/fyne/v2/widget"

	"edgewise/app/internal/figure/raster"
	"edgewise/app/internal/figure/scene"
	"edgewise/app/internal/ui/kit"
	"edgewise/app/internal/workspace/task"
)

// Plan builds a scene in the background, from values that nothing changes meanwhile.
type Plan func() *scene.Scene

// Surface is a picture that fills its room. It draws one frame at a time, and
// then at once the latest that was asked for.
type Surface struct {
	widget.BaseWidget
	// OnFrame, if set, is called when a frame has come on the screen or has failed.
	OnFrame func(*scene.Scene, error)

	tasks   *task.Runner
	plan    func(width, height float64) Plan
	min     fyne.Size
	painter raster.Painter
	picture *canvas.Raster
	// front is on the screen while back is painted.
	front, back *image.RGBA
	asked       frame
	busy, stale bool
}

// frame is what a picture depends on besides its plan.
type frame struct {
	size   fyne.Size
	scale  float64
	ground color.Color
}

// New returns a surface of at least that size. It calls plan, on the window's
// goroutine, for each frame; a nil plan leaves the picture as it is.
func New(tasks *task.Runner, least fyne.Size, plan func(width, height float64) Plan) *Surface {
	s := &Surface{tasks: tasks, plan: plan, min: least, front: image.NewRGBA(image.Rect(0, 0, 1, 1))}
	s.ExtendBaseWidget(s)
	s.picture = canvas.NewRaster(func(int, int) image.Image {
		if s.wanted() != s.asked { // the window has moved to a screen of another scale
			s.Redraw()
		}
		return s.front
	})
	s.picture.ScaleMode = canvas.ImageScalePixels
	return s
}

// Image returns what is on the screen, which is good until the next frame.
func (s *Surface) Image() image.Image { return s.front }

// Scale returns the screen's pixels to a unit of the scene.
func (s *Surface) Scale() float64 { return s.asked.scale }

func (s *Surface) wanted() frame {
	f := frame{s.Size(), 1, theme.Color(theme.ColorNameBackground)}
	if c := kit.CanvasOf(s); c != nil {
		pixels, _ := c.PixelCoordinateForPosition(fyne.NewPos(1000, 0))
		f.scale = float64(pixels) / 1000
	}
	return f
}

// Redraw asks for a new frame.
func (s *Surface) Redraw() {
	s.asked = s.wanted()
	if s.stale = s.busy; s.busy || s.asked.size.Width < 1 || s.asked.size.Height < 1 {
		return
	}
	f, into := s.asked, s.back
	plan := s.plan(float64(f.size.Width), float64(f.size.Height))
	if plan == nil {
		return
	}
	s.busy = true
	task.Go(s.tasks, func() (*scene.Scene, error) {
		drawn := plan()
		into = s.painter.Paint(into, drawn, f.scale)
		return drawn, nil
	}, func(drawn *scene.Scene, err error) {
		if s.busy = false; err == nil {
			s.front, s.back = into, s.front
			s.picture.Resize(f.size)
			s.picture.Refresh()
		}
		if s.OnFrame != nil {
			s.OnFrame(drawn, err)
		}
		if s.stale {
			s.Redraw()
		}
	})
}

// CreateRenderer implements [fyne.Widget].
func (s *Surface) CreateRenderer() fyne.WidgetRenderer { return renderer{s} }

type renderer struct{ s *Surface }

func (r renderer) MinSize() fyne.Size           { return r.s.min }
func (r renderer) Objects() []fyne.CanvasObject { return []fyne.CanvasObject{r.s.picture} }
func (r renderer) Destroy()                     {}
func (r renderer) Layout(fyne.Size)             { r.Refresh() }

func (r renderer) Refresh() {
	if r.s.wanted() != r.s.asked {
		r.s.Redraw()
	}
}

// Color returns a colour of the theme, for use in a scene.
func Color(name fyne.ThemeColorName) color.NRGBA {
	return color.NRGBAModel.Convert(theme.Color(name)).(color.NRGBA)
}

package exportview

import (
	"context"
	"fmt"
	"image"
	"runtime"
	"strings"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/canvas"
	"fyne.io/fyne/v2/container"
	"fyne.io/fyne/v2/theme"

	"edgewise/app/internal/figure/raster"
	"edgewise/app/internal/figure/scene"
	"edgewise/app/internal/ui/kit"
	"edgewise/app/internal/workspace/task"
)

// unitsPerPoint returns the length of a printer's point on the screen. Fyne aims
// at 120 units to the inch, except on Windows, where it follows the system's 96.
func unitsPerPoint() float64 {
	if runtime.GOOS == "windows" {
		return 96.0 / 72
	}
	return 120.0 / 72
}

// mostPreviewUnits bounds the side of a preview, and so its memory.
const mostPreviewUnits = 3000

// preview shows a figure at its printed size, or smaller so that all of it is in view.
type preview struct {
	content  fyne.CanvasObject
	painting *task.Slot
	picture  *canvas.Image
	scroll   *container.Scroll
	message  *kit.Text
	size     *kit.Text
	warnings *kit.Text
	caution  fyne.CanvasObject
	copy     *kit.Button

	scene    *scene.Scene
	measures string
	printed  bool
	room     fyne.Size
}

func newPreview(tasks *task.Runner) *preview {
	p := &preview{painting: tasks.Slot(), picture: &canvas.Image{ScaleMode: canvas.ImageScaleFastest}, message: kit.Body("").Centred(), size: kit.Note("").Limit(1), warnings: kit.Note("").In(theme.ColorNameForeground).Limit(3)}
	p.scroll = container.NewScroll(container.NewCenter(p.picture))
	p.caution = kit.Caution(p.warnings)
	p.caution.Hide()
	printed := kit.NewCheck("Printed size", false, func(on bool) {
		p.printed = on
		p.paint()
	})
	p.copy = kit.NewButton("Copy caption", theme.ContentCopyIcon(), func() { fyne.CurrentApp().Clipboard().SetContent(p.scene.Caption) }).Quiet()
	desk := container.NewStack(kit.NewBox(theme.ColorNameInputBackground, "", 4), container.New(p, p.scroll), kit.Centre(420, p.message))
	p.content = container.NewBorder(nil, kit.Column(2, p.caution, p.size, container.NewHBox(printed, p.copy)), nil, nil, desk)
	return p
}

// MinSize implements [fyne.Layout].
func (p *preview) MinSize([]fyne.CanvasObject) fyne.Size { return fyne.NewSize(120, 120) }

// Layout implements [fyne.Layout], and paints again for the new room.
func (p *preview) Layout(_ []fyne.CanvasObject, size fyne.Size) {
	if p.scroll.Resize(size); size != p.room {
		p.room = size
		p.paint()
	}
}

// wait keeps the last picture in view until the next is ready.
func (p *preview) wait() {
	p.size.SetText("Drawing…")
	kit.SetEnabled(p.copy, false)
}

func (p *preview) refuse(why string) {
	p.painting.Cancel()
	p.scene = nil
	p.picture.Hide()
	p.caution.Hide()
	p.size.SetText("")
	p.message.Say(why)
	kit.SetEnabled(p.copy, false)
	p.content.Refresh()
}

func (p *preview) show(s *scene.Scene, measures string) {
	p.scene, p.measures = s, measures
	p.message.Say("")
	p.warnings.SetText(strings.Join(s.Warnings, " "))
	kit.SetVisible(p.caution, len(s.Warnings) > 0)
	kit.SetEnabled(p.copy, true)
	p.content.Refresh()
	p.paint()
}

func (p *preview) paint() {
	const margin = 24
	s := p.scene
	if s == nil || p.room.Width <= margin || p.room.Height <= margin {
		return
	}
	zoom := min(unitsPerPoint(), mostPreviewUnits/max(s.Width, s.Height))
	if !p.printed {
		zoom = min(zoom, float64(p.room.Width-margin)/s.Width, float64(p.room.Height-margin)/s.Height)
	}
	pixels := 1.0
	if c := kit.CanvasOf(p.scroll); c != nil {
		across, _ := c.PixelCoordinateForPosition(fyne.NewPos(1000, 0))
		pixels = float64(across) / 1000
	}
	task.Replace(p.painting, func(context.Context) (*image.RGBA, error) { return raster.Image(s, zoom*pixels), nil }, func(img *image.RGBA, err error) {
		if err != nil {
			p.refuse(kit.Sentence(err.Error()))
			return
		}
		p.picture.Image = img
		p.picture.SetMinSize(fyne.NewSize(float32(float64(img.Rect.Dx())/pixels), float32(float64(img.Rect.Dy())/pixels)))
		p.picture.Show()
		p.picture.Refresh()
		p.scroll.Refresh()
		p.size.SetText(fmt.Sprintf("%s, shown at about %.0f%%", p.measures, 100*zoom/unitsPerPoint()))
	})
}

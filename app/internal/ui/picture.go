package ui

import (
	"context"
	"image/png"
	"io"

	"edgewise/app/internal/figure"
	"edgewise/app/internal/figure/raster"
	"edgewise/app/internal/safefile"
	"edgewise/app/internal/ui/exportview"
	"edgewise/app/internal/ui/picker"
	"edgewise/app/internal/workspace/task"
)

// pictureScale is the pixels of a saved picture to one unit of the window.
const pictureScale = 3

// savePicture saves the network or the matrix as it is on the screen, on white.
func (w *Window) savePicture() {
	view, matrix := w.workbench.picture().Picture()
	if w.work.AwaitsRun() && !matrix {
		w.work.Say("There is no picture to save until you press Run.")
		return
	}
	p := w.work.Project()
	request := picker.Request{Title: "Save the picture", Name: w.work.Stem() + ".png", Extensions: []string{".png"}, Inputs: w.work.Inputs()}
	picker.Save(w.window, request, func(path string) {
		task.Go(w.work.Tasks, func() (none struct{}, err error) {
			// The screen may not have its picture yet, which will be this one.
			if view.Graph == nil {
				view.Graph = figure.NewGraph(p.Data, p.Result())
			}
			if view.Layout == nil && !matrix {
				if view.Layout, err = p.View.Arrange(context.Background(), view.Graph); err != nil {
					return none, err
				}
			}
			var d figure.Drawer
			draw := d.Network
			if matrix {
				draw = d.Matrix
			}
			picture := raster.Image(draw(view).Scene, pictureScale)
			return none, safefile.Write(path, func(out io.Writer) error { return png.Encode(out, picture) })
		}, func(_ struct{}, err error) {
			if err != nil {
				w.tell("The picture was not saved", err)
			} else {
				w.work.Say("Saved the picture to " + path)
			}
		})
	})
}

// export offers first the picture that is in view.
func (w *Window) export() {
	chart := map[string]string{"Fit": "fit", "Compare": "ranking", "Parts": "parts", "Effects": "effects"}[tabs[w.workbench.current].title]
	if chart == "effects" && w.hasRun() && w.work.Result().Effects == nil {
		chart = "trait"
	}
	w.showExport(chart, "")
}

// exportChart starts on a chart, whatever was exported last.
func (w *Window) exportChart(kind, parameter string) {
	w.exports.ShowFigures()
	w.showExport(kind, parameter)
}

func (w *Window) showExport(chart, parameter string) {
	view, matrix := w.workbench.picture().Picture()
	from := exportview.Source{
		Project: w.work.Project(), Kind: "network", Viewport: view.Viewport, Aspect: view.Height / max(1, view.Width),
		Stem: w.work.Stem(), Inputs: w.work.Inputs(), Tasks: w.work.Tasks, Done: w.work.Say,
		Chart: chart, Parameter: parameter,
	}
	if matrix {
		from.Kind = "matrix"
	}
	exportview.Show(w.window, from, &w.exports)
}

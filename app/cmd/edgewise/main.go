// Edgewise is the desktop program.
package main

import (
	"os"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/app"

	"edgewise/app/internal/host"
	"edgewise/app/internal/ui"
)

func main() {
	host.ServeIfPlugin()
	os.Exit(ui.Main(os.Args[1:], os.Stdout, os.Stderr, workArea, func() fyne.App {
		app.SetMetadata(ui.Metadata)
		return app.NewWithID(ui.Metadata.ID)
	}))
}

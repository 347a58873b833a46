package ui

import (
	"fmt"
	"slices"

	"edgewise/app/internal/host"
	"edgewise/app/internal/ui/pluginview"
)

func newPlugins(w *Window) *pluginview.View {
	return pluginview.New(w.window, w.work.Tasks, func(message string) {
		w.work.Rediscover()
		w.work.Say(message)
	})
}

func (w *Window) pluginsMenu() []command {
	manage := "Manage Plugins…"
	if catalog := w.work.Catalog(); catalog != nil && catalog.Waiting() > 0 {
		manage = fmt.Sprintf("Manage Plugins (%d waiting for consent)…", catalog.Waiting())
	}
	return []command{
		{label: manage, run: w.plugins.Show},
		{label: "Install a Plugin…", run: w.plugins.Choose},
		{},
		{label: "About Plugins", run: func() { w.showManual("plugins.md") }},
		{label: "Writing a Plugin", run: func() { w.showManual("plugin-tutorial.md") }},
	}
}

// offerToInstall asks for consent to the files if they are all plugins, and
// reports whether they are.
func (w *Window) offerToInstall(paths []string) bool {
	if slices.ContainsFunc(paths, func(path string) bool { return !host.LooksLikePlugin(path) }) {
		return false
	}
	w.plugins.Install(paths...)
	return true
}

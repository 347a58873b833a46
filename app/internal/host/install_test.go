//go:build unix

package host_test

import (
	"fmt"
	"os"
	"path/filepath"
	"testing"

	"edgewise/app/internal/host"
)

func TestAPluginIsInstalledUpdatedDisabledAndRemoved(t *testing.T) {
	u := newUser(t)
	u.installs("1 ann shy bold")
	u.must(os.Remove(filepath.Join(u.downloads, "file")))
	u.lists(host.Discover(), "shy ready")
	u.hasRun(1)
	u.starts(host.Discover(), "bold", "1")

	if got := u.installs("2 ann bold"); got != "Updated bold from version 1 to 2. It no longer has the model shy." {
		t.Error(got)
	}
	u.installs("7 bo shy")
	u.starts(host.Discover(), "bold", "2")
	u.starts(host.Discover(), "shy", "7")

	u.must(u.named("bold").Disable())
	u.cannotStart(host.Discover(), "bold", "it is disabled")
	u.must(u.enable("bold"))
	before := host.Discover()
	u.starts(before, "bold", "2")

	u.must(u.named("bold").Remove())
	u.must(u.named("shy").Remove())
	u.cannotStart(before, "bold", "removed or updated")
	u.cannotStart(host.Discover(), "bold", `there is no data model "bold"`)
	if left, _ := os.ReadDir(u.folder); len(left) > 0 {
		t.Errorf("%v is left", left)
	}
	u.refused(u.named("counts").Remove(), "comes with Edgewise")
}

func TestARefusedPluginChangesNothing(t *testing.T) {
	u := newUser(t)
	u.installs("1 ann shy")
	u.installs("1 ann bold")
	for file, why := range map[string]string{
		u.plugin(u.downloads, "a", "2 ann counts"):    "taken by a model that comes with Edgewise",
		u.plugin(u.downloads, "b", "2 bo shy"):        "taken by another plugin",
		u.plugin(u.downloads, "c", "2 ann shy bold"):  "taken by another plugin",
		u.script(u.downloads, "d", "echo no; exit 1"): "d cannot be installed: it is not an Edgewise plugin",
		filepath.Join(u.downloads, "missing"):         "no such file",
		u.downloads:                                   "it is a folder",
	} {
		_, err := u.install(file)
		u.refused(err, why)
	}
	u.starts(host.Discover(), "shy", "1")
	if entries, _ := os.ReadDir(u.folder); len(entries) != 2 {
		t.Errorf("the folder holds %v", entries)
	}
}

func TestConsentIsToTheCopyThatWasShown(t *testing.T) {
	u := newUser(t)
	staged, err := host.Stage(t.Context(), u.plugin(u.downloads, "file", "1 ann shy"))
	u.must(err)
	u.lists(host.Discover(), "")
	u.hasRun(0)
	u.plugin(u.downloads, "file", "2 ann shy")
	_, _, err = staged.Install(t.Context())
	u.must(err)
	staged.Discard()
	u.starts(host.Discover(), "shy", "1")
}

func TestAChangedPluginDoesNotRunUntilItIsAllowedAgain(t *testing.T) {
	u := newUser(t)
	u.installs("1 ann shy")
	u.tamper(u.named("shy").Path, "1 ann", "2 ann")
	for _, c := range []*host.Catalog{host.Discover(), host.DiscoverTrusting(t.Context())} {
		u.cannotStart(c, "shy", "have changed")
		u.lists(c, "shy changed")
	}
	shown, err := u.named("shy").Examine(t.Context())
	u.must(err)
	u.tamper(shown.Path, "2 ann", "3 ann")
	_, err = shown.Enable(t.Context())
	u.refused(err, "have changed")
	u.hasRun(1)
	u.must(u.enable("shy"))
	u.starts(host.Discover(), "shy", "3")
}

func TestDamagedPluginsHideNoOthersAndCanBeRemoved(t *testing.T) {
	u := newUser(t)
	for _, name := range []string{"a", "b", "c", "d"} {
		u.installs("1 ann " + name)
	}
	u.must(os.Remove(u.named("a").Path))
	u.tamper(filepath.Join(u.folder, "model-b", "plugin.json"), "{", "[")
	u.tamper(filepath.Join(u.folder, "model-c", "plugin.json"), `"folder": "`, `"folder": "../../`)
	u.lists(host.Discover(), "a broken, model-b broken, model-c broken, d ready")
	u.installs("2 ann b")
	u.must(u.named("a").Remove())
	u.must(u.named("model-c").Remove())
	u.lists(host.Discover(), "b ready, d ready")
}

func TestARecordOfFormat1IsRead(t *testing.T) {
	u := newUser(t)
	u.must(os.CopyFS(u.folder, os.DirFS("testdata/format1")))
	u.lists(host.Discover(), "sample ready")
}

func BenchmarkDiscoverTwentyPlugins(b *testing.B) {
	u := newUser(b)
	for i := range 20 {
		u.installs(fmt.Sprint("1 ann model", i))
	}
	for b.Loop() {
		host.Discover().Models()
	}
}

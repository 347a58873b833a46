//go:build unix

package host_test

import (
	"os"
	"path/filepath"
	"testing"

	"edgewise/app/internal/host"
)

func TestTheWindowRunsNothingWithoutConsent(t *testing.T) {
	u := newUser(t)
	u.plugin(u.path, "on-path", "1 ann shy")
	u.plugin(u.folder, "in-folder", "1 ann bold")
	u.must(os.WriteFile(filepath.Join(u.path, "README"), []byte("Notes"), 0o700))
	u.lists(host.Discover(), "on-path unapproved, in-folder unapproved")
	u.cannotStart(host.Discover(), "shy", "has not been allowed to run")
	u.hasRun(0)

	// What the command line has run still needs consent in the window.
	u.lists(host.DiscoverTrusting(t.Context()), "shy ready, in-folder unapproved")
	u.cannotStart(host.Discover(), "shy", "has not been allowed to run")
	u.hasRun(1)

	u.must(u.enable("shy"))
	u.must(u.enable("in-folder"))
	u.starts(host.Discover(), "shy", "1")
	u.starts(host.Discover(), "bold", "1")

	u.plugin(u.path, "on-path", "2 ann shy")
	u.cannotStart(host.Discover(), "shy", "have changed")
	u.starts(host.DiscoverTrusting(t.Context()), "shy", "2")
	if u.cannotStart(host.Discover(), "shy", "have changed"); host.Discover().Waiting() != 1 {
		t.Error("one plugin should be waiting")
	}
	u.refused(u.named("shy").Remove(), "is not installed but found through")
	u.must(u.named("bold").Remove())
	u.must(u.named("shy").Disable())
	u.lists(host.DiscoverTrusting(t.Context()), "shy disabled")
}

func TestTheCommandLineAsksOnlyWhenItMust(t *testing.T) {
	u := newUser(t)
	u.plugin(u.path, "file", "1 ann shy")
	u.starts(host.DiscoverTrusting(t.Context()), "independent", "1.0.0")
	u.hasRun(0)
	u.lists(host.DiscoverTrusting(t.Context()), "shy ready")
	u.lists(host.DiscoverTrusting(t.Context()), "shy ready")
	u.hasRun(1)
}

func TestBrokenPluginsOnThePathHideNoOthers(t *testing.T) {
	u := newUser(t)
	u.script(u.path, "a-crash", "echo oh dear >&2; exit 1")
	u.script(u.path, "b-hang", "sleep 3600")
	u.plugin(u.path, "c-good", "1 ann shy")
	u.plugin(u.path, "d-same", "2 ann shy")
	u.plugin(u.path, "e-taken", "3 ann counts")
	u.starts(host.DiscoverTrusting(t.Context()), "shy", "1")
	if u.named("b-hang").Failure != "" {
		t.Error("finding a model waited for a hung plugin to time out")
	}
	const want = "a-crash broken, b-hang broken, shy ready, shy broken, counts broken"
	u.lists(host.DiscoverTrusting(t.Context()), want)
	u.starts(host.DiscoverTrusting(t.Context()), "counts", "1.0.0")

	// The quick failure is tried again, and the slow one is remembered.
	u.must(os.Remove(filepath.Join(u.downloads, "runs")))
	u.cannotStart(host.DiscoverTrusting(t.Context()), "other", "oh dear")
	if runs, _ := os.ReadFile(filepath.Join(u.downloads, "runs")); len(runs) > 1 || !u.named("b-hang").Slow {
		t.Errorf("%d plugins ran", len(runs))
	}
}

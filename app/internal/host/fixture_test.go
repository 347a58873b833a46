//go:build unix

package host_test

import (
	"fmt"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/rogpeppe/go-internal/testscript"

	"edgewise/app/internal/cli"
	"edgewise/app/internal/host"
	"edgewise/plugins/independent"
	"edgewise/sdk"
)

// Given a version, an author and names, the test program is someone's plugin.
func TestMain(m *testing.M) {
	if sdk.StartedAsPlugin() && len(os.Args) > 3 {
		var models []sdk.Model
		for _, name := range os.Args[3:] {
			models = append(models, renamed{independent.New(), name})
		}
		sdk.Serve(models...)
		return
	}
	host.ServeIfPlugin()
	testscript.Main(m, map[string]func(){"edgewise-cli": func() { os.Exit(cli.Main()) }})
}

type renamed struct {
	sdk.Model
	name string
}

func (r renamed) Describe() sdk.Description {
	d := r.Model.Describe()
	d.Name, d.Version, d.Author = r.name, os.Args[1], os.Args[2]
	return d
}

// user has a plugin folder, a plugin path and a count of the plugins that ran.
type user struct {
	testing.TB
	downloads, path, folder string
}

func newUser(t testing.TB) user {
	u := user{TB: t, downloads: t.TempDir(), path: t.TempDir()}
	t.Setenv(host.HomeVariable, t.TempDir())
	t.Setenv(host.PathVariable, u.path)
	u.folder, _ = host.Folder()
	u.must(os.MkdirAll(u.folder, 0o700))
	return u
}

func (u user) must(err error) {
	u.Helper()
	if err != nil {
		u.Fatal(err)
	}
}

func (u user) refused(err error, phrase string) {
	u.Helper()
	if err == nil || !strings.Contains(err.Error(), phrase) {
		u.Fatalf("want an error with %q, got %v", phrase, err)
	}
}

// script writes a program that notes each of its runs.
func (u user) script(dir, name, body string) string {
	path := filepath.Join(dir, name)
	u.must(os.WriteFile(path, fmt.Appendf(nil, "#!/bin/sh\nprintf x >>'%s/runs'\n%s\n", u.downloads, body), 0o700))
	return path
}

// plugin writes one from its version, author and model names.
func (u user) plugin(dir, name, words string) string {
	self, err := os.Executable()
	u.must(err)
	return u.script(dir, name, fmt.Sprintf("exec '%s' %s", self, words))
}

func (u user) hasRun(times int) {
	u.Helper()
	if runs, _ := os.ReadFile(filepath.Join(u.downloads, "runs")); len(runs) != times {
		u.Fatalf("plugins ran %d times, not %d", len(runs), times)
	}
}

func (u user) install(file string) (string, error) {
	staged, err := host.Stage(u.Context(), file)
	if err != nil {
		return "", err
	}
	defer staged.Discard()
	p, replaced, err := staged.Install(u.Context())
	if err != nil {
		return "", err
	}
	return host.Announcement(p, replaced), nil
}

func (u user) installs(words string) string {
	u.Helper()
	message, err := u.install(u.plugin(u.downloads, "file", words))
	u.must(err)
	return message
}

func (u user) named(name string) host.Plugin {
	u.Helper()
	p, err := host.Named(name)
	u.must(err)
	return p
}

func (u user) enable(name string) error {
	p, err := u.named(name).Examine(u.Context())
	if err == nil {
		_, err = p.Enable(u.Context())
	}
	return err
}

// start runs a data model, and returns its version.
func (u user) start(c *host.Catalog, name string) (string, error) {
	model, err := c.Find(sdk.DataModel, name)
	if err != nil {
		return "", err
	}
	client, stop, err := c.Start(u.Context(), model)
	if err != nil {
		return "", err
	}
	stop()
	return client.Description.Version, nil
}

func (u user) starts(c *host.Catalog, name, version string) {
	u.Helper()
	if got, err := u.start(c, name); got != version || err != nil {
		u.Fatalf("%s should start in version %s, and gave %q, %v", name, version, got, err)
	}
}

func (u user) cannotStart(c *host.Catalog, name, why string) {
	u.Helper()
	_, err := u.start(c, name)
	u.refused(err, why)
}

// lists checks the name and the health of all but the bundled plugins.
func (u user) lists(c *host.Catalog, want string) {
	u.Helper()
	var got []string
	for _, p := range c.Plugins(u.Context()) {
		if p.Origin != host.Bundled {
			got = append(got, p.Name+" "+string(p.Health))
		}
	}
	if strings.Join(got, ", ") != want {
		u.Fatalf("the list has %q, not %q", got, want)
	}
}

// tamper swaps some text in a file, and keeps its size and time.
func (u user) tamper(path, from, to string) {
	info, err := os.Stat(path)
	u.must(err)
	text, err := os.ReadFile(path)
	u.must(err)
	u.must(os.WriteFile(path, []byte(strings.Replace(string(text), from, to, 1)), 0o700))
	u.must(os.Chtimes(path, info.ModTime(), info.ModTime()))
}

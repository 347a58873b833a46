//go:build unix

package launch

import (
	"os"
	"path/filepath"
	"strings"
	"testing"

	"edgewise/plugins"
	"edgewise/sdk"
)

func TestMain(m *testing.M) {
	if os.Getenv("EDGEWISE_PLUGIN") != "" {
		sdk.Serve(plugins.All()...)
		return
	}
	os.Exit(m.Run())
}

func TestAnUnusableTemporaryFolderIsAvoidedOrNamed(t *testing.T) {
	self, err := os.Executable()
	if err != nil {
		t.Fatal(err)
	}
	dir, err := os.MkdirTemp("/tmp", "t") // short enough for a socket
	if err != nil {
		t.Fatal(err)
	}
	usual := spareFolders
	t.Cleanup(func() { spareFolders, _ = usual, os.RemoveAll(dir) })
	long := strings.Repeat("long", 40)
	for _, err := range []error{os.WriteFile(dir+"/file", nil, 0o600), os.Mkdir(dir+"/a|b", 0o700), os.Mkdir(dir+"/"+long, 0o700), os.Mkdir(dir+"/spare", 0o700)} {
		if err != nil {
			t.Fatal(err)
		}
	}
	for name, cause := range map[string]string{"gone": "does not exist", "file": "cannot be written to", "a|b": "has a character", long: ""} {
		for _, spares := range [][]string{nil, {dir + "/spare"}} {
			path := filepath.Join(dir, name)
			t.Setenv("TMPDIR", path)
			spareFolders = func() []string { return spares }
			plugin, err := Command(t.Context(), self)
			if err == nil {
				plugin.Close()
			}
			if starts := spares != nil || cause == ""; starts != (err == nil) || !starts && !strings.Contains(err.Error(), path+" "+cause) {
				t.Errorf("with %.10s and the spare folders %q: %v", name, spares, err)
			}
		}
	}
}

//go:build unix

package wire_test

import (
	"os"
	"path/filepath"
	"strings"
	"testing"

	"edgewise/sdk"
	"edgewise/sdk/internal/wire"
)

func TestAnUnusableTemporaryFolderIsAvoidedOrNamed(t *testing.T) {
	dir, usual := shortFolder(t), *wire.SpareFolders
	t.Cleanup(func() { *wire.SpareFolders = usual })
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
			*wire.SpareFolders = func() []string { return spares }
			plugin, err := sdk.Launch(t.Context(), shell(`test -d "$TMPDIR" && exec "$0" none`, self(t))...)
			if err == nil {
				plugin.Close()
			}
			if starts := spares != nil || cause == ""; starts != (err == nil) || !starts && !strings.Contains(err.Error(), path+" "+cause) {
				t.Errorf("with %.10s and the spare folders %q: %v", name, spares, err)
			}
		}
	}
}

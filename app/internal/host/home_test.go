package host

import (
	"path/filepath"
	"testing"
)

func TestEachSystemHasItsOwnFolder(t *testing.T) {
	user, xdg, local, own := t.TempDir(), t.TempDir(), t.TempDir(), t.TempDir()
	t.Setenv("HOME", user)
	t.Setenv("USERPROFILE", user)
	t.Setenv("LOCALAPPDATA", local)
	for _, c := range []struct{ system, xdg, own, want string }{
		{"linux", "", "", filepath.Join(user, ".local", "share", "edgewise")},
		{"linux", "relative", "", filepath.Join(user, ".local", "share", "edgewise")},
		{"linux", xdg, "", filepath.Join(xdg, "edgewise")},
		{"darwin", "", "", filepath.Join(user, "Library", "Application Support", "Edgewise")},
		{"windows", xdg, "", filepath.Join(local, "Edgewise")},
		{"windows", xdg, own, own},
	} {
		t.Setenv("XDG_DATA_HOME", c.xdg)
		t.Setenv(HomeVariable, c.own)
		if got, err := homeOn(c.system); got != c.want || err != nil {
			t.Errorf("%+v: got %s, %v", c, got, err)
		}
	}
}

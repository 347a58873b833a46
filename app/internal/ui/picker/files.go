package picker

import (
	"cmp"
	"fmt"
	"os"
	"path/filepath"
	"runtime"
	"slices"
	"strings"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/theme"
)

// entry is a file or a folder in the list.
type entry struct {
	name   string
	folder bool
	// size and changed are looked up when the entry comes into view.
	size, changed string
}

// list returns the folders in dir and then the files that keep accepts, by
// name and without the hidden ones.
func list(dir string, keep func(name string) bool) ([]entry, error) {
	found, err := os.ReadDir(dir)
	var folders, files []entry
	for _, f := range found {
		switch name := f.Name(); {
		case strings.HasPrefix(name, "."):
		case f.IsDir() || f.Type()&os.ModeSymlink != 0 && isFolder(filepath.Join(dir, name)):
			folders = append(folders, entry{name: name, folder: true})
		case keep(name):
			files = append(files, entry{name: name})
		}
	}
	byName := func(a, b entry) int { return cmp.Compare(strings.ToLower(a.name), strings.ToLower(b.name)) }
	slices.SortStableFunc(folders, byName)
	slices.SortStableFunc(files, byName)
	return append(folders, files...), err
}

func (e *entry) describe(dir string) {
	if e.changed != "" {
		return
	}
	info, err := os.Stat(filepath.Join(dir, e.name))
	if err != nil {
		e.changed = "unreadable"
		return
	}
	e.changed = info.ModTime().Format("2 Jan 2006, 15:04")
	switch size := float64(info.Size()); {
	case e.folder:
	case size >= 1e6:
		e.size = fmt.Sprintf("%.1f MB", size/1e6)
	case size >= 1e3:
		e.size = fmt.Sprintf("%.0f kB", size/1e3)
	default:
		e.size = fmt.Sprintf("%.0f bytes", size)
	}
}

func isFolder(path string) bool {
	info, err := os.Stat(path)
	return err == nil && info.IsDir()
}

func hasExtension(name string, extensions []string) bool {
	return slices.ContainsFunc(extensions, func(e string) bool { return strings.HasSuffix(strings.ToLower(name), e) })
}

// place is a folder that is one tap away.
type place struct {
	title, path string
	icon        fyne.Resource
}

// places returns the usual folders that exist, and the drives.
func places() []place {
	var all []place
	if home, err := os.UserHomeDir(); err == nil {
		all = []place{
			{"Home", home, theme.HomeIcon()},
			{"Desktop", filepath.Join(home, "Desktop"), theme.DesktopIcon()},
			{"Documents", filepath.Join(home, "Documents"), theme.DocumentIcon()},
			{"Downloads", filepath.Join(home, "Downloads"), theme.DownloadIcon()},
		}
	}
	if runtime.GOOS == "windows" {
		for drive := 'C'; drive <= 'Z'; drive++ {
			all = append(all, place{string(drive) + ":", string(drive) + `:\`, theme.StorageIcon()})
		}
	} else {
		user := os.Getenv("USER")
		all = append(all, place{"Computer", "/", theme.ComputerIcon()})
		for _, pattern := range []string{"/Volumes/*", "/media/" + user + "/*", "/run/media/" + user + "/*"} {
			drives, _ := filepath.Glob(pattern) // none where it fails
			for _, path := range drives {
				all = append(all, place{filepath.Base(path), path, theme.StorageIcon()})
			}
		}
	}
	return slices.DeleteFunc(all, func(p place) bool { return !isFolder(p.path) })
}

// startFolder returns the first of the wanted, the last used, the working and
// the home folder that exists. A program started from an icon may work in the root.
func startFolder(wanted string) string {
	working, _ := os.Getwd()
	home, _ := os.UserHomeDir()
	if working == filepath.Dir(working) {
		working = ""
	}
	for _, dir := range []string{wanted, fyne.CurrentApp().Preferences().String(lastFolderKey), working, home} {
		if abs, err := filepath.Abs(dir); err == nil && isFolder(dir) {
			return abs
		}
	}
	return string(filepath.Separator)
}

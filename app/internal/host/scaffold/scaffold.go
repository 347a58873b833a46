// Package scaffold writes the folder of a new plugin.
package scaffold

import (
	"embed"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"maps"
	"os"
	"path"
	"path/filepath"
	"regexp"
	"slices"
	"strings"

	"edgewise/app/internal/host"
	"edgewise/app/internal/safefile"
	"edgewise/sdk"
)

// The module files are those that "go mod tidy" leaves in a new plugin.
//
//go:embed template
var templates embed.FS

// sdkFolder is where a Go plugin keeps its copy of the module that holds the SDK.
const sdkFolder = "third_party/edgewise"

// Name returns a name for the model in a folder, which no bundled model has.
func Name(dir string) string {
	if absolute, err := filepath.Abs(dir); err == nil {
		dir = absolute
	}
	name := strings.Trim(regexp.MustCompile(`[^a-z0-9]+`).ReplaceAllString(strings.ToLower(filepath.Base(dir)), "-"), "-")
	if name == "" {
		name = "model"
	}
	// Go would name the program of a module that ends in "v2" after its parent.
	if name == "model" || host.Reserved(name) || regexp.MustCompile(`^\d|^v\d+$`).MatchString(name) {
		name = "my-" + name
	}
	return strings.TrimRight(name[:min(len(name), 40)], "-")
}

// Write makes a plugin with a model of that name, in a folder that is new or
// empty. After an error the folder is as it was.
func Write(dir, name string, python bool) error {
	files := goFiles
	if python {
		files = pythonFiles
	}
	all, err := files(name)
	if err != nil {
		return err
	}
	entries, err := os.ReadDir(dir)
	if !errors.Is(err, fs.ErrNotExist) && (err != nil || len(entries) > 1 || len(entries) == 1 && entries[0].Name() != ".git") {
		return fmt.Errorf("%s exists and is not an empty folder; choose a new name", dir)
	}
	var written []safefile.File
	for _, file := range slices.Sorted(maps.Keys(all)) {
		written = append(written, safefile.File{Name: file, Fill: func(w io.Writer) error { _, err := io.WriteString(w, all[file]); return err }})
	}
	return safefile.WriteFolder(dir, written...)
}

func title(name string) string {
	return strings.ToUpper(name[:1]) + strings.ReplaceAll(name[1:], "-", " ")
}

// fill returns files by name, given the names of their templates.
func fill(name string, sources map[string]string) (map[string]string, error) {
	files := map[string]string{}
	for file, source := range sources {
		text, err := templates.ReadFile("template/" + source + ".txt")
		if err != nil {
			return nil, err
		}
		files[file] = strings.NewReplacer("MODEL-NAME", name, "MODEL-TITLE", title(name)).Replace(string(text))
	}
	return files, nil
}

// copySDK adds the files of the SDK to which place gives a name.
func copySDK(files map[string]string, place func(file string) string) error {
	return fs.WalkDir(sdk.Source(), ".", func(file string, d fs.DirEntry, err error) error {
		if err != nil || d.IsDir() || place(file) == "" {
			return err
		}
		text, err := fs.ReadFile(sdk.Source(), file)
		files[place(file)] = string(text)
		return err
	})
}

func goFiles(name string) (map[string]string, error) {
	files, err := fill(name, map[string]string{
		"model.go": "model.go", "model_test.go": "model_test.go", "go.mod": "go.mod", "go.sum": "go.sum", "README.md": "go.md",
	})
	if err != nil {
		return nil, err
	}
	// The plugin's own go.mod names all that the SDK imports.
	files[sdkFolder+"/go.mod"] = "module edgewise\n\n" + regexp.MustCompile(`(?m)^go .*\n`).FindString(files["go.mod"])
	return files, copySDK(files, func(file string) string {
		if file == "source.go" || strings.HasSuffix(file, "_test.go") || path.Ext(file) != ".go" && path.Ext(file) != ".proto" {
			return ""
		}
		return sdkFolder + "/sdk/" + file
	})
}

func pythonFiles(name string) (map[string]string, error) {
	files, err := fill(name, map[string]string{"test_model.py": "test_model.py", "README.md": "python.md"})
	if err != nil {
		return nil, err
	}
	err = copySDK(files, func(file string) string {
		if file == "python/example.py" {
			return "model.py"
		} else if path.Dir(file) == "python/edgewise" {
			return strings.TrimPrefix(file, "python/")
		}
		return ""
	})
	files["model.py"] = strings.NewReplacer(
		`"faint-and-clear"`, `"`+name+`"`, `"Faint and clear ties"`, `"`+title(name)+`"`,
		`version="1.0.0", author="Edgewise"`, `version="0.1.0", author=""`,
	).Replace(files["model.py"])
	return files, err
}

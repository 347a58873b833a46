package plugins_test

import (
	"go/build"
	"reflect"
	"slices"
	"strings"
	"testing"

	"edgewise/plugins"
)

// An author can copy the folder that defines a model, tests and all, into another module.
func TestEveryModelIsWrittenInOneFolderThatStandsAlone(t *testing.T) {
	for _, model := range plugins.All() {
		folder := strings.TrimPrefix(reflect.TypeOf(model).PkgPath(), "edgewise/plugins/")
		pkg, err := build.ImportDir(folder, 0)
		if err != nil {
			t.Fatal(err)
		}
		for _, path := range slices.Concat(pkg.Imports, pkg.TestImports, pkg.XTestImports) {
			root, _, _ := strings.Cut(path, "/")
			standard := root != "edgewise" && !strings.Contains(root, ".")
			if !standard && !slices.Contains([]string{"edgewise/sdk", "edgewise/sdk/sdktest"}, path) && root != "gonum.org" {
				t.Errorf("%s is in the folder %s, which imports %s", model.Describe().Name, folder, path)
			}
		}
	}
}

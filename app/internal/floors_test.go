package internal_test

import (
	"os/exec"
	"slices"
	"strings"
	"testing"
)

// floors holds the folders of app/internal from the ground up, as in docs/architecture.md.
// A folder's subpackages share its floor, and may import it and each other.
var floors = [][]string{
	0: {"csvtext", "prose", "safefile", "sharedtest", "version"},
	1: {"dataset"},
	2: {"host", "importer", "result", "simulation"},
	3: {"analysis", "wording"},
	4: {"examples", "figure"},
	5: {"export", "project", "runtest"},
	6: {"bench", "cli", "workspace"},
	7: {"ui"},
}

// sideways lists the only imports within a floor. A results folder holds a project
// file, and a report is the account of a project; a project knows of neither.
var sideways = [][2]string{{"export/report", "project"}, {"export/resultdir", "project"}}

// The floors hold for the programs, not for their tests.
func TestPackagesImportOnlyFromLowerFloors(t *testing.T) {
	const root = "edgewise/app/internal/"
	output, err := exec.CommandContext(t.Context(), "go", "list", "-f", `{{.ImportPath}} {{join .Imports " "}}`, root+"...").Output()
	if err != nil {
		t.Fatal(err)
	}
	place := func(path string) (folder string, floor int) {
		folder, _, _ = strings.Cut(path, "/")
		return folder, slices.IndexFunc(floors, func(folders []string) bool { return slices.Contains(folders, folder) })
	}
	absent, unused := slices.Concat(floors...), slices.Clone(sideways)
	for line := range strings.Lines(string(output)) {
		paths := strings.Fields(line)
		from, inside := strings.CutPrefix(paths[0], root)
		if !inside {
			continue
		}
		folder, floor := place(from)
		if floor < 0 {
			t.Errorf("%s has no floor: give it one here and in docs/architecture.md", from)
			continue
		}
		absent = slices.DeleteFunc(absent, func(name string) bool { return name == folder })
		for _, path := range paths[1:] {
			to, inside := strings.CutPrefix(path, root)
			other, otherFloor := place(to)
			if at := slices.Index(unused, [2]string{from, to}); at >= 0 && otherFloor == floor {
				unused = slices.Delete(unused, at, at+1)
			} else if inside && other != folder && otherFloor >= floor {
				t.Errorf("%s, on floor %d, imports %s, on floor %d", from, floor, to, otherFloor)
			}
		}
	}
	if len(absent)+len(unused) > 0 {
		t.Errorf("listed here but not found: the folders %v and the imports %v", absent, unused)
	}
}

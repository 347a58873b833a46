package cli

import (
	"errors"
	"io/fs"
	"maps"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"edgewise/app/internal/project"
)

// study is a working folder with ties.csv, people.csv, and the folder that each
// command of the first release made, under the command's name.
type study struct{ *testing.T }

func newStudy(t *testing.T) study {
	s, dir := study{t}, t.TempDir()
	s.must(os.CopyFS(dir, os.DirFS("testdata/released")))
	t.Chdir(dir)
	return s
}

func (s study) must(errs ...error) {
	s.Helper()
	if err := errors.Join(errs...); err != nil {
		s.Fatal(err)
	}
}

func (s study) write(path, text string) {
	s.Helper()
	s.must(os.MkdirAll(filepath.Dir(path), 0o777), os.WriteFile(path, []byte(text), 0o666))
}

func (s study) files() map[string]string {
	all := map[string]string{}
	s.must(filepath.WalkDir(".", func(path string, _ fs.DirEntry, err error) error {
		text, _ := os.ReadFile(path) // a folder has none
		all[filepath.ToSlash(path)] = string(text)
		return err
	}))
	return all
}

func (s study) runs(line string) {
	s.Helper()
	if code, _, stderr := edgewiseCLI(s, strings.Fields(line)...); code != 0 {
		s.Errorf("%s: exit %d: %s", line, code, stderr)
	}
}

// refuses wants an error that says so, and every file as it was.
func (s study) refuses(line, says string) {
	s.Helper()
	before := s.files()
	code, _, stderr := edgewiseCLI(s, strings.Fields(line)...)
	if same := maps.Equal(before, s.files()); code == 0 || !strings.Contains(stderr, filepath.FromSlash(says)) || !same {
		s.Errorf("%s: exit %d, the files are the same: %v, and it said %s", line, code, same, stderr)
	}
}

var folderCommands = map[string]string{
	"fit": "fit ties.csv --trials 6", "compare": "compare ties.csv --trials 6 --restarts 1",
	"convert": "convert ties.csv --trials 6", "simulate": "simulate --size 13",
}

func TestEveryCommandRerunsIntoItsOwnFolder(t *testing.T) {
	s := newStudy(t)
	for dir, command := range folderCommands {
		s.write(dir+"/notes.txt", "mine")
		before := s.files()
		for range 2 { // over the first release's files, and then over today's
			s.runs(command + " --out " + dir)
		}
		if after := s.files(); len(after) != len(before) || maps.Equal(before, after) || after[dir+"/notes.txt"] != "mine" {
			t.Errorf("%s changed nothing, or more than its own files", command)
		}
	}
	s.must(os.Remove("fit/summary.json"), os.Remove("fit/edges.csv"))
	s.runs(folderCommands["fit"] + " --out fit")
	for range 2 {
		for _, line := range []string{
			"fit ties.csv --trials 5 --out .", "figure fit --out fit/a.svg", "report fit --out a.html", "export fit --out fit/ties.csv",
			"export fit --out convert/edges.csv", "export fit --what nodes --out compare/nodes.csv", "export fit --out compare/edges.csv",
		} {
			s.runs(line)
		}
	}
}

func TestAUsersFileIsReplacedOnlyByForce(t *testing.T) {
	s := newStudy(t)
	released := s.files()
	for path, text := range released {
		dir, name, _ := strings.Cut(path, "/")
		if text == "" || name == "" {
			continue
		}
		s.write(path, "id,weight\na,1\n")
		s.refuses(folderCommands[dir]+" --out "+dir, path+", which is not an earlier output")
		s.write(path, text)
	}
	// These look like ours, but nothing beside them does.
	s.write("own/nodes.csv", released["fit/nodes.csv"])
	s.refuses(folderCommands["fit"]+" --out own", "--force")
	s.write("own/observations.csv", released["convert/observations.csv"])
	s.refuses(folderCommands["convert"]+" --out own", "--force")
	s.refuses("simulate --example survey --out own", "--force")
	s.runs("simulate --example survey --out own --force")

	s.refuses(folderCommands["fit"]+" --out convert", "convert/nodes.csv")
	s.refuses(folderCommands["convert"]+" --out fit", "fit/nodes.csv")
	for _, path := range []string{"compare/best/edges.csv", "compare/comparison.csv", "convert/nodes.csv"} {
		s.refuses("export fit --out "+path, "--force")
		s.runs("export fit --force --out " + path)
	}

	p, err := project.Load("fit/project.edgewise")
	s.must(err)
	p.Runs = append(p.Runs, p.Runs[0])
	s.must(p.Save("fit/project.edgewise"))
	s.refuses(folderCommands["fit"]+" --out fit", "fit/project.edgewise")
	s.runs(folderCommands["fit"] + " --out fit --force")
}

func TestNothingReplacesAnInput(t *testing.T) {
	s := newStudy(t)
	s.write("own/edges.csv", s.files()["ties.csv"])
	s.write("own/nodes.csv", s.files()["people.csv"])
	s.must(os.Mkdir("hard", 0o777), os.Link("ties.csv", "hard/edges.csv"), os.Link("people.csv", "people.svg"), os.Link("fit/project.edgewise", "fit.html"))
	if err := errors.Join(os.Symlink("own", "alias"), os.Mkdir("soft", 0o777), os.Symlink("../ties.csv", "soft/summary.json")); err != nil {
		t.Skip(err)
	}
	for _, line := range []string{
		"fit own/edges.csv --out own", "fit own/edges.csv --out alias/", "fit alias/edges.csv --out gone/../own", "fit ties.csv --out hard", "fit ties.csv --out soft",
		"fit ties.csv --nodes own/nodes.csv --out own", "fit ties.csv --effort-matrix own/edges.csv --out own",
		"fit ties.csv --attendance own/nodes.csv --out own", "fit ties.csv --mode-names own/nodes.csv --out own",
		"fit fit/edges.csv --out fit", "fit convert --out convert", "fit convert/observations.csv --out convert",
		"convert simulate --out simulate", "compare ties.csv --nodes compare/best/nodes.csv --out compare",
		"export fit --out fit/nodes.csv", "export fit/project.edgewise --out fit/edges.csv", "export fit --out ties.csv", "export fit --out hard/edges.csv",
	} {
		s.refuses(line+" --force", "input")
	}
	for _, line := range []string{"figure fit --out people.svg", "figure compare/best --with fit --out people.svg", "report fit --out fit.html"} {
		s.refuses(line, "input")
	}
}

func TestAProjectsSourcesAreSparedFromAnyFolder(t *testing.T) {
	s := newStudy(t)
	s.write("data/field.csv", s.files()["ties.csv"])
	t.Chdir("data")
	s.runs("fit field.csv --trials 5 --out ../new")
	s.refuses("export ../fit --out ../ties.csv", "input") // the first release recorded "ties.csv"
	t.Chdir("..")
	s.refuses("export new --out data/field.csv", "input")
	for range 2 {
		s.runs("export new --out field.csv")
	}
	s.runs("fit convert --out plain")
	s.must(os.CopyFS("copy/new", os.DirFS("new")), os.CopyFS("copy/data", os.DirFS("data")))
	s.refuses("export copy/new --out copy/data/field.csv", "input")
	s.must(os.Rename("convert", "copy/convert"), os.Rename("plain", "copy/plain"))
	s.refuses("export copy/plain --force --out copy/convert/observations.csv", "input")
}

func TestTheOutputIsCheckedBeforeAnythingIsRead(t *testing.T) {
	s := newStudy(t)
	s.write("taken/nodes.csv/file", "")
	s.write("own/nodes.csv", "mine")
	for _, command := range []string{"fit absent.csv", "convert absent.csv", "simulate --network absent"} {
		s.refuses(command+" --out ties.csv", "it is a file")
		s.refuses(command+" --out ties.csv/below", "it is a file")
		s.refuses(command+" --force --out taken", "a folder or a device")
		s.refuses(command+" --out own", "--force")
	}
	s.write("flat/best", "mine")
	s.refuses("compare absent.csv --out flat", "it is a file")
	s.refuses("figure absent --out gone/a.svg", "check that the folder exists")
	if s.must(os.Mkdir("locked", 0o555)); os.WriteFile("locked/a", nil, 0o666) != nil { // root may write anywhere
		s.refuses("fit absent.csv --out locked/below", "may be written to")
	}
}

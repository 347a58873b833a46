package internal_test

import (
	"go/scanner"
	"go/token"
	"io/fs"
	"os"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
	"testing"

	"edgewise/plugins"
)

// eachString visits the string literals of the programs' source under a folder.
func eachString(t *testing.T, folder string, skip []string, visit func(path, text string)) {
	err := filepath.WalkDir(folder, func(path string, entry fs.DirEntry, err error) error {
		if err == nil && entry.IsDir() && slices.Contains(skip, entry.Name()) {
			return fs.SkipDir
		}
		if err != nil || filepath.Ext(path) != ".go" || strings.HasSuffix(path, "_test.go") {
			return err
		}
		source, err := os.ReadFile(path)
		var s scanner.Scanner
		s.Init(token.NewFileSet().AddFile(path, -1, len(source)), source, nil, 0)
		for _, kind, text := s.Scan(); kind != token.EOF; _, kind, text = s.Scan() {
			if kind == token.STRING {
				visit(filepath.ToSlash(path), text[1:len(text)-1])
			}
		}
		return err
	})
	if err != nil {
		t.Fatal(err)
	}
}

// The examples, the benchmark and the tests' runs name their models, as data.
func TestTheAppAndTheEngineNameNoModelAndNoParameter(t *testing.T) {
	// In these files, "reports" and the like are words for how data are read.
	homonyms, reading := []string{"counts", "reports", "reporter"}, regexp.MustCompile(`/dataset/|/importer/|/(importflags|obstacle|engine)\.go$`)
	// In these, "strength" is that of a pair or a node, under any graded model.
	strengths := regexp.MustCompile(`/(result/ties|workspace/pairs|netstat/(netstat|mixing)|analysis/statistics|wording/trait|effectview/traits|gallery/ranked)\.go$`)
	var patterns []string
	for _, model := range plugins.All() {
		d := model.Describe()
		names := []string{d.Name}
		for _, p := range d.Parameters {
			names = append(names, p.Name)
		}
		for _, name := range names {
			if patterns = append(patterns, `--(network|data|fix) `+name+`\b`); len(name) > 1 {
				patterns = append(patterns, `^`+name+`$`, `\b`+name+`[=\[]`)
			}
			if strings.ContainsAny(name, "-_") {
				patterns = append(patterns, name)
			}
		}
	}
	named := regexp.MustCompile(strings.Join(patterns, "|"))
	for _, folder := range []string{"..", "../../engine"} {
		eachString(t, folder, []string{"examples", "bench", "runtest", "testdata"}, func(path, text string) {
			column := text == "strength" && strengths.MatchString(path)
			if named.MatchString(text) && !column && (!reading.MatchString(path) || !slices.Contains(homonyms, text)) {
				t.Errorf("%s names %s", path, named.FindString(text))
			}
		})
	}
}

func TestWhatBothFrontEndsShowNamesNoFlag(t *testing.T) {
	flag := regexp.MustCompile(`(^|[ (])--[a-z]|edgewise-cli`)
	for _, folder := range []string{"../../engine", "../../plugins", "analysis", "host", "wording", "figure", "workspace"} {
		eachString(t, folder, nil, func(path, text string) {
			if flag.MatchString(text) {
				t.Errorf("%s names a flag in %q", path, text)
			}
		})
	}
}

package cli

import (
	"cmp"
	"fmt"
	"os"
	"path/filepath"
	"strconv"
	"strings"

	"github.com/spf13/cobra"

	"edgewise/app/internal/export"
	"edgewise/app/internal/export/resultdir"
	"edgewise/app/internal/figure"
	"edgewise/app/internal/figure/gallery"
	"edgewise/app/internal/project"
	"edgewise/app/internal/safefile"
)

// savedRun picks a run from a results folder or a project file.
type savedRun struct{ name string }

func (f *savedRun) addTo(cmd *cobra.Command) {
	cmd.Flags().StringVar(&f.name, "run", "", "`NAME` or number of the run, in a project with several")
}

// load returns the project, with the chosen run as its current one. It refuses
// an output that cannot be written, or that would replace what the project is made of.
func (f *savedRun) load(path, out string) (*project.Project, error) {
	if err := cmp.Or(resultdir.Recover(path), safefile.CheckFile(out, nil)); err != nil {
		return nil, err
	}
	if info, err := os.Stat(path); err == nil && info.IsDir() {
		dir := path
		path = filepath.Join(dir, project.FileName)
		if _, err := os.Stat(path); os.IsNotExist(err) {
			return nil, fmt.Errorf("%s holds no %s; name a folder that \"edgewise-cli fit\" wrote, or a project file", dir, project.FileName)
		}
	}
	p, err := project.Load(path)
	switch {
	case err != nil:
		return nil, err
	case len(p.Runs) == 0 && p.Parts == nil:
		return nil, fmt.Errorf("%s holds no run; open it in Edgewise and run an analysis first", path)
	case f.name != "":
		p.Current, err = findRun(p, f.name)
	}
	return p, cmp.Or(err, withRemedy(safefile.Spare(out, resultdir.Inputs(p, path))))
}

// checkHolds refuses to take from a project what it lacks: a comparison of parts, or else a run.
func checkHolds(p *project.Project, path string, parts bool) error {
	switch {
	case parts && p.Parts == nil:
		return fmt.Errorf("%s holds no parts; fit the study with --by or --period first", path)
	case !parts && p.Result() == nil:
		return fmt.Errorf("%s holds a comparison of parts, and no run of the whole study; name the folder of one part", path)
	}
	return nil
}

func findRun(p *project.Project, name string) (int, error) {
	var names []string
	for i, run := range p.Runs {
		if run.Name == name {
			return i, nil
		}
		names = append(names, fmt.Sprintf("%d %q", i+1, run.Name))
	}
	if number, err := strconv.Atoi(name); err == nil && number >= 1 && number <= len(p.Runs) {
		return number - 1, nil
	}
	return 0, usagef("there is no run %q; there are %s", name, strings.Join(names, ", "))
}

// addOther gives a request its second run: from a path, by its name in the
// project or, if with is empty, the project's next run.
func addOther(r *gallery.Request, p *project.Project, with, out string) error {
	other := *p
	if _, err := os.Stat(with); err == nil {
		loaded, err := new(savedRun).load(with, out)
		if err != nil {
			return err
		}
		if other = *loaded; other.Result() == nil {
			return checkHolds(loaded, with, false)
		}
	} else if with != "" {
		if other.Current, err = findRun(p, with); err != nil {
			return usagef("--with names no folder or file, and %v", err)
		}
	} else if other.Current = (p.Current + 1) % len(p.Runs); len(p.Runs) == 1 {
		return usagef("--kind compare needs a second run; name its results folder with --with")
	}
	r.Other = figure.NewGraph(other.Data, other.Result())
	r.Name, r.OtherName = p.Runs[p.Current].Name, other.Runs[other.Current].Name
	if r.Name == r.OtherName {
		r.Name, r.OtherName = project.NameRun(other.Runs, p.Result()), project.NameRun(p.Runs, other.Result())
	}
	return nil
}

// outputFormat checks --out before any work is done.
func outputFormat(path string, allowed []string) (string, error) {
	if path == "" {
		return "", usagef("name the file to write with --out")
	}
	format, err := export.Format(path, allowed)
	if err != nil {
		return "", usageError{err}
	}
	return format, nil
}

// wrote prints the warnings about a file, and then a line on standard output.
func wrote(cmd *cobra.Command, warnings []string, format string, args ...any) error {
	for _, message := range warnings {
		warn(cmd, message)
	}
	_, err := fmt.Fprintf(cmd.OutOrStdout(), format+"\n", args...)
	return err
}

package resultdir

import (
	"os"
	"path/filepath"
	"strings"

	"edgewise/app/internal/importer"
	"edgewise/app/internal/project"
)

// Inputs lists what nothing made from a project may replace: its [Sources], its
// file, and the rest of the results folder that holds it. The path is empty for
// a project that was never saved.
func Inputs(p *project.Project, path string) []string {
	inputs := append(Sources(p, path), path)
	linked, _ := filepath.EvalSymlinks(path) // empty if the file is gone
	for _, path := range []string{path, linked} {
		dir, name := filepath.Split(path)
		if _, err := os.Stat(filepath.Join(dir, summaryFile)); err == nil && name == project.FileName {
			inputs = append(inputs, Results.Paths(dir)...)
		} else if p.Parts != nil && name == project.FileName {
			inputs = append(inputs, Parts(p.Compared()).Paths(dir)...)
		}
	}
	return inputs
}

// Sources lists the files that the project at a path was imported from.
//
// A recorded path may start from a working folder that is not known, or the study
// may have been moved or copied. So a file also counts if the end of that path
// leads to it from the working folder or from one around the project, unless it
// is a table of results, or the original is still there and has another size.
func Sources(p *project.Project, path string) (sources []string) {
	if p.Import == nil {
		return nil
	}
	folders := []string{"."}
	if dir, err := filepath.Abs(path); err == nil && path != "" {
		for dir != filepath.Dir(dir) {
			dir = filepath.Dir(dir)
			folders = append(folders, dir)
		}
	}
	for _, recorded := range p.Import.Used.Inputs() {
		var original os.FileInfo
		if filepath.IsAbs(recorded) {
			sources = append(sources, recorded)
			original, _ = os.Stat(recorded) // nil if it is gone
		}
		for _, place := range places(recorded, folders) {
			info, err := os.Stat(place)
			if err == nil && (original == nil || original.Size() == info.Size()) && (!info.Mode().IsRegular() || !isEdges(place) && !isNodes(place)) {
				sources = append(sources, importer.Options{Files: []string{place}, Nodes: importer.None}.Inputs()...)
			}
		}
	}
	return sources
}

// places joins each folder to each end of a path, which may be another system's.
func places(path string, folders []string) (all []string) {
	parts := strings.FieldsFunc(path, func(r rune) bool { return r == '/' || r == '\\' })
	for i := range parts {
		for _, folder := range folders {
			all = append(all, filepath.Join(folder, filepath.Join(parts[i:]...)))
		}
	}
	return all
}

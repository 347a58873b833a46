package resultdir

import (
	"archive/zip"
	"encoding/json"
	"io"
	"path/filepath"
	"slices"

	"edgewise/app/internal/dataset"
	"edgewise/app/internal/project"
	"edgewise/app/internal/safefile"
)

const (
	edgesFile      = "edges.csv"
	nodesFile      = "nodes.csv"
	summaryFile    = "summary.json"
	rankingFile    = "comparison.csv"
	comparisonFile = "comparison.json"
)

// No file lists a folder's contents, so each is known by what every release has written in it.
var (
	isEdges = safefile.Begins(`source,target,probability,seen,trials[,\r\n]`)
	isNodes = safefile.Begins(`node,([^\n]*,)?expected_degree[,\r\n]`)

	// Results is the folder of [Files].
	Results = safefile.Folder{
		{Name: edgesFile, Ours: isEdges},
		{Name: nodesFile, Ours: isNodes, Common: true},
		{Name: summaryFile, Ours: safefile.Begins(`(?s)\{\s*"format": ?1,.*"pairs_seen":.*"starts_agreed":`)},
		{Name: project.FileName, Ours: untouched(1)},
	}
	// Comparison is the folder of [ComparisonFiles].
	Comparison = slices.Concat(safefile.Folder{
		{Name: rankingFile, Ours: safefile.Begins(`rank,network,data,held_out,held_out_se,`)},
		{Name: comparisonFile, Ours: safefile.Begins(`(?s)\{\s*"format": ?1,.*"verdict":`)},
	}, Results.Under(BestFolder))
)

// untouched reports whether a project is as the command line wrote it: with one run, or with none and parts. One that
// was saved from the window has more runs or a picture, which are the user's work.
// It reads only the document, however large the data are.
func untouched(runs int) func(path string) bool {
	return func(path string) bool { return holdsOnly(path, runs) }
}

func holdsOnly(path string, runs int) bool {
	z, err := zip.OpenReader(path)
	if err != nil {
		return false
	}
	defer func() { _ = z.Close() }() // only read
	f, err := z.Open("project.json")
	if err != nil {
		return false
	}
	defer func() { _ = f.Close() }() // only read
	var document struct {
		Content struct {
			Runs  []struct{}
			Parts *struct{}
			View  struct{ Layout *struct{} }
		}
	}
	err = json.NewDecoder(io.LimitReader(f, 64<<20)).Decode(&document)
	return err == nil && len(document.Content.Runs) == runs && (document.Content.Parts != nil) == (runs == 0) && document.Content.View.Layout == nil
}

// Recover is [safefile.Recover] for a path that is about to be read: a folder,
// which may be the winner's in a comparison, or a file in one.
func Recover(path string) error {
	if name := filepath.Base(path); name == project.FileName || name == dataset.ObservationsFile {
		path = filepath.Dir(path)
	}
	if whole, err := filepath.Abs(path); err == nil && filepath.Base(whole) == BestFolder {
		if err := safefile.Recover(filepath.Dir(whole)); err != nil {
			return err
		}
	}
	return safefile.Recover(path)
}

package resultdir

import (
	"bytes"
	"encoding/csv"
	"io"
	"math"
	"os"
	"path/filepath"
	"slices"

	"edgewise/app/internal/csvtext"
	"edgewise/app/internal/project"
	"edgewise/app/internal/result"
	"edgewise/app/internal/safefile"
)

// PartsTable is a table of a comparison of parts. Columns may be added, but none may change or go.
type PartsTable struct {
	Name, Title, Summary string
	header               string
	rows                 func(p *result.Parts, add func(texts []string, numbers ...float64))
}

// PartsTables lists them. Each is written to its name and ".csv".
var PartsTables = []PartsTable{
	{"differences", "Differences between the parts", "Each statistic’s difference between every two parts, as the second less the first, with its 95% interval.",
		"first,second,quantity,difference,low,high", differenceRows},
	{"parts", "Statistics of each part", "Each part’s size, and its statistics with their 95% intervals.",
		"part,folder,failure,quantity,value,low,high", partRows},
	{"similarity", "How alike the parts are", "How alike two parts’ networks are, allowing for errors and in the raw data, and how many ties were kept, formed and ended.",
		"first,second,measure,similarity,low,high,raw,nodes,pairs,kept,formed,ended", similarityRows},
	{"changes", "Ties that formed or ended", "The pairs whose tie may have formed or ended from one part to another, with the chance of each.",
		"first,second,source,target,formed,ended", changeRows},
}

// Write writes the table as CSV.
func (t PartsTable) Write(w io.Writer, p *result.Parts) error {
	text := []byte(t.header + "\n")
	t.rows(p, func(texts []string, numbers ...float64) {
		for _, cell := range texts {
			text = append(csvtext.AppendField(text, cell), ',')
		}
		text = text[:len(text)-1]
		for _, x := range numbers {
			text = appendNumber(text, x)
		}
		text = append(text, '\n')
	})
	_, err := w.Write(text)
	return err
}

func withEnds(value float64, ends *result.Interval) []float64 {
	if ends == nil {
		return []float64{value, math.NaN(), math.NaN()}
	}
	return []float64{value, ends[0], ends[1]}
}

func differenceRows(p *result.Parts, add func([]string, ...float64)) {
	for _, m := range p.Statistics() {
		for _, d := range p.Differences(m.Name) {
			add([]string{p.All[d.First].Name, p.All[d.Second].Name, m.Name}, withEnds(d.Value, d.Interval)...)
		}
	}
}

func partRows(p *result.Parts, add func([]string, ...float64)) {
	for i, folder := range partFolders(p) {
		part := p.All[i]
		if part.Result == nil {
			add([]string{part.Name, "", part.Failure, ""}, withEnds(math.NaN(), nil)...)
			continue
		}
		sizes := []result.Metric{{Name: "nodes", Mean: float64(len(part.Data.Nodes))}, {Name: "pairs_seen", Mean: float64(part.Data.PairsSeen())}}
		for _, m := range append(sizes, part.Result.Metrics...) {
			add([]string{part.Name, folder, "", m.Name}, withEnds(m.Mean, m.Interval)...)
		}
	}
}

func similarityRows(p *result.Parts, add func([]string, ...float64)) {
	for _, c := range p.Contrasts {
		if t, first := c.Turnover, p.All[c.First]; t != nil {
			measure := map[bool]string{false: "jaccard", true: "correlation"}[first.Result.Network.Graded]
			add([]string{first.Name, p.All[c.Second].Name, measure}, t.Similarity, t.Interval[0], t.Interval[1], t.Raw, float64(c.Common), t.Pairs, t.Kept, t.Formed, t.Ended)
		}
	}
}

func changeRows(p *result.Parts, add func([]string, ...float64)) {
	for _, c := range p.Contrasts {
		for i := 0; c.Turnover != nil && i < len(c.Turnover.Changes); i++ {
			change, first := c.Turnover.Changes[i], p.All[c.First]
			add([]string{first.Name, p.All[c.Second].Name, first.Data.Nodes[change.Source], first.Data.Nodes[change.Target]}, change.Formed, change.Ended)
		}
	}
}

// partFolders names the results folder of each part.
func partFolders(p *result.Parts) []string {
	var names []string
	for _, part := range p.All {
		names = append(names, part.Name)
	}
	taken := []string{project.FileName}
	for _, name := range []string{"differences", "parts", "similarity", "changes"} { // PartsTables would be a cycle
		taken = append(taken, name+".csv")
	}
	return safefile.Names(names, taken)
}

// Parts is the folder of [PartsFiles]. With nil parts it lacks their own folders.
func Parts(p *result.Parts) (folder safefile.Folder) {
	for _, t := range PartsTables {
		folder = append(folder, safefile.Member{Name: t.Name + ".csv", Ours: safefile.Begins(t.header + `[,\r\n]`)})
	}
	folder = append(folder, safefile.Member{Name: project.FileName, Ours: untouched(0)})
	if p != nil {
		for _, name := range partFolders(p) {
			folder = slices.Concat(folder, Results.Under(name))
		}
	}
	return folder
}

// ListedParts returns the results folders that the table of parts in dir names, and that are there.
func ListedParts(dir string) (folders []string) {
	text, _ := os.ReadFile(filepath.Join(dir, "parts.csv"))   // without it there are none
	rows, _ := csv.NewReader(bytes.NewReader(text)).ReadAll() // nor if it is no table
	for _, row := range rows[min(1, len(rows)):] {
		if len(row) < 2 || rows[0][1] != "folder" || safefile.Names(row[1:2], nil)[0] != row[1] {
			continue
		}
		if info, err := os.Lstat(filepath.Join(dir, row[1])); err == nil && info.IsDir() {
			folders = append(folders, filepath.Join(dir, row[1]))
		}
	}
	return slices.Compact(folders)
}

// PartsFiles returns the tables of a project's parts, the project, and a results folder for each part that was fitted.
func PartsFiles(p *project.Project) (files []safefile.File) {
	for _, t := range PartsTables {
		files = append(files, safefile.File{Name: t.Name + ".csv", Fill: func(w io.Writer) error { return t.Write(w, p.Compared()) }})
	}
	files = append(files, safefile.File{Name: project.FileName, Fill: p.Write})
	for i, folder := range partFolders(p.Compared()) {
		if p.Parts.All[i].Result == nil {
			continue
		}
		for _, file := range Files(p.Parts.Project(i)) {
			files = append(files, safefile.File{Name: filepath.Join(folder, file.Name), Fill: file.Fill})
		}
	}
	return files
}

package report

import (
	"maps"
	"path/filepath"
	"regexp"
	"slices"
	"strconv"
	"strings"

	"edgewise/app/internal/analysis"
	"edgewise/app/internal/dataset"
	"edgewise/app/internal/importer"
	"edgewise/app/internal/result"
)

func reproduce(w *writer) []section {
	fit := append(modelArguments(w.ds, w.res), "--out", "results")
	if read := w.Project.Import; read != nil && len(read.Chosen.Files) > 0 {
		options := shortened(read.Chosen)
		return []section{{"Reproduce this run", []block{
			{Text: "Run this in the folder that holds " + options.Files[0] + ". With the same versions it gives the same numbers."},
			{Code: commandLine(slices.Concat([]string{"fit"}, options.Files, options.Arguments(), fit))},
		}}}
	}
	return []section{{"Reproduce this run", []block{
		{Text: "These data came from no file. Write them out from the saved project, unpack data.zip into a folder named data, and fit that. " +
			"With the same versions it gives the same numbers."},
		{Code: "edgewise-cli export PROJECT --what data --out data.zip\n" + commandLine(slices.Concat([]string{"fit", "data"}, fit))},
	}}}
}

// shortened gives each path from the folder of the first file, so that a report
// that is passed on holds nothing of its writer's own folders.
func shortened(o importer.Options) importer.Options {
	if len(o.Files) == 0 {
		return o
	}
	folder := filepath.Dir(o.Files[0])
	o.Files, o.Pairs = slices.Clone(o.Files), slices.Clone(o.Pairs)
	paths := []*string{&o.Nodes, &o.EffortMatrix, &o.Attendance, &o.ModeNames}
	for i := range o.Pairs {
		paths = append(paths, &o.Pairs[i])
	}
	for i := range o.Files {
		paths = append(paths, &o.Files[i])
	}
	for i, path := range paths {
		// Any but a data file may instead be the name of a sheet.
		if short, err := filepath.Rel(folder, *path); err == nil && (i >= len(paths)-len(o.Files) || filepath.Ext(*path) != "" || filepath.IsAbs(*path)) {
			if *path = filepath.ToSlash(short); strings.HasPrefix(short, "-") {
				*path = "./" + *path
			}
		}
	}
	return o
}

// modelArguments returns the flags of "fit" that give a result again.
func modelArguments(ds *dataset.Dataset, res *result.Result) []string {
	s, usual := res.Settings, analysis.Defaults()
	args := []string{"--network", s.Network, "--data", s.Data}
	add := func(wanted bool, words ...string) {
		if wanted {
			args = append(args, words...)
		}
	}
	exact := func(v float64) string { return strconv.FormatFloat(v, 'g', -1, 64) }
	add(s.Groups != "", "--groups", s.Groups)
	add(s.Communities != "", "--communities", s.Communities)
	for _, term := range s.Effects {
		add(true, "--effect", term)
	}
	for _, name := range slices.Sorted(maps.Keys(s.Options)) {
		add(true, "--set", name+"="+s.Options[name])
	}
	for _, name := range slices.Sorted(maps.Keys(s.Fixed)) {
		add(true, "--fix", name+"="+exact(s.Fixed[name]))
	}
	add(true, "--priors", s.Priors, "--seed", strconv.FormatUint(s.Seed, 10))
	add(s.Restarts > 0, "--restarts", strconv.Itoa(s.Restarts))
	add(s.Tolerance != usual.Tolerance, "--tolerance", exact(s.Tolerance))
	add(s.MaxIterations != usual.MaxIterations, "--max-iterations", strconv.Itoa(s.MaxIterations))

	var statistics []string
	samples := 0
	for _, statistic := range analysis.Statistics {
		at := slices.IndexFunc(res.Metrics, func(m result.Metric) bool { return m.Name == statistic.Name && m.Samples > 0 })
		if at >= 0 {
			samples = res.Metrics[at].Samples
		}
		if at >= 0 || slices.ContainsFunc(res.NodeValues(), func(q result.Quantity) bool { return q.Name == statistic.Name && q.Model == "" }) {
			statistics = append(statistics, statistic.Name)
		}
	}
	for _, m := range res.Metrics {
		if column, ok := result.AttributeOf(m.Name); ok {
			add(true, "--assortativity", column)
			samples = m.Samples
		}
	}
	for _, t := range res.Traits {
		add(true, "--trait", t.Name())
		samples = t.Samples
	}
	add(statistics != nil, "--statistics", strings.Join(statistics, ","))
	add(samples > 0 && samples != analysis.DefaultSamples, "--samples", strconv.Itoa(samples))
	add(res.Trust.Replicates > 0, "--bootstrap", strconv.Itoa(res.Trust.Replicates))
	add(analysis.CheckedOnRequest(ds, res), "--check")
	add(analysis.ListsAllPairs(ds, res), "--all-pairs")
	return args
}

var (
	bare = regexp.MustCompile(`^[\pL\pN_./:=+-][\pL\pN_./:=+,-]*$`)
	// special holds what some shell still acts on between double quotes.
	special = "\"$`\\!%\n"
)

// commandLine quotes with double quotes where it can, as every common shell takes them.
func commandLine(args []string) string {
	words := []string{"edgewise-cli"}
	for _, arg := range args {
		switch {
		case bare.MatchString(arg):
			words = append(words, arg)
		case !strings.ContainsAny(arg, special):
			words = append(words, `"`+arg+`"`)
		default:
			words = append(words, "'"+strings.ReplaceAll(arg, "'", `'\''`)+"'")
		}
	}
	return strings.Join(words, " ")
}

package importer

import (
	"fmt"
	"maps"
	"math/rand/v2"
	"slices"
	"strconv"
	"strings"
	"testing"

	"edgewise/app/internal/dataset"
)

// notebook is a study as its author has it, before it is saved in some shape, and where they would edit it by hand.
type notebook struct {
	names   []string
	heading string
	team    map[string]string
	entries []entry
}

// entry names some nodes. An empty name was struck out.
type entry struct {
	day, hour int
	site      string
	names     []string
}

func isPlant(name string) bool { return name[0] == 'P' }

func newNotebook(rng *rand.Rand, most int, twoMode bool) *notebook {
	b := &notebook{heading: "team", team: map[string]string{}}
	for i := range 14 {
		name := fmt.Sprintf("%c%c%d", "PQ"[i%2], 'a'+i, i)
		b.names, b.team[name] = append(b.names, name), []string{"red", "red", "red", "blue", "green"}[i%5]
	}
	for i := range 90 {
		e := entry{day: 1 + rng.IntN(9), hour: rng.IntN(24), site: []string{"wood", "wood", "lake"}[rng.IntN(3)]}
		for _, k := range rng.Perm(14 - i%4)[:2+rng.IntN(most-1)] {
			e.names = append(e.names, b.names[k])
		}
		if twoMode {
			e.names = []string{b.names[2*rng.IntN(7)], b.names[1+2*rng.IntN(7)]}
		}
		b.entries = append(b.entries, e)
	}
	return b
}

func (b *notebook) replace(old, name string) {
	for _, e := range b.entries {
		for i := range e.names {
			if e.names[i] == old {
				e.names[i] = name
			}
		}
	}
	if at := slices.Index(b.names, old); name == "" || slices.Contains(b.names, name) {
		b.names = slices.Delete(b.names, at, at+1)
	} else {
		b.names[at], b.team[name] = name, b.team[old]
	}
}

// editAtRandom changes the notebook, and returns the edit that should do the same.
func (b *notebook) editAtRandom(rng *rand.Rand, rows bool, timesSeen func() map[string]float64) dataset.Edit {
	one, team := b.names[rng.IntN(len(b.names))], b.team[b.names[rng.IntN(len(b.names))]]
	strike := func(test func(string) bool) {
		for _, name := range slices.Clone(b.names) {
			if test(name) {
				b.replace(name, "")
			}
		}
	}
	switch kind := rng.IntN(11); {
	case kind == 0 && rows:
		b.entries = slices.DeleteFunc(b.entries, func(e entry) bool { return e.site != "wood" })
		return dataset.Edit{Kind: dataset.Where, Column: "place", Values: []string{"wood"}}
	case kind == 1 && rows:
		b.entries = slices.DeleteFunc(b.entries, func(e entry) bool { return e.day >= 4 && e.day <= 6 })
		return dataset.Edit{Kind: dataset.Where, Column: "date", Not: true, Values: []string{"2024-05-04..6 May 2024"}}
	case kind == 2:
		strike(func(name string) bool { return name == one })
		return dataset.Edit{Kind: dataset.Exclude, Values: []string{one}}
	case kind == 3 && team != "red":
		strike(func(name string) bool { return b.team[name] == team })
		return dataset.Edit{Kind: dataset.Where, Column: b.heading, Not: true, Values: []string{team}}
	case kind == 4:
		seen := timesSeen()
		least := int(slices.Sorted(maps.Values(seen))[1]) + 1
		strike(func(name string) bool { return seen[name] < float64(least) })
		return dataset.Edit{Kind: dataset.MinSeen, Least: least}
	case kind == 5:
		old := b.heading
		b.heading += "s"
		return dataset.Edit{Kind: dataset.RenameAttribute, Column: old, To: b.heading}
	case kind == 6:
		for name, own := range b.team {
			if own == team {
				b.team[name] = "red"
			}
		}
		return dataset.Edit{Kind: dataset.Recode, Column: b.heading, Values: []string{team}, To: "red"}
	case kind == 7:
		b.team[one] = "grey"
		return dataset.Edit{Kind: dataset.SetAttribute, Column: b.heading, Values: []string{one}, To: "grey"}
	}
	to := b.names[rng.IntN(len(b.names))]
	if to == one || isPlant(to) != isPlant(one) {
		to = one + "x"
	}
	b.replace(one, to)
	return dataset.Edit{Kind: dataset.Rename, Values: []string{one}, To: to}
}

// lines writes a row for each entry, or several.
func (b *notebook) lines(header string, row func(i int, when string, names []string) string) string {
	for i, e := range b.entries {
		header += "\n" + row(i, fmt.Sprintf("2024-05-0%d,%s", e.day, e.site), slices.DeleteFunc(slices.Clone(e.names), func(name string) bool { return name == "" }))
	}
	return header
}

func (b *notebook) count(x, y string) (n int) {
	for _, e := range b.entries {
		if x != y && e.names[0] == x && e.names[1] == y {
			n++
		}
	}
	return n
}

func matrixOf(rows, columns []string, cell func(i, j int) string) string {
	text := "id," + strings.Join(columns, ",")
	for i, name := range rows {
		text += "\n" + name
		for j := range columns {
			text += "," + cell(i, j)
		}
	}
	return text
}

func pairRow(_ int, when string, names []string) string {
	return when + "," + strings.Join(append(names, "", "")[:2], ",")
}

func (b *notebook) wholePairs(format string) (text string) {
	for _, e := range b.entries {
		if !slices.Contains(e.names, "") {
			text += fmt.Sprintf(format, e.names[0], e.names[1])
		}
	}
	return text
}

var shapesToEdit = []struct {
	name          string
	most          int
	rows, twoMode bool
	options       Options
	write         func(b *notebook) string
}{
	{"days", 2, true, false, Options{Named: named("ignore", "place")}, func(b *notebook) string { return b.lines("date,place,from,to", pairRow) }},
	{"days with both", 2, true, false, Options{Effort: BothPresent, Named: named("ignore", "place")}, func(b *notebook) string { return b.lines("date,place,from,to", pairRow) }},
	{"modes", 2, true, false, Options{Effort: ModeInUse, Named: named("mode", "place")}, func(b *notebook) string { return b.lines("date,place,from,to", pairRow) }},
	{"timed contacts", 2, true, false, Options{Window: "12h", Effort: EitherSeen, Named: named("time", "date", "ignore", "place")}, func(b *notebook) string {
		return b.lines("date,place,from,to", func(i int, when string, names []string) string {
			return pairRow(i, strings.Replace(when, ",", fmt.Sprintf(" %02d:30,", b.entries[i].hour), 1), names)
		})
	}},
	{"counts", 2, false, false, Options{Trials: trials(90), Repeats: Add}, func(b *notebook) string { return "from,to,count" + b.wholePairs("\n%s,%s,1") }},
	{"directed matrix", 2, false, false, Options{Trials: trials(90), Direction: Directed}, func(b *notebook) string {
		return matrixOf(b.names, b.names, func(i, j int) string { return strconv.Itoa(b.count(b.names[i], b.names[j])) })
	}},
	{"triangle", 2, false, false, Options{Trials: trials(90)}, func(b *notebook) string {
		return matrixOf(b.names, b.names, func(i, j int) string {
			if j > i {
				return ""
			}
			return strconv.Itoa(b.count(b.names[i], b.names[j]) + b.count(b.names[j], b.names[i]))
		})
	}},
	{"two-mode", 2, false, true, Options{Shape: TwoMode, Trials: trials(90)}, func(b *notebook) string {
		plants := slices.DeleteFunc(slices.Clone(b.names), func(name string) bool { return !isPlant(name) })
		insects := slices.DeleteFunc(slices.Clone(b.names), isPlant)
		return matrixOf(plants, insects, func(i, j int) string { return strconv.Itoa(b.count(plants[i], insects[j])) })
	}},
	{"nominations", 4, false, false, Options{Shape: Nominations}, func(b *notebook) string {
		text := "respondent,friend1,friend2,friend3"
		for _, e := range b.entries[:20] {
			if e.names[0] != "" {
				text += "\n" + strings.Join(append(slices.Clone(e.names), "", "")[:4], ",")
			}
		}
		return text
	}},
	{"flocks", 5, true, false, Options{Named: named("group", "flock", "member", "bird", "ignore", "place", "ignore", "date")}, func(b *notebook) string {
		return b.lines("flock,date,place,bird", func(i int, when string, names []string) string {
			return fmt.Sprintf("f%d,%s,", i, when) + strings.Join(names, fmt.Sprintf("\nf%d,%s,", i, when))
		})
	}},
	{"flocks by day in a table", 5, true, false, Options{Shape: Sightings, Named: named("occasion", "date", "ignore", "place")}, func(b *notebook) string {
		return b.lines("date,place,"+strings.Join(b.names, ","), func(_ int, when string, names []string) string {
			for _, name := range b.names {
				when += map[bool]string{false: ",0", true: ",1"}[slices.Contains(names, name)]
			}
			return when
		})
	}},
	{"graphml", 2, false, false, Options{Trials: trials(90), Repeats: Add}, func(b *notebook) string {
		return `<graphml><graph edgedefault="directed"><node id="` + strings.Join(b.names, `"/><node id="`) + `"/>` + b.wholePairs(`<edge source="%s" target="%s"/>`) + "</graph></graphml>"
	}},
}

func TestEditsEqualEditingTheFileByHand(t *testing.T) {
	t.Chdir(t.TempDir())
	for k, shape := range shapesToEdit {
		for seed := range uint64(12) {
			t.Run(fmt.Sprint(shape.name, seed), func(t *testing.T) {
				rng := rand.New(rand.NewPCG(seed, uint64(k)))
				b := newNotebook(rng, shape.most, shape.twoMode)
				saveAs := func(name string) Options {
					o, list := shape.options, "name,"+b.heading
					for _, node := range b.names {
						list += "\n" + node + "," + b.team[node]
					}
					o.Files, o.Nodes = []string{name}, name+" nodes"
					write(t, o.Nodes, list)
					write(t, name, shape.write(b))
					return o
				}
				mustRead := func(o Options) *Outcome {
					out, err := Read(t.Context(), o)
					if err != nil {
						t.Fatalf("%v, with %v", err, o.Edits)
					}
					return out
				}
				options := saveAs("original")
				for range 4 {
					options.Edits = append(options.Edits, b.editAtRandom(rng, shape.rows, func() map[string]float64 {
						ds, seen := mustRead(saveAs("by hand")).Dataset, map[string]float64{}
						for node, times := range ds.TimesSeen() {
							seen[ds.Nodes[node]] = times
						}
						return seen
					}))
				}
				out := mustRead(options)
				if d := difference(out.Dataset, mustRead(saveAs("by hand")).Dataset); d != "" {
					t.Errorf("%v: %s", options.Edits, d)
				}
				if err := out.Missed(0); err != nil || unaccounted(out.Report) != 0 {
					t.Errorf("%v: %v, with %d rows unaccounted for", options.Edits, err, unaccounted(out.Report))
				}
			})
		}
	}
}

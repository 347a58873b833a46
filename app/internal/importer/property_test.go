package importer

import (
	"fmt"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"edgewise/app/internal/dataset"
	"edgewise/app/internal/prose"
)

var awkwardNames = []string{
	"Ida", "Ann Lee", "Lee, Al", `5" nail`, "Zoë", "小明", "042", "42", "a;b", "x|y", "#go", "=1+1", "'=x", "-1.5", "O'Neil", "1e3", "TRUE", "%5", "Bombus sp. 1", "2024-05-01",
}

// drawn is a random set of sightings, and the truth about it by plain counting.
type drawn struct {
	names []string
	// seen[day][i][j] is symmetric.
	seen [][][]bool
}

func newStudy(rng *rand.Rand, names []string, days int, density float64) drawn {
	s := drawn{names: names}
	for range days {
		day := make([][]bool, len(names))
		for i := range day {
			day[i] = make([]bool, len(names))
			for j := range i {
				day[i][j] = rng.Float64() < density || i == 1
				day[j][i] = day[i][j]
			}
		}
		s.seen = append(s.seen, day)
	}
	return s
}

func (s drawn) tally(i, j int, effort Effort) (seen, trials float64) {
	for _, day := range s.seen {
		a, b := slices.Contains(day[i], true), slices.Contains(day[j], true)
		if day[i][j] {
			seen++
		}
		if effort == AllOccasions || a && b || effort == EitherSeen && (a || b) {
			trials++
		}
	}
	return seen, trials
}

func (s drawn) check(t *testing.T, ds *dataset.Dataset, effort Effort) {
	t.Helper()
	if got, want := slices.Sorted(slices.Values(ds.Nodes)), slices.Sorted(slices.Values(s.names)); !slices.Equal(got, want) {
		t.Fatalf("got the nodes %q, want %q", got, want)
	}
	for i, a := range s.names {
		for j, b := range s.names[:i] {
			record, _, _ := ds.Record(slices.Index(ds.Nodes, a), slices.Index(ds.Nodes, b))
			seen, trials := record.Total()
			if wantSeen, wantTrials := s.tally(i, j, effort); seen != wantSeen || trials != wantTrials {
				t.Fatalf("%s and %s: got %g of %g, want %g of %g", a, b, seen, trials, wantSeen, wantTrials)
			}
		}
	}
}

// save writes rows in a random one of the ways in which people save them.
func save(rng *rand.Rand, rows [][]string) (content string, lines int) {
	separator := []string{",", ";", "\t", "|"}[rng.IntN(4)]
	quoteAll, padded, numbered, margin := rng.IntN(3) == 0, rng.IntN(3) == 0, rng.IntN(3) == 0, rng.IntN(4) == 0
	var text []string
	if rng.IntN(3) == 0 {
		text = append(text, "Sightings in May", "")
	}
	for n, row := range rows {
		var cells []string
		if margin {
			cells = append(cells, "")
		}
		if numbered {
			cells = append(cells, strings.TrimPrefix(fmt.Sprint(n), "0"))
		}
		for _, cell := range row {
			if cell = guard(cell); quoteAll || strings.ContainsAny(cell, `"#%`+separator) {
				cell = `"` + strings.ReplaceAll(cell, `"`, `""`) + `"`
			}
			if padded {
				cell = " " + cell + "  "
			}
			cells = append(cells, cell)
		}
		if text = append(text, strings.Join(cells, separator)); rng.IntN(12) == 0 {
			text = append(text, []string{"", strings.Repeat(separator, len(cells)-1), "# checked"}[rng.IntN(3)])
		}
	}
	end := []string{"\n", "\r\n", "\r"}[rng.IntN(3)]
	content = strings.Join(text, end) + end
	if rng.IntN(2) == 0 {
		content = encoded([]string{"utf-8", "utf-16le", "utf-16be"}[rng.IntN(3)], "\ufeff"+content)
	}
	return content, len(text)
}

func TestAnyShapeSavedAnyWayGivesTheSameCounts(t *testing.T) {
	t.Chdir(t.TempDir())
	for seed := range uint64(300) {
		rng := rand.New(rand.NewPCG(seed, 4))
		names := slices.Clone(awkwardNames)
		rng.Shuffle(len(names), func(i, j int) { names[i], names[j] = names[j], names[i] })
		s := newStudy(rng, names[:4+rng.IntN(9)], 1+rng.IntN(5), 0.25)
		options, effort := Options{Files: []string{"data"}, Nodes: "nodes"}, AllOccasions
		roster := [][]string{{"Name", "Sex"}}
		for _, name := range s.names {
			roster = append(roster, []string{name, "f"})
		}
		var rows [][]string
		switch seed % 3 {
		case 0:
			rows, effort = [][]string{{"Date", "From", "To"}}, []Effort{AllOccasions, EitherSeen, BothPresent}[rng.IntN(3)]
			for d, day := range s.seen {
				for i, a := range s.names {
					for j, b := range s.names {
						if day[i][j] && (i < j || rng.IntN(2) == 0) {
							rows = append(rows, []string{fmt.Sprintf([]string{"2024-05-%d", "%d May 2024", "%d/05/24"}[rng.IntN(3)], 13+d), a, b})
						}
					}
				}
			}
			options.Effort = effort
		case 1:
			rows, options.Trials = [][]string{{"source", "target", "COUNT"}}, trials(float64(len(s.seen)))
			for i, a := range s.names {
				for j, b := range s.names[:i] {
					if seen, _ := s.tally(i, j, effort); seen > 0 {
						rows = append(rows, []string{a, b, prose.Numeral(seen)})
					}
				}
			}
		default:
			rows, options.Trials = [][]string{append([]string{"id"}, s.names...)}, trials(float64(len(s.seen)))
			half := rng.IntN(3)
			for i, a := range s.names {
				row := []string{a}
				for j := range s.names {
					seen, _ := s.tally(i, j, effort)
					if row = append(row, prose.Numeral(seen)); half == 1 && j <= i || half == 2 && j >= i {
						row[j+1] = ""
					}
				}
				rows = append(rows, row)
			}
		}
		content, lines := save(rng, rows)
		list, _ := save(rng, roster)
		t.Run(fmt.Sprint(seed), func(t *testing.T) {
			write(t, "data", content)
			write(t, "nodes", list)
			t.Logf("%q\n%q", content, list)
			out, err := Read(t.Context(), options)
			if err != nil {
				t.Fatal(err)
			}
			if s.check(t, out.Dataset, effort); out.Report.Rows != lines || out.Report.Used != len(rows)-1 {
				t.Errorf("%d rows read and %d used, want %d and %d", out.Report.Rows, out.Report.Used, lines, len(rows)-1)
			}
			if seed%10 < 3 {
				checkOutcome(t, out)
			}
		})
	}
}

// With more patterns of presence than there can be classes, pairs are listed instead.
func TestPresenceBeyondTheClasses(t *testing.T) {
	const nodes, days = dataset.MaxClasses + 500, 400
	rng := rand.New(rand.NewPCG(1, 2))
	present, met := make([][days]bool, nodes), map[[2]int]map[int]bool{}
	var text strings.Builder
	text.WriteString("a,b,day\n")
	for i := range 2 * nodes {
		a, b, day := i%nodes, (i+1+rng.IntN(9))%nodes, rng.IntN(days)
		pair := [2]int{min(a, b), max(a, b)}
		if met[pair] == nil {
			met[pair] = map[int]bool{}
		}
		present[a][day], present[b][day], met[pair][day] = true, true, true
		fmt.Fprintf(&text, "%d,%d,%d\n", a, b, day)
	}
	for _, effort := range []Effort{EitherSeen, BothPresent} {
		out, err := Read(t.Context(), Options{Text: text.String(), Effort: effort})
		if err != nil {
			t.Fatal(err)
		}
		index := map[string]int{}
		for i, name := range out.Dataset.Nodes {
			index[name] = i
		}
		for range 20_000 {
			a := rng.IntN(nodes - 40)
			b, want := a+1+rng.IntN(39), 0.0
			for day := range days {
				if x, y := present[a][day], present[b][day]; x && y || effort == EitherSeen && (x || y) {
					want++
				}
			}
			record, _, _ := out.Dataset.Record(index[fmt.Sprint(a)], index[fmt.Sprint(b)])
			if seen, trials := record.Total(); trials != want || int(seen) != len(met[[2]int{a, b}]) {
				t.Fatalf("%s: %d and %d: got %g of %g, want %d of %g", effort, a, b, seen, trials, len(met[[2]int{a, b}]), want)
			}
		}
	}
}

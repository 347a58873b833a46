package sdktest

import (
	"fmt"
	"math"
	"math/rand/v2"
	"slices"

	"edgewise/sdk"
)

// lookup is a cell of one term's table.
type lookup struct{ term, cell int32 }

// eachPair visits every pair in order, with the cells that make up its weight.
// The slice lasts until the next visit.
func eachPair(d *sdk.Data, terms []sdk.Term, visit func(source, target int, cells []lookup)) {
	var cells []lookup
	classes := make([]int, len(terms))
	for t, term := range terms {
		classes[t] = term.Classes()
	}
	next := 0
	for source := range d.Nodes {
		for target := range d.Nodes {
			if !d.Has(source, target) {
				continue
			}
			record, listed := d.Unlisted[d.ClassOf(source)][d.ClassOf(target)], -1
			if next < len(d.Pairs) && int(d.Pairs[next].Source) == source && int(d.Pairs[next].Target) == target {
				record, listed = d.Pairs[next].Record, next
				next++
			} else if r, s := d.ClassOf(source), d.ClassOf(target); undirected(d) && r > s {
				record = d.Unlisted[s][r]
			}
			cells = cells[:0]
			for t, term := range terms {
				add := func(cell int) { cells = append(cells, lookup{int32(t), int32(cell)}) }
				switch own := listed >= 0 && len(term.Listed) > 0; {
				case own && term.By == sdk.ByEnds:
					add(int(term.Listed[2*listed]))
					add(int(term.Listed[2*listed+1]))
				case own:
					add(int(term.Listed[listed]))
				case term.By == sdk.ByRecord:
					add(int(record))
				case term.By == sdk.ByEnds:
					add(source)
					add(target)
				case term.By == sdk.BySource:
					add(source)
				case term.By == sdk.ByTarget:
					add(target)
				case term.By == sdk.ByClassPair:
					r, s := int(term.Class[source]), int(term.Class[target])
					if undirected(d) && r > s {
						r, s = s, r
					}
					add(r*classes[t] + s)
				case term.By == sdk.BySelf && source == target:
					add(1)
				case term.By == sdk.ByPair:
					add(d.PairCell(source, target))
				case term.By == sdk.ByPredictor:
					add(pointOf(term.Predictor, source, target))
				default:
					add(0)
				}
			}
			visit(source, target, cells)
		}
	}
}

func undirected(d *sdk.Data) bool { return !d.Directed && !d.TwoMode() }

// posterior sets q to the probability of each state, and returns the log of the
// sum of the states' weights.
func posterior(weights []sdk.Table, cells []lookup, q []float64) float64 {
	clear(q)
	for _, c := range cells {
		for k, w := range weights[c.term].Cell(int(c.cell)) {
			q[k] += w
		}
	}
	top, sum := slices.Max(q), 0.0
	for k, w := range q {
		if q[k] = 1; w != top {
			q[k] = math.Exp(w - top)
		}
		sum += q[k]
	}
	for k := range q {
		q[k] /= sum
	}
	return top + math.Log(sum)
}

// alike is a number of pairs that look up the same cells.
type alike struct {
	cells []lookup
	pairs float64
}

func gather(d *sdk.Data, terms []sdk.Term) []alike {
	var all []alike
	places := map[string]int{}
	var key []byte
	eachPair(d, terms, func(_, _ int, cells []lookup) {
		key = key[:0]
		for _, c := range cells {
			key = append(key, byte(c.cell), byte(c.cell>>8), byte(c.cell>>16), byte(c.cell>>24))
		}
		place, known := places[string(key)]
		if !known {
			place, all = len(all), append(all, alike{cells: slices.Clone(cells)})
			places[string(key)] = place
		}
		all[place].pairs++
	})
	return all
}

// expect is the E-step. It adds to the counts, and returns the log of the
// total weight.
func expect(pairs []alike, weights, counts []sdk.Table) (total float64) {
	q := make([]float64, weights[0].States)
	for _, a := range pairs {
		total += a.pairs * posterior(weights, a.cells, q)
		for _, c := range a.cells {
			cell := counts[c.term].Cell(int(c.cell))
			for k, chance := range q {
				cell[k] += a.pairs * chance
			}
		}
	}
	return total
}

// drawNetwork draws the state of every pair from a network model's tables.
func drawNetwork(rng *rand.Rand, d *sdk.Data, terms []sdk.Term, weights []sdk.Table) (ties []sdk.Tie) {
	q := make([]float64, weights[0].States)
	eachPair(d, terms, func(source, target int, cells []lookup) {
		posterior(weights, cells, q)
		state := 0
		for u := rng.Float64(); state < len(q)-1 && u >= q[state]; state++ {
			u -= q[state]
		}
		if state > 0 {
			ties = append(ties, sdk.Tie{Source: int32(source), Target: int32(target), State: int32(state)})
		}
	})
	return ties
}

// observe returns the design, which lists no pairs, with the sightings entered.
func observe(design *sdk.Data, sightings []sdk.Sighting) (*sdk.Data, error) {
	d := *design
	d.Records = slices.Clone(design.Records)
	found := map[[2]int]sdk.Record{}
	for _, s := range sightings {
		pair := [2]int{int(s.Source), int(s.Target)}
		record, known := found[pair]
		if !known {
			record = slices.Clone(design.RecordOf(pair[0], pair[1]))
			for i := range record {
				record[i].ByCategory = slices.Clone(record[i].ByCategory)
			}
			found[pair] = record
		}
		i := slices.IndexFunc(record, func(t sdk.Tally) bool { return t.Mode == int(s.Mode) && t.Reporter == s.Reporter })
		if i < 0 {
			return nil, fmt.Errorf("it simulated the sighting %+v, where the data have no trials", s)
		}
		t := &record[i]
		if t.Seen += s.Count; len(t.ByCategory) > 0 {
			t.ByCategory[s.Category] += s.Count
		}
		d.Unbounded = d.Unbounded || t.Seen > t.Trials
	}
	numbers := map[string]int32{}
	eachPair(design, nil, func(source, target int, _ []lookup) {
		record, seen := found[[2]int{source, target}]
		if !seen {
			return
		}
		key := fmt.Sprint(record)
		if _, known := numbers[key]; !known {
			numbers[key], d.Records = int32(len(d.Records)), append(d.Records, record)
		}
		d.Pairs = append(d.Pairs, sdk.Pair{Source: int32(source), Target: int32(target), Record: numbers[key]})
	})
	return &d, nil
}

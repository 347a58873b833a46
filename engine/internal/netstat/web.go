package netstat

import (
	"context"
	"math"
	"slices"

	"edgewise/sdk"

	"gonum.org/v1/gonum/floats"
)

// The indices of two-mode webs. As in the R package bipartite, a species with no link or no visit is left out.

func connectance(g *Graph) float64 {
	links := 0.0
	for _, t := range g.Ties {
		links += float64(min(t.State, 1))
	}
	return links / g.PairCount()
}

// nodf follows Almeida-Neto et al. (2008) and, for a network with rates, Almeida-Neto and Ulrich (2011). Two species
// of one side score the share of the poorer one's links that the richer has too, and with rates has at a higher one.
func nodf(g *Graph) float64 {
	type link struct {
		partner int32
		rate    float64
	}
	links := make([][]link, g.Nodes)
	for p, t := range g.Ties {
		if t.State > 0 {
			links[t.Source], links[t.Target] = append(links[t.Source], link{t.Target, g.rate(p)}), append(links[t.Target], link{t.Source, g.rate(p)})
		}
	}
	var sum float64
	var species [2]float64
	for node, shared := range links {
		species[g.side(node)] += float64(min(1, len(shared)))
		for _, poorer := range shared {
			degree, nested := len(links[poorer.partner]), 0.0
			for _, richer := range shared {
				if len(links[richer.partner]) > degree && (g.rates == nil || richer.rate > poorer.rate) {
					nested++
				}
			}
			sum += nested / float64(degree)
		}
	}
	return sdk.Ratio(200*sum, species[0]*(species[0]-1)+species[1]*(species[1]-1), math.NaN())
}

// linkEfforts is that of a graded web, whose link is a pair that so many times the study's effort would see once.
const linkEfforts = 3

// weightedNODF needs links as well as rates. Where the rates were drawn for plain counts, the links follow from
// them and not from the states, since a model may leave a pair untied that met hundreds of times.
func weightedNODF(g *Graph) float64 {
	if g.levels == nil || !g.table.unbounded {
		return nodf(g)
	}
	measured := floats.Count(func(effort float64) bool { return effort > 0 }, g.table.trials)
	linked, least := *g, float64(measured)/floats.Sum(g.table.trials)/linkEfforts
	linked.Ties = slices.Clone(g.table.Pairs)
	for p, rate := range g.rates {
		if rate > least {
			linked.Ties[p].State = 1
		}
	}
	return nodf(&linked)
}

func xLogX(x float64) float64 { return sdk.XLogY(x, x) }

// entropy is Shannon's, of the shares that the values have of their sum.
func entropy(values []float64) float64 {
	total, sum := floats.Sum(values), 0.0
	for _, x := range values {
		sum += xLogX(x)
	}
	return math.Log(total) - sum/total
}

// linkageDensity is the mean, over all visits and both their species, of the species' effective number of partners (Bersier et al. 2002).
func linkageDensity(g *Graph) float64 {
	logs := make([]float64, len(g.rates))
	for p, rate := range g.rates {
		logs[p] = xLogX(rate)
	}
	logs, sum := g.totals(logs), 0.0
	for node, total := range g.totals(g.rates) {
		if total > 0 {
			sum += total * total * math.Exp(-logs[node]/total)
		}
	}
	return sdk.Ratio(sum, 2*floats.Sum(g.rates), math.NaN())
}

// evenness divides by the log of the number of all pairs, linked or not.
func evenness(g *Graph) float64 {
	var species [2]float64
	for node, total := range g.totals(g.rates) {
		if total > 0 {
			species[g.side(node)]++
		}
	}
	return sdk.Ratio(entropy(g.rates), math.Log(species[0]*species[1]), math.NaN())
}

// h2 places the web's entropy between the greatest and the least that its species' totals allow (Blüthgen et al. 2006).
// Whole counts cannot be spread as evenly as rates can.
func h2(g *Graph) float64 {
	totals := g.totals(g.rates)
	rows, columns := totals[:g.FirstSide], totals[g.FirstSide:]
	most := entropy(rows) + entropy(columns)
	if g.counts != nil {
		most = g.evenest()
	}
	// The least is sought by giving the two largest totals that are left all that they can share.
	var packed []float64
	for {
		i, j := floats.MaxIdx(rows), floats.MaxIdx(columns)
		shared := min(rows[i], columns[j])
		if !(shared > 0) {
			break
		}
		packed, rows[i], columns[j] = append(packed, shared), rows[i]-shared, columns[j]-shared
	}
	if least := entropy(packed); most-least > negligible {
		return min(max((most-entropy(g.rates))/(most-least), 0), 1)
	}
	return math.NaN()
}

// evenest returns the entropy of the most even table of whole counts with these totals. It rounds the table
// of independence, and then moves one count around the corners of any rectangle while that helps.
func evenest(firstSide int, totals []float64) float64 {
	rows, columns := totals[:firstSide], totals[firstSide:]
	n, all, left := len(columns), floats.Sum(rows), slices.Clone(totals)
	// gain and loss are what one more, and one less, adds to Σ x log x.
	cells, gain, loss := make([]float64, len(rows)*n), make([]float64, len(rows)*n), make([]float64, len(rows)*n)
	add := func(i, j int, x float64) {
		p := i*n + j
		cells[p], left[i], left[firstSide+j] = cells[p]+x, left[i]-x, left[firstSide+j]-x
		if gain[p], loss[p] = xLogX(cells[p]+1)-xLogX(cells[p]), math.Inf(1); cells[p] > 0 {
			loss[p] = xLogX(cells[p]-1) - xLogX(cells[p])
		}
	}
	for p := range cells {
		add(p/n, p%n, math.Floor(rows[p/n]*columns[p%n]/all))
	}
	for p := range cells {
		add(p/n, p%n, min(left[p/n], left[firstSide+p%n]))
	}
	costs := make([]float64, n)
	cheapest := func(to, from int) (column int, cost float64) {
		column = floats.MinIdx(floats.AddTo(costs, gain[to*n:][:n], loss[from*n:][:n]))
		return column, costs[column]
	}
	for moved := true; moved; {
		moved = false
		for i := range rows {
			for k := 0; k < i; k++ {
				j, there := cheapest(i, k)
				// The margin is above the rounding of x log x, which would let two moves undo each other for ever.
				if l, back := cheapest(k, i); j != l && there+back < -1e-12*all {
					add(i, j, 1)
					add(k, j, -1)
					add(k, l, 1)
					add(i, l, -1)
					moved, k = true, k-1
				}
			}
		}
	}
	return entropy(cells)
}

// dPrime places the Kullback–Leibler divergence of a species' visits from its partners' shares of all visits
// between the least and the greatest that its total allows (Blüthgen et al. 2006).
func dPrime(_ context.Context, g *Graph) []float64 {
	values := g.rates
	if g.counts != nil {
		values = g.counts
	}
	totals, all, terms := g.totals(values), floats.Sum(values), make([]float64, len(values))
	for p, t := range g.Ties {
		terms[p] = sdk.XLogY(values[p], values[p]*all/(totals[t.Source]*totals[t.Target]))
	}
	d := g.totals(terms)
	for node, total := range totals {
		least, most := 0.0, math.Log(all/total)
		if g.counts != nil && total > 0 {
			least = leastDivergence(total, [2][]float64{totals[g.FirstSide:], totals[:g.FirstSide]}[g.side(node)])
		}
		if d[node] = min(max((d[node]/total-least)/(most-least), 0), 1); !(most-least > negligible) {
			d[node] = math.NaN()
		}
	}
	return d
}

// leastDivergence is that of so many whole visits, spread over partners with these totals as evenly as they can be.
// The divergence is a sum of convex terms, so it is least when no single visit is better placed elsewhere.
func leastDivergence(visits float64, partners []float64) (divergence float64) {
	all := floats.Sum(partners)
	counts, gain, loss, left := make([]float64, len(partners)), make([]float64, len(partners)), make([]float64, len(partners)), visits
	term := func(j int, x float64) float64 { return sdk.XLogY(x, x*all/(visits*partners[j])) }
	add := func(j int, x float64) {
		counts[j], left = counts[j]+x, left-x
		if gain[j], loss[j] = term(j, counts[j]+1)-term(j, counts[j]), math.Inf(1); counts[j] > 0 {
			loss[j] = term(j, counts[j]-1) - term(j, counts[j])
		}
	}
	for j, total := range partners {
		add(j, math.Floor(visits*total/all))
	}
	for {
		to, from := floats.MinIdx(gain), floats.MinIdx(loss)
		if left <= 0 && !(gain[to]+loss[from] < -1e-12*all) {
			break
		} else if left <= 0 {
			add(from, -1)
		}
		add(to, 1)
	}
	for j, x := range counts {
		divergence += term(j, x) / visits
	}
	return divergence
}

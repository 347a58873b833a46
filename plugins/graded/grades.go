package graded

import (
	"errors"
	"math"
	"slices"
	"strconv"

	"edgewise/sdk"
)

// grades cuts the log strengths into ranges, which are the states. The lowest counts as
// a strength of 0. A range is about as wide as the error of the best-measured pair that
// could have that strength, and the threshold of a tie is one of the edges.
type grades struct {
	// edges holds the top of each range but the last.
	edges    []float64
	firstTie int
	// logMean is the log of the study's mean strength, and tieAbove the threshold on the users' scale.
	logMean, tieAbove float64
}

const (
	// widest is under twice the least spread. It moves a strength by up to 2%, and the chance of a tie by up to 0.03.
	widest = 0.5
	// depth is how far below the mean, in logs, a strength counts as 0, unless pairs that weak were seen. They hold less than a ten-thousandth of the sightings.
	depth = 9.25
	// beyond is how far the grades go past the highest and the lowest strength that the data show.
	beyond = 3
	// linkEfforts defines a link in a web of counts, where a single visit makes one, and a few common pairs make the mean: it is a pair
	// that meets at least once in so many times the study's effort. The richness of a sample is seldom extrapolated further.
	linkEfforts = 3
)

func newGrades(p *sdk.Problem) (*grades, error) {
	var allSeen, allTrials, allMeasured, mostSeen, mostTrials, highest float64
	lowest := math.Inf(1)
	for r, record := range p.Records {
		if seen, trials := record.Total(); p.Frequency[r] > 0 && trials > 0 {
			allSeen, allTrials, allMeasured = allSeen+p.Frequency[r]*seen, allTrials+p.Frequency[r]*trials, allMeasured+p.Frequency[r]
			mostSeen, mostTrials, highest = max(mostSeen, seen), max(mostTrials, trials), max(highest, seen/trials)
			if seen >= 1 {
				lowest = min(lowest, seen/trials)
			}
		}
	}
	mean := allSeen / allTrials
	if !(mean > 0) { // a design for a simulation
		mean, mostSeen, highest = p.TypicalDensity()/2, max(mostTrials, 20), 20
	}
	logOf := math.Log
	if !p.Unbounded {
		mean, highest = min(mean, 0.99), 2*max(mostTrials, 1)
		logOf = func(share float64) float64 { return math.Log(share / (1 - share)) }
	}
	g := &grades{logMean: logOf(mean), tieAbove: p.Options.Number(tieAbove.Name)}
	if g.tieAbove == 0 && p.TwoMode() && p.Unbounded {
		g.tieAbove = allMeasured / allTrials / linkEfforts
	} else if g.tieAbove == 0 {
		g.tieAbove = mean
	} else if g.tieAbove >= 1 && !p.Unbounded {
		return nil, errors.New("tie-above is a share of the trials, so it must be below 1")
	}
	cut := logOf(g.tieAbove)
	low, high := min(g.logMean-depth, math.Log(lowest)-beyond, cut-widest), max(math.Log(highest), g.logMean, cut)+beyond
	if high-low > 60 {
		return nil, errors.New("tie-above lies too far from every strength in the data")
	}
	width := func(logStrength, finest float64) float64 {
		s := math.Exp(logStrength)
		if !p.Unbounded {
			s /= (1 + s) * (1 + s)
		}
		return min(widest, max(finest, 1.2/math.Sqrt(min(mostTrials*s, mostSeen))))
	}
	// If that takes too many grades, the finest give way.
	for finest := 1e-3; g.edges == nil || len(g.edges) >= sdk.MaxGrades; finest *= 1.1 {
		g.edges = nil
		for edge := cut; edge >= low; edge -= width(edge, finest) {
			g.edges = append(g.edges, edge)
		}
		slices.Reverse(g.edges)
		g.firstTie = len(g.edges)
		for edge := cut; edge < high && len(g.edges) < sdk.MaxGrades; g.edges = append(g.edges, edge) {
			edge += width(edge, finest)
		}
	}
	return g, nil
}

// states gives each range the strength at its middle.
func (g *grades) states() []sdk.State {
	states := []sdk.State{{Name: "0"}}
	for k, bottom := range g.edges {
		top := bottom + widest
		if k+1 < len(g.edges) {
			top = g.edges[k+1]
		}
		states = append(states, sdk.State{Name: strconv.Itoa(k + 1), Value: math.Exp((bottom + top) / 2)})
	}
	return states
}

package wording

import (
	"cmp"
	"fmt"
	"slices"
	"strings"

	"edgewise/app/internal/prose"
	"edgewise/app/internal/result"
	"edgewise/sdk"
)

// TraitsTitle heads the traits of a run.
const TraitsTitle = "Which nodes differ"

// TraitTitle asks a trait's question.
func TraitTitle(t *result.Trait) string {
	if len(t.Levels) == 0 {
		return fmt.Sprintf("Does %s change with %s?", TraitStatistic(t), t.Column)
	}
	return fmt.Sprintf("Does %s differ by %s?", TraitStatistic(t), t.Column)
}

// TraitStatistic names the statistic within a sentence: in lower case, unless it is a name such as PageRank.
func TraitStatistic(t *result.Trait) string {
	title := t.Statistic.Title
	if title == "" || title[1:] != strings.ToLower(title[1:]) {
		return title
	}
	return strings.ToLower(title)
}

// TraitSentence answers a trait's question, with its estimates and their intervals.
func TraitSentence(t *result.Trait) string {
	title := t.Statistic.Title
	if len(t.Levels) == 0 {
		e := t.Effects[0]
		if !e.Clear() {
			return fmt.Sprintf("%s shows no clear trend with %s: its slope is %s for each unit.", title, t.Column, Within(sdk.Real, e.Value, e.Interval))
		}
		size, verb := unsigned(e, "falls", "rises")
		return fmt.Sprintf("%s %s by %s for each unit of %s.", title, verb, size, t.Column)
	}
	var found []string
	for _, e := range t.Effects {
		if size, word := unsigned(e, "lower", "higher"); e.Clear() {
			found = append(found, fmt.Sprintf("%s by %s where %s is %s", word, size, t.Column, e.Level))
		}
	}
	reference := t.Levels[0].Name
	switch e := t.Effects[0]; {
	case len(t.Effects) == 1 && e.Clear():
		return fmt.Sprintf("%s is %s than where %s is %s.", title, found[0], t.Column, reference)
	case len(t.Effects) == 1:
		return fmt.Sprintf("%s shows no clear difference by %s: its mean for %s, minus that for %s, is %s.", title, t.Column, t.Column+" "+e.Level, t.Column+" "+reference, Within(sdk.Real, e.Value, e.Interval))
	case found == nil:
		return fmt.Sprintf("%s shows no clear difference between %s and any other value of %s.", title, reference, t.Column)
	}
	return fmt.Sprintf("Compared with %s, %s is %s.", reference, TraitStatistic(t), list(found))
}

// unsigned writes the size of an effect with its interval, and chooses the word for its direction.
func unsigned(e result.TraitEffect, down, up string) (size, word string) {
	if e.Value < 0 {
		return Within(sdk.Real, -e.Value, result.Interval{-e.Interval[1], -e.Interval[0]}), down
	}
	return Within(sdk.Real, e.Value, e.Interval), up
}

// Trait answers a trait's question, with a table of its estimates and what a reader must know besides.
func Trait(res *result.Result, t *result.Trait) Section {
	s := Section{Title: TraitTitle(t), Verdict: TraitSentence(t), Figure: "trait", Notes: traitNotes(res, t)}
	if len(t.Levels) == 0 {
		s.Table = NewTable("Column", "#Nodes", "#Slope (95% interval)", "#p")
		s.Table.Add(t.Column, prose.Count(t.Nodes), Within(sdk.Real, t.Effects[0].Value, t.Effects[0].Interval), pValue(t.Effects[0].P))
		return s
	}
	s.Table = NewTable("", "#Nodes", "#Mean (95% interval)", "#Difference (95% interval)", "#p")
	s.Table.Header[0] = t.Column
	for k, level := range t.Levels {
		difference, p := "reference", ""
		if k > 0 {
			e := t.Effects[k-1]
			difference, p = Within(sdk.Real, e.Value, e.Interval), pValue(e.P)
		}
		s.Table.Add(level.Name, prose.Count(level.Nodes), Within(sdk.Positive, level.Mean, level.Interval), difference, p)
	}
	return s
}

func pValue(p float64) string {
	if p < 0.001 {
		return "<0.001"
	}
	return Digits(p, 2)
}

// TraitCautions says who was left out of a trait, and what else the user must check.
func TraitCautions(t *result.Trait) (notes []string) {
	for _, out := range []struct {
		nodes []string
		why   string
	}{{t.Unknown, "with no value of " + t.Column}, {t.Alone, "whose " + t.Column + " no other has"}, {t.Unseen, "never observed"}} {
		if n := len(out.nodes); n > 0 {
			notes = append(notes, fmt.Sprintf("Left out of the comparison, though not of the network: %s %s (%s).", prose.Of(n, "node"), out.why, list(out.nodes)))
		}
	}
	if t.Effort.TooLarge {
		notes = append(notes, unequalEffort(t)+" That alone can make a difference appear, and the network is too large to check it at equal effort.")
	} else if t.Thinned() {
		note := unequalEffort(t) + " So the data were also thinned to equal effort and fitted again, and the interval spans both results"
		if e := t.Effects[0]; len(t.Effects) == 1 {
			note += fmt.Sprintf(": %s as observed, and %s at equal effort", Within(sdk.Real, e.Value, e.Readings[0].Interval), Within(sdk.Real, e.Readings[1].Value, e.Readings[1].Interval))
		}
		notes = append(notes, note+".")
	}
	if t.Apart {
		notes = append(notes, fmt.Sprintf("Few ties join nodes that differ in %s. %s then gathers in one part almost by chance, so compare strength or degree instead.", t.Column, t.Statistic.Title))
	}
	return append(notes, t.Doubts...)
}

func unequalEffort(t *result.Trait) string {
	what := "A node’s trials or effort"
	if t.Effort.TimesSeen {
		what = "A node’s sightings"
	}
	return fmt.Sprintf("%s differ %s-fold with %s.", what, Digits(t.Effort.Ratio, 2), t.Column)
}

func traitNotes(res *result.Result, t *result.Trait) []string {
	notes := TraitCautions(t)
	if !t.Effort.TimesSeen {
		notes = append(notes, "Unequal watching is allowed for as far as the pairs’ trials or effort record it.")
	}
	if t.BothSides {
		notes = append(notes, "Nodes are compared within their side of the network.")
	}
	if res.Network.Graded && !strings.HasSuffix(t.Statistic.Name, "strength") {
		notes = append(notes, t.Statistic.Title+" counts the ties and not their strengths. "+TieMeaning(res))
	}
	if len(t.Effects) > 1 {
		notes = append(notes, fmt.Sprintf("Each p is multiplied by the %d comparisons, and decides what is called clear. Each interval is for one comparison alone.", len(t.Effects)))
	}
	missing := slices.MaxFunc(t.Effects, func(a, b result.TraitEffect) int { return cmp.Compare(a.Missing, b.Missing) }).Missing
	return append(notes, fmt.Sprintf("From %s, with nodes not taken as independent. Doubt about the network makes %s%% of the variance; where that is much, a real difference comes out too small.",
		prose.Of(t.Samples, "sampled network"), Fixed(100*missing, 0)))
}

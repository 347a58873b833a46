package wording

import (
	"cmp"
	"fmt"
	"slices"

	"edgewise/app/internal/dataset"
	"edgewise/app/internal/prose"
	"edgewise/app/internal/result"
)

// Models names a pair of models in words.
func Models(c result.Candidate) string {
	return cmp.Or(c.NetworkTitle, c.Network) + " × " + cmp.Or(c.DataTitle, c.Data)
}

// Standing says in a word or two how a pair of models fares against the best.
func Standing(c result.Candidate, rank int) string {
	standing := "worse"
	if rank == 0 {
		standing = "best"
	} else if c.Tied {
		standing = "as good"
	}
	if unsettled(c) {
		standing += ", not settled"
	}
	return standing
}

func unsettled(c result.Candidate) bool { return slices.Contains(c.Warnings, "not-identifiable") }

// ComparisonVerdict names the winner and its rivals, each as name has it.
func ComparisonVerdict(c *result.Comparison, name func(result.Candidate) string) string {
	best := c.Ranking[0]
	simplest, rivals, fewest, most := best, 0, best.Ties, best.Ties
	for _, other := range c.Ranking[1:] {
		if !other.Tied {
			continue
		}
		rivals, fewest, most = rivals+1, min(fewest, other.Ties), max(most, other.Ties)
		if !unsettled(other) && (other.Parameters < simplest.Parameters || unsettled(simplest)) {
			simplest = other
		}
	}
	verdict := "“" + name(best) + "” predicts unseen pairs best"
	switch {
	case len(c.Ranking) == 1:
		return "Only “" + name(best) + "” could be ranked on these data."
	case rivals == 0:
		verdict += ", clearly ahead of all others."
	case rivals == 1:
		verdict += ", but one other is within chance of it."
	default:
		verdict += fmt.Sprintf(", but %d others are within chance of it.", rivals)
	}
	if name(simplest) != name(best) {
		verdict += " The simplest of them is “" + name(simplest) + "”."
	}
	if most > 1.2*fewest {
		verdict += fmt.Sprintf(" They find from %s to %s ties, so that number depends on the choice.", Fixed(fewest, 0), Fixed(most, 0))
	}
	if unsettled(best) {
		verdict += " The data cannot settle the winner’s parameters, so it predicts sightings but does not tell which ties are real."
	}
	return verdict
}

// Comparison ranks the pairs of models. c may be nil.
func Comparison(c *result.Comparison) Section {
	s := Section{Title: "Which models suit the data best?", Figure: "ranking"}
	if c == nil {
		return s
	}
	s.Verdict = ComparisonVerdict(c, Models)
	s.Table = NewTable("Models", "Standing", "#Behind the best", "#Held-out", "#BIC", "#Ties")
	for rank, r := range c.Ranking {
		behind := ""
		if rank > 0 {
			behind = Fixed(r.Behind, 1) + " ± " + Fixed(r.BehindSE, 1)
		}
		s.Table.Add(fmt.Sprintf("%d. %s", rank+1, Models(r)), Standing(r, rank), behind, Fixed(r.HeldOut, 1), Fixed(r.BIC, 0), Fixed(r.Ties, 0))
	}
	s.Notes = []string{
		fmt.Sprintf("Each pair of models was fitted %d times, each time without some pairs of nodes, and scored by the log-likelihood of those: higher is better. "+
			"The ± is one standard error. For BIC lower is better; it is hard on models with values for each node.", c.Folds),
		"The best of these models may still fit badly, so check its fit too.",
	}
	if c.HeldOut < 1 {
		s.Notes[0] += " To keep this quick, only " + Percent(c.HeldOut) + " of the pairs were held out."
	}
	return s
}

// WinnersMisfit cautions against the winner of a comparison if it fails the check of
// its fit, and is otherwise empty.
func WinnersMisfit(ds *dataset.Dataset, winner *result.Result) string {
	if !Misfit(ds, winner) {
		return ""
	}
	return "The winner fails the check of its fit, so do not choose it on this ranking alone. " +
		"Run the next few as well, and read the check of each."
}

// LeftOut says why a model, or a pair of them, was not ranked.
func (r Remedies) LeftOut(l result.LeftOut) string {
	name := l.Network + l.Data
	if l.Network != "" && l.Data != "" {
		name = l.Network + " × " + l.Data
	}
	return prose.Sentence(name + ": " + r.Explain(&result.Obstacle{Code: l.Code, Reason: l.Reason}))
}

// Agreement says on how many probable ties two runs of the same data agree.
func Agreement(name, otherName string, res, other *result.Result) string {
	a, b := &res.Ties, &other.Ties
	var both, first, second int
	for i, j := 0, 0; i < a.Len() || j < b.Len(); {
		order := cmp.Compare(b.Len()-j, a.Len()-i)
		if i < a.Len() && j < b.Len() {
			order = cmp.Or(cmp.Compare(a.Source[i], b.Source[j]), cmp.Compare(a.Target[i], b.Target[j]))
		}
		inFirst, inSecond := order <= 0 && a.Probability[i] > 0.5, order >= 0 && b.Probability[j] > 0.5
		switch {
		case inFirst && inSecond:
			both++
		case inFirst:
			first++
		case inSecond:
			second++
		}
		i, j = i+min(1, 1-order), j+min(1, 1+order)
	}
	if first+second == 0 {
		return "The two runs find the same " + prose.Of(both, "probable tie") + "."
	}
	verdict := "The two runs share " + prose.Of(both, "probable tie") + "."
	for i, own := range []int{first, second} {
		if own > 0 {
			verdict += fmt.Sprintf(" “%s” has %s more.", []string{name, otherName}[i], prose.Count(own))
		}
	}
	return verdict
}

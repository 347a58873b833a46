package wording

import (
	"cmp"
	"fmt"
	"slices"

	"edgewise/app/internal/prose"
	"edgewise/app/internal/result"
)

// Models names a pair of models in words.
func Models(c result.Candidate) string {
	return cmp.Or(c.NetworkTitle, c.Network) + " × " + cmp.Or(c.DataTitle, c.Data)
}

// Standing says in a few words how a pair of models fares against the best.
func Standing(c *result.Comparison, rank int) string {
	r, standing := c.Ranking[rank], "worse"
	if rank == 0 {
		standing = "best"
	} else if r.Tied {
		standing = "as good"
	}
	if r.Unsettled() {
		standing += ", not settled"
	}
	if r.DroppedAfter > 0 {
		standing += fmt.Sprintf(", dropped after %d folds", r.DroppedAfter)
	}
	if c.Choice != nil && c.Choice.Rank == rank+1 {
		standing += ", chosen"
	}
	return standing
}

// BIC gives none for a fit whose node values were drawn.
func BIC(r result.Candidate) string {
	if r.Sampled {
		return "–"
	}
	return Fixed(r.BIC, 0)
}

// CandidateTies writes the number of ties, with a star if they are pairs above a strength.
func CandidateTies(r result.Candidate) string {
	return Fixed(r.Ties, 0) + map[bool]string{true: "*"}[r.Graded]
}

// GradedTies explains that star, if the ranking has one.
func GradedTies(c *result.Comparison) []string {
	if !slices.ContainsFunc(c.Ranking, func(r result.Candidate) bool { return r.Graded }) {
		return nil
	}
	return []string{"* Pairs above a certain strength, which cannot be set beside a number of yes-or-no ties."}
}

// Choice says which models were chosen and why, each as name has it. It is empty
// unless they were left to Edgewise.
func Choice(c *result.Comparison, name func(result.Candidate) string) string {
	if c == nil || c.Choice == nil {
		return ""
	}
	chosen, best := c.Ranking[c.Choice.Rank-1], "“"+name(c.Ranking[0])+"”"
	sentence := fmt.Sprintf("“%s” was chosen from %d pairs of models, because ", name(chosen), len(c.Ranking))
	switch rival := slices.IndexFunc(c.Ranking[1:], func(r result.Candidate) bool { return r.Tied }); {
	case len(c.Ranking) == 1:
		sentence = best + " was chosen, as the only pair of models on the short list that could be scored on these data."
	case c.Choice.Reason != result.Best:
		sentence += "it predicts held-out pairs of nodes within chance of the best, " + best + ", and " + cmp.Or(map[string]string{
			result.Settled: "the data can settle its parameters.", result.YesOrNo: "its ties are simply there or not.",
			result.Suited: "it is made for this kind of study.", result.NoRates: "its effects do not rest on error rates.",
		}[c.Choice.Reason], "it is simpler.")
	case rival < 0:
		sentence += "it predicts held-out pairs of nodes best, clearly ahead of “" + name(c.Ranking[1]) + "”."
	default:
		sentence += "it predicts held-out pairs of nodes best, though “" + name(c.Ranking[1+rival]) + "” is within chance of it."
	}
	if c.Choice.HedgeWeight > 0 {
		other := "the study’s mean rate"
		if rank := c.Choice.HedgeRank; rank > 0 {
			other = "“" + name(c.Ranking[rank-1]) + "”"
		}
		sentence += fmt.Sprintf(" Lest it be too sure, the forecast of one more trial gives %s a weight of %s.", other, Percent(c.Choice.HedgeWeight))
	}
	var large []string
	for _, l := range c.LeftOut {
		if l.Code == result.TooLarge {
			large = append(large, l.Network+l.Data)
		}
	}
	if large != nil {
		sentence += " The network is large, so a shorter list was used, which left out " + list(large) + "."
	}
	return sentence
}

// ComparisonVerdict names the winner and its rivals, each as name has it.
func ComparisonVerdict(c *result.Comparison, name func(result.Candidate) string) string {
	if c.Choice != nil {
		return Choice(c, name)
	}
	best := c.Ranking[0]
	simplest, rivals := best, 0
	for _, other := range c.Ranking[1:] {
		if !other.Tied {
			continue
		}
		rivals++
		if !other.Unsettled() && (other.Parameters < simplest.Parameters || simplest.Unsettled()) {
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
	if best.Unsettled() {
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
		s.Table.Add(fmt.Sprintf("%d. %s", rank+1, Models(r)), Standing(c, rank), behind, Fixed(r.HeldOut, 1), BIC(r), CandidateTies(r))
	}
	s.Notes = []string{
		fmt.Sprintf("Each pair of models was fitted up to %d times, each time without some pairs of nodes, and scored by the log-likelihood of those: higher is better. "+
			"The ± is one standard error. The scores of a pair that was dropped early are scaled up from the folds that it had.", c.Folds),
		"For BIC lower is better. It is hard on models with values for each node, and those whose node values are sampled have none.",
		"The best of these models may still fit badly, which the check of its fit shows.",
	}
	s.Notes = append(s.Notes, GradedTies(c)...)
	if c.HeldOut < 1 {
		s.Notes[0] += " To keep this quick, only " + Percent(c.HeldOut) + " of the pairs were held out."
	}
	return s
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

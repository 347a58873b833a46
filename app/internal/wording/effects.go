package wording

import (
	"math"
	"slices"
	"strconv"
	"strings"

	"edgewise/app/internal/dataset"
	"edgewise/app/internal/prose"
	"edgewise/app/internal/result"
	"edgewise/engine"
	"edgewise/sdk"
)

// EffectsTitle is the question that effects answer.
const EffectsTitle = "What drives the ties?"

// Effect is an effect as readers take it: a factor for one Step of its covariate.
type Effect struct {
	engine.Effect
	Term result.Term
	Step float64
	// OneOfSeveral marks a contrast of a category with more than two levels.
	OneOfSeveral bool
	// Title names the covariate, and Sentence gives the finding.
	Title, Sentence string
	// Chances restates a clear factor on the odds as two percentages, if the covariate has two values.
	Chances string
}

// Effects returns those of a run, if it has any.
func Effects(ds *dataset.Dataset, res *result.Result) (all []Effect) {
	if res == nil || res.Effects == nil {
		return nil
	}
	for i, term := range res.EffectTerms[:min(len(res.EffectTerms), len(res.Effects.Terms))] {
		e := Effect{Effect: res.Effects.Terms[i], Term: term, Title: TermTitle(ds, term)}
		e.Step = e.step()
		e.OneOfSeveral = slices.ContainsFunc(res.EffectTerms, func(t result.Term) bool {
			return t.Form == term.Form && t.Column == term.Column && t.Level != term.Level
		})
		e.Sentence, e.Chances = e.sentence(ds, res), e.chances(ds, res)
		all = append(all, e)
	}
	return all
}

// Factor returns what one step multiplies the odds or the rate by, and the ends of its interval.
func (e Effect) Factor() (factor, low, high float64) {
	return math.Exp(e.Step * e.Mean), math.Exp(e.Step * e.Interval[0]), math.Exp(e.Step * e.Interval[1])
}

// Clear reports whether the interval leaves out no effect.
func (e Effect) Clear() bool { return e.Interval[0] > 0 || e.Interval[1] < 0 }

// Finding is the sentence, and any chances.
func (e Effect) Finding() string { return strings.TrimSpace(e.Sentence + " " + e.Chances) }

// Label is the title with the step, where that needs saying: "Kinship, per 0.1".
func (e Effect) Label() string {
	switch {
	case e.Counted():
		return e.Title
	case len(e.Curve) == 2:
		return e.Title + ": " + Digits(e.Curve[1].At, 3) + " against " + Digits(e.Curve[0].At, 3)
	}
	return e.Title + ", per " + Digits(e.Step, 3)
}

// factors writes [Effect.Factor] to two digits, or to as many more as tell the ends from each other.
// An end has further digits if it needs them to show on which side of 1 it lies.
func (e Effect) factors() (factor, low, high string) {
	const most = 5
	f, l, h := e.Factor()
	digits := 2 + Format(func(x float64, more int) string { return rounded(x, 2+more) }).further([2]float64{l, h})
	for digits < most && e.Clear() && rounded(f, digits) == rounded(1, digits) {
		digits++
	}
	end := func(x float64) string {
		more := digits
		for more < most && rounded(x, more) == rounded(1, more) {
			more++
		}
		return rounded(x, more)
	}
	return rounded(f, digits), end(l), end(h)
}

// rounded writes so many significant digits, even if the last are zeros.
func rounded(x float64, digits int) string {
	x, _ = strconv.ParseFloat(strconv.FormatFloat(x, 'g', digits, 64), 64) // it reads all that it writes
	if !(x > 1e-5 && x < 1e12) {
		return Digits(x, digits)
	}
	return Fixed(x, decimals(x, digits))
}

// FactorWithin writes the factor with its interval: "5.5 (2.8 to 11)". An end that only the prior sets has a star.
func (e Effect) FactorWithin() string {
	factor, low, high := e.factors()
	return factor + " (" + e.between(low, high) + ")"
}

// OpenEnd explains the star of [Effect.FactorWithin].
const OpenEnd = "* Only the prior sets this end of the interval."

func (e Effect) between(low, high string) string {
	star := map[bool]string{true: "*"}
	return low + star[e.Open[0]] + " to " + high + star[e.Open[1]]
}

func (e Effect) sentence(ds *dataset.Dataset, res *result.Result) string {
	factor, low, high := e.factors()
	says := func(times string) string {
		if ofOdds(res) {
			return e.subject(ds) + " have " + times + " times " + EffectScale(ds, res)
		}
		return e.subject(ds) + " are " + seen(ds) + " " + times + " times as often"
	}
	interval := " (" + low + " to " + high
	switch {
	case e.Open[0] && e.Open[1]:
		return "The data say nothing about " + e.subject(ds) + ": only the prior limits their effect."
	case e.Clear() && e.Open[1]:
		return Capital(says("at least "+low)) + ". The data set no upper limit."
	case e.Clear() && e.Open[0]:
		return Capital(says("at most "+high)) + ". The data set no lower limit."
	case e.Clear():
		return Capital(says(factor)) + interval + ")."
	}
	text := "No clear effect: " + says(factor) + interval + ", which includes 1)."
	if end := slices.Index(e.Open[:], true); end >= 0 {
		text += " The data set no " + []string{"lower", "upper"}[end] + " limit."
	}
	return text
}

func (e Effect) chances(ds *dataset.Dataset, res *result.Result) string {
	if len(e.Curve) != 2 || !e.Clear() || e.OneOfSeveral || !ofOdds(res) {
		return ""
	}
	chance := func(p engine.Prediction, unit string) string {
		return Percent(p.Mean) + unit + " (" + percentRange(p.Summary) + ")"
	}
	with := "Other things equal, their chance of " + ATie(res) + " is " + chance(e.Curve[1], "")
	if res.Network.Graded {
		with = "Other things equal, they are " + seen(ds) + " in " + chance(e.Curve[1], " of trials")
	}
	return with + ", against " + chance(e.Curve[0], "") + " otherwise."
}

// ofOdds reports whether a run's factors multiply odds, and not rates.
func ofOdds(res *result.Result) bool { return !res.Network.Graded || !res.Grading.Unbounded }

func seen(ds *dataset.Dataset) string {
	switch d := ds.Data; {
	case d.Reported:
		return "reported"
	case d.Directed:
		return "seen"
	}
	return "seen together"
}

// EffectScale names what a run's factors multiply, such as "the odds of a tie".
func EffectScale(ds *dataset.Dataset, res *result.Result) string {
	switch {
	case !res.Network.Graded:
		return "the odds of " + ATie(res)
	case res.Grading.Unbounded:
		return "the rate of being " + seen(ds)
	}
	return "the odds of being " + seen(ds) + " in a trial"
}

// LogScale names the scale of the estimates themselves, such as "the log odds of a tie".
func LogScale(ds *dataset.Dataset, res *result.Result) string {
	return strings.Replace(EffectScale(ds, res), "the ", "the log ", 1)
}

// EffectNotes says how to read the sentences, and what was done about missing values.
func EffectNotes(ds *dataset.Dataset, res *result.Result) []string {
	note := "Ranges are 95% intervals. Each effect compares pairs that are alike in the other covariates and in how sociable their nodes are. It need not be a cause."
	if ofOdds(res) {
		note += " A factor on the odds is near that on the chance only while the chance is small."
	}
	return slices.DeleteFunc([]string{note, Unknowns(ds, res)}, func(s string) bool { return s == "" })
}

// Unknowns says which values were missing, and what was done. It is empty if none was.
func Unknowns(ds *dataset.Dataset, res *result.Result) string {
	var lacking []string
	for _, e := range Effects(ds, res) {
		noun := "node"
		if e.Term.Form == sdk.OfPair {
			noun = "pair"
		}
		if words := e.Term.Column + " for " + prose.Of(e.Term.Unknown, noun); e.Term.Unknown > 0 && !slices.Contains(lacking, words) {
			lacking = append(lacking, words)
		}
	}
	if lacking == nil {
		return ""
	}
	return "Values were missing: " + prose.List(lacking, len(lacking)) + ". Nothing was dropped: the mean over the other nodes or pairs stood in for what was not known."
}

// shareWords says where each of [result.Result.Shares] lies.
var shareWords = map[string]string{"covariates": "the covariates", "nodes": "how sociable the nodes are", "places": "hidden places", "pairs": "the pair itself"}

func shares(res *result.Result) []result.Share {
	return slices.DeleteFunc(res.Shares(), func(s result.Share) bool { return !(s.Mean > 0) })
}

func percentRange(s engine.Summary) string {
	return Usual(sdk.Probability).Between(s.Interval)
}

// Shares says where the variation among pairs lies. It is empty for a run that does not tell.
func Shares(ds *dataset.Dataset, res *result.Result) string {
	var parts []string
	for i, s := range shares(res) {
		parts = append(parts, Percent(s.Mean)+" ("+percentRange(s.Summary)+")"+[]string{" lies with ", " with "}[min(i, 1)]+shareWords[s.Of])
	}
	if parts == nil {
		return ""
	}
	return "Of the variation in " + LogScale(ds, res) + ", " + prose.List(parts, len(parts)) + "."
}

// Reciprocity says how far the two directions of a pair go together. It is empty for a run that does not tell.
func Reciprocity(res *result.Result) string {
	if res.Effects == nil || res.Effects.Reciprocity == nil {
		return ""
	}
	r, verdict := res.Effects.Reciprocity, "No clear reciprocity"
	if r.Interval[0] > 0 {
		verdict = "Ties tend to be returned"
	} else if r.Interval[1] < 0 {
		verdict = "Ties tend to go one way only"
	}
	text := verdict + ": beyond what the covariates and the nodes explain, the two directions of a pair have a correlation of " +
		Fixed(r.Mean, 2) + " (" + Places(2).Between(r.Interval) + "). The effects’ intervals take the two directions as separate evidence"
	if r.Interval[0] > 0 {
		return text + ", so they may be too narrow."
	}
	return text + "."
}

// EffectTable is the table for a paper: the effects, and below them the shares of the variation and any reciprocity.
func EffectTable(ds *dataset.Dataset, res *result.Result) Section {
	s := Section{Table: NewTable("Term", "#Estimate", "#95% interval", "#Step", "#Factor (95% interval)")}
	if res.Effects == nil {
		return s
	}
	s.Notes = []string{"An estimate is the posterior mean of the change in " + LogScale(ds, res) + " for one unit of the covariate. A factor multiplies " + EffectScale(ds, res) + " for one step."}
	for _, e := range Effects(ds, res) {
		places := decimals(e.Interval[1]-e.Interval[0], 2)
		if e.Interval[1]-e.Interval[0] < 10 {
			places = max(places, 2)
		}
		s.Table.Add(e.Title, Fixed(e.Mean, places), e.between(Fixed(e.Interval[0], places), Fixed(e.Interval[1], places)), Digits(e.Step, 3), e.FactorWithin())
		if e.Open != [2]bool{} {
			s.Notes = append(s.Notes[:1], OpenEnd)
		}
	}
	for _, part := range shares(res) {
		s.Table.Add("Variation from "+shareWords[part.Of], Percent(part.Mean), percentRange(part.Summary), "", "")
	}
	if r := res.Effects.Reciprocity; r != nil {
		s.Table.Add("Reciprocity (correlation)", Fixed(r.Mean, 2), Places(2).Between(r.Interval), "", "")
	}
	return s
}

// EffectLines gives all that a run says about effects, a sentence or two on each line.
func EffectLines(ds *dataset.Dataset, res *result.Result) (lines []string) {
	for _, e := range Effects(ds, res) {
		lines = append(lines, e.Finding())
	}
	if lines != nil {
		lines = append(lines, EffectNotes(ds, res)...)
	}
	return slices.DeleteFunc(append(lines, Shares(ds, res), Reciprocity(res)), func(s string) bool { return s == "" })
}

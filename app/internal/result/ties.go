package result

import (
	"cmp"
	"math"
	"regexp"
	"slices"
	"strings"
	"unicode/utf8"

	"edgewise/engine"
	"edgewise/sdk"
)

// Ties lists every pair that was seen and every other pair that is probable
// enough, in columns, ordered by source and then by target.
type Ties struct {
	Source, Target []int32
	// Record indexes the dataset's records: the evidence about the pair.
	Record []int32
	// Probability is that of a tie of any kind.
	Probability []float64
	// ByState holds, with more than two states that are not grades, a column for each state from 1.
	ByState [][]float64

	engine.Predictions `json:",inline"`
}

// Len returns the number of pairs.
func (t *Ties) Len() int { return len(t.Source) }

// Ranking returns what the pairs are ranked and drawn by: their strength if they have one, or their probability.
func (t *Ties) Ranking() []float64 {
	if len(t.Strength) > 0 {
		return t.Strength
	}
	return t.Probability
}

// Column is a number for each row of [Ties], under its name in files.
type Column struct {
	Name   string
	Values []float64
}

// TieColumns returns what files give after a pair's probability and evidence.
func (r *Result) TieColumns(d *sdk.Data) (columns []Column) {
	t := &r.Ties
	for k, values := range t.ByState {
		columns = append(columns, Column{"probability[" + r.States[k+1].Name + "]", values})
	}
	var raw []float64
	for row := range t.Strength {
		raw = append(raw, RawIndex(d.Records[t.Record[row]]))
	}
	columns = append(columns, Column{"probability_either", t.Either}, Column{"expected", t.Expected}, Column{"expected_back", t.ExpectedBack},
		Column{"strength", t.Strength}, Column{"strength_low", t.StrengthLow}, Column{"strength_high", t.StrengthHigh}, Column{"raw_index", raw})
	return slices.DeleteFunc(columns, func(c Column) bool { return len(c.Values) == 0 })
}

// Grading says how to read the strengths of a graded model. It is zero for any other.
type Grading struct {
	// TieAbove is the strength above which a pair counts as a tie, and AtMean says
	// that this is the study's mean strength.
	TieAbove float64
	AtMean   bool
	// Unbounded says that a strength is a count for each unit of effort, not a share of trials.
	Unbounded bool
	// OnceIn is, in a two-mode web of counts, how many times the study's effort it takes to see a pair of that strength once.
	OnceIn float64
}

// RawIndex is the association index of a record: its sightings over its trials,
// or its count over its effort. It is NaN for a pair that was not measured.
func RawIndex(record sdk.Record) float64 {
	seen, trials := record.Total()
	return sdk.Ratio(seen, trials, math.NaN())
}

// OwnTie returns what a model of the run calls its tie, or nothing if neither says.
func (r *Result) OwnTie() sdk.TieWords { return cmp.Or(r.Data.Tie, r.Network.Tie) }

// Reword puts the run's own word for a tie into a sentence. It passes over what stands in straight quotes,
// as the user's names do. The result may be nil.
func (r *Result) Reword(sentence string) string {
	if r == nil || r.OwnTie().Name == "" {
		return sentence
	}
	own, one := r.OwnTie(), "a "
	if strings.ContainsAny(own.Name[:1], "aeiou") {
		one = "an "
	}
	one += own.Name
	_, first := utf8.DecodeRuneInString(own.Plural)
	words := map[string]string{
		"tie": own.Name, "a tie": one, "ties": own.Plural, "Ties": strings.ToUpper(own.Plural[:first]) + own.Plural[first:], "are tied": "have " + one, "pairs tied": "pairs with " + one,
	}
	return tieWords.ReplaceAllStringFunc(sentence, func(found string) string { return cmp.Or(words[found], found) })
}

var tieWords = regexp.MustCompile(`"[^"]*"|\b(a tie|tie|[Tt]ies|are tied|pairs tied)\b`)

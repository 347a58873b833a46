package analysis

import (
	"cmp"
	"errors"
	"fmt"
	"maps"
	"math"
	"regexp"
	"slices"
	"strings"

	"edgewise/app/internal/dataset"
	"edgewise/app/internal/importer/value"
	"edgewise/app/internal/prose"
	"edgewise/app/internal/result"
	"edgewise/sdk"
)

// MaxLevels is the most values that a category may have, where each gets a contrast.
const MaxLevels = 20

// unlistedLevel is the category of the pairs that a column of texts does not list.
const unlistedLevel = "(not listed)"

// saysUnknown matches the levels that usually stand for a missing value, but too seldom to be read as one.
var saysUnknown = regexp.MustCompile(`(?i)^(u|unk|unkn|unknown|not known|undetermined|unsexed|don't know|dk|refused|[-–—?]+)\.?$`)

// column is a column of the node list or of pairs, read as numbers or as a category.
type column struct {
	ds   *dataset.Dataset
	name string
	// pairs is nil in a column of the node list.
	pairs *dataset.PairColumn
	// values has a number, the index of a level or NaN for each node or listed pair.
	values []float64
	// levels is nil in a column of numbers. Unlisted pairs have level 0.
	levels []string
	// stray is the first node or pair with a text in a column where numbers outnumber texts, as cells or as different values, or -1.
	stray int
	// unclear is a number whose comma could be a decimal mark, and was taken for none.
	unclear string
}

func nodeColumn(ds *dataset.Dataset, a dataset.Attribute) *column {
	c := &column{ds: ds, name: a.Name, values: make([]float64, len(a.Values))}
	texts := a.Known().Values
	numbers := value.NumbersOf(texts)
	for node, text := range texts {
		c.values[node] = math.NaN()
		if x, ok := numbers.Amount(text); ok {
			c.values[node], texts[node] = x, ""
		}
		if numbers.Unclear(text) {
			c.unclear = cmp.Or(c.unclear, text)
		}
	}
	c.classify(texts, nil)
	return c
}

func pairColumn(ds *dataset.Dataset, pairs *dataset.PairColumn) *column {
	c := &column{ds: ds, name: pairs.Name, pairs: pairs, values: make([]float64, len(pairs.Pairs))}
	texts := slices.Clone(pairs.Texts)
	yesOrNo := !slices.ContainsFunc(texts, func(text string) bool { _, ok := value.Truth(text); return !ok && text != "" }) &&
		!slices.ContainsFunc(pairs.Pairs, func(p sdk.PairValue) bool { return p.Value > 0 && p.Value != 1 || p.Value < 0 })
	for i, p := range pairs.Pairs {
		if c.values[i] = p.Value; yesOrNo && pairs.Text(i) != "" {
			c.values[i], _ = value.Truth(texts[i])
			texts[i] = ""
		}
	}
	c.classify(texts, []string{unlistedLevel})
	return c
}

// classify makes a category of the column if it has any texts, with these levels first.
func (c *column) classify(texts, levels []string) {
	if c.stray = slices.IndexFunc(texts, func(text string) bool { return text != "" }); c.stray < 0 {
		return
	}
	surplus, distinct, index := 0, 0, map[string]float64{}
	for i, text := range texts {
		vote := 1
		switch x := c.values[i]; {
		case text != "":
			vote = -1
		case math.IsNaN(x):
			continue
		case x == 0 && c.pairs != nil: // A matrix of texts has 0 where there is none.
			continue
		default:
			text = prose.Numeral(x)
		}
		if _, known := index[text]; !known {
			index[text], levels, distinct = float64(len(levels)), append(levels, text), distinct+vote
		}
		c.values[i], surplus = index[text], surplus+vote
	}
	if c.levels = levels; surplus <= 0 && distinct <= 0 {
		c.stray = -1
	}
}

func (c *column) numeric() bool { return c.levels == nil }

// read returns the values that a form reads: in a two-mode network, sources and targets are one side each.
func (c *column) read(form sdk.Form) []float64 {
	switch first := c.ds.Data.FirstSide; {
	case first > 0 && form == sdk.OfSource:
		return c.values[:first]
	case first > 0 && form == sdk.OfTarget:
		return c.values[first:]
	}
	return c.values
}

// unlisted returns how many pairs a column of pairs leaves at 0.
func (c *column) unlisted() float64 {
	if c.pairs == nil {
		return 0
	}
	return c.ds.Data.PairCount() - float64(len(c.values))
}

// counts returns how many nodes or pairs have each known value.
func (c *column) counts(values []float64) map[float64]float64 {
	counts := map[float64]float64{}
	if n := c.unlisted(); n > 0 {
		counts[0] = n
	}
	for _, x := range values {
		if !math.IsNaN(x) {
			counts[x]++
		}
	}
	return counts
}

// holder names node or pair i.
func (c *column) holder(i int) string {
	if c.pairs == nil {
		return fmt.Sprintf("the node %q", c.ds.Nodes[i])
	}
	return fmt.Sprintf("the pair of %q and %q", c.ds.Nodes[c.pairs.Pairs[i].Source], c.ds.Nodes[c.pairs.Pairs[i].Target])
}

func (c *column) noun() string {
	if c.pairs == nil {
		return "node"
	}
	return "pair"
}

func (c *column) strayText() string {
	return fmt.Sprintf("the column %q holds numbers, but %s has %q", c.name, c.holder(c.stray), c.levels[int(c.values[c.stray])])
}

// obstacle says why the column cannot act in a form, if it cannot.
func (c *column) obstacle(form sdk.Form) error {
	d, counts := c.ds.Data, c.counts(c.read(form))
	switch side := c.onlySide(); {
	case c.pairs != nil && c.pairs.Unusable != "":
		return errors.New(c.pairs.Unusable)
	case (form == sdk.OfSource || form == sdk.OfTarget) && !d.Directed && !d.TwoMode():
		return fmt.Errorf("the ties have no direction, so a pair has no %s; use %s, or read the network as directed", form, WriteTerm(sdk.Sum, c.name))
	case side != "" && form != side:
		return fmt.Errorf("only one side of the network has values in the column %q; use %s", c.name, WriteTerm(side, c.name))
	case len(counts) == 0:
		return fmt.Errorf("no %s has a value in the column %q", c.noun(), c.name)
	case len(counts) == 1:
		return fmt.Errorf("the column %q is constant: every %s with a value has the same one, so there is nothing to compare; leave it out", c.name, c.noun())
	case form == sdk.Same && c.meanOverPairs(form) == 0:
		return fmt.Errorf("no pair has the same value at both ends in the column %q, so the covariate is constant; leave it out", c.name)
	case form == sdk.Same || c.numeric():
		return nil
	case c.stray >= 0:
		return fmt.Errorf("%s; write a number there, or NA if it is not known", c.strayText())
	case form == sdk.Difference:
		return fmt.Errorf("the column %q holds categories, which have no difference; use %s%s", c.name, WriteTerm(sdk.Same, c.name), c.orNumbers())
	case len(counts) > MaxLevels:
		return fmt.Errorf("the column %q has %s different values, and at most %d can each have an effect; join the rare ones%s", c.name, prose.Count(len(counts)), MaxLevels, c.orNumbers())
	case c.pairs == nil && len(counts) == len(known(c.read(form))):
		return fmt.Errorf("every node has a category of its own in the column %q, so its effect cannot be told from the node's sociability; join some%s", c.name, c.orNumbers())
	}
	return nil
}

// orNumbers ends a remedy for a category that may have been meant as numbers.
func (c *column) orNumbers() string {
	first := slices.IndexFunc(c.values, func(x float64) bool {
		return !math.IsNaN(x) && c.levels[int(x)] != unlistedLevel && !value.IsNumber(c.levels[int(x)])
	})
	if first < 0 {
		return ""
	}
	return fmt.Sprintf(", or write plain numbers if it holds amounts or dates (%s has %q)", c.holder(first), c.levels[int(c.values[first])])
}

// onlySide returns the form that reads the one side of a two-mode network that has any values, or "".
func (c *column) onlySide() sdk.Form {
	if c.pairs != nil || !c.ds.Data.TwoMode() {
		return ""
	}
	switch sources, targets := len(known(c.read(sdk.OfSource))), len(known(c.read(sdk.OfTarget))); {
	case sources > 0 && targets == 0:
		return sdk.OfSource
	case sources == 0 && targets > 0:
		return sdk.OfTarget
	}
	return ""
}

func known(values []float64) []float64 { return slices.DeleteFunc(slices.Clone(values), math.IsNaN) }

// meanOverPairs returns the mean of [sdk.Same] or [sdk.Difference] over the pairs whose two values are known.
func (c *column) meanOverPairs(form sdk.Form) float64 {
	within := func(values []float64) (sum, pairs float64) {
		values = known(values)
		slices.Sort(values)
		equal := 0.0
		for i, x := range values {
			if equal++; i == 0 || x != values[i-1] {
				equal = 0
			}
			if pairs += float64(i); form == sdk.Same {
				sum += equal
			} else { // x is the larger of i pairs, and the smaller of the rest.
				sum += (x - values[0]) * float64(2*i+1-len(values))
			}
		}
		return sum, pairs
	}
	sum, pairs := within(c.values)
	if first := c.ds.Data.FirstSide; first > 0 {
		for _, side := range [][]float64{c.values[:first], c.values[first:]} {
			s, p := within(side)
			sum, pairs = sum-s, pairs-p
		}
	}
	return sum / pairs
}

// covariates returns the one covariate of a form, or a category's contrasts with its commonest level.
func (c *column) covariates(form sdk.Form) (values []sdk.Covariate, terms []result.Term) {
	read := c.read(form)
	term := result.Term{Form: form, Column: c.name, Unknown: len(read) - len(known(read))}
	if c.numeric() || form == sdk.Same {
		return []sdk.Covariate{c.covariate(form, WriteTerm(form, c.name))}, []result.Term{term}
	}
	counts := c.counts(read)
	levels := slices.SortedFunc(maps.Keys(counts), func(a, b float64) int {
		return cmp.Or(prose.Compare(c.levels[int(a)], c.levels[int(b)]), cmp.Compare(a, b))
	})
	reference := slices.MaxFunc(levels, func(a, b float64) int { return cmp.Compare(counts[a], counts[b]) })
	if c.pairs != nil && counts[0] > 0 { // Unlisted pairs have 0 in every covariate.
		reference = 0
	}
	for _, level := range slices.DeleteFunc(levels, func(level float64) bool { return level == reference }) {
		indicator := *c
		indicator.values = make([]float64, len(c.values))
		for i, x := range c.values {
			if x == level {
				indicator.values[i] = 1
			} else if math.IsNaN(x) {
				indicator.values[i] = x
			}
		}
		term.Level, term.Reference = c.levels[int(level)], c.levels[int(reference)]
		values, terms = append(values, indicator.covariate(form, WriteTerm(form, c.name)+"["+term.Level+"]")), append(terms, term)
	}
	return values, terms
}

// covariate takes the column's values as numbers, and puts a mean in the place of those that are missing.
func (c *column) covariate(form sdk.Form, name string) sdk.Covariate {
	x := sdk.Covariate{Name: name, Form: form}
	switch form {
	case sdk.Same, sdk.Difference:
		x.Nodes, x.Unknown = c.values, c.meanOverPairs(form)
	case sdk.OfPair:
		x.Unknown = c.mean(c.values)
		for i, p := range c.pairs.Pairs {
			if p.Value = c.values[i]; p.Value != 0 {
				x.Pairs = append(x.Pairs, p)
			}
		}
	default:
		x.Nodes = slices.Clone(c.values)
		for _, side := range [][]float64{x.Nodes[:c.ds.Data.FirstSide], x.Nodes[c.ds.Data.FirstSide:]} {
			mean := c.mean(side)
			for i, v := range side {
				if math.IsNaN(v) {
					side[i] = mean
				}
			}
		}
	}
	return x
}

// mean returns that of the known values and of any unlisted pairs, or 0 if there are none.
func (c *column) mean(values []float64) (mean float64) {
	values = known(values)
	for _, v := range values {
		mean += v / (float64(len(values)) + c.unlisted())
	}
	return mean
}

// warnings says what was done about the values that are unknown, and what else the user should check.
func (c *column) warnings(form sdk.Form, unknown int) (all []sdk.Warning) {
	warn := func(code, format string, args ...any) {
		all = append(all, sdk.Warning{Code: code, Message: fmt.Sprintf(format, args...)})
	}
	if read := c.read(form); unknown > 0 {
		first, given := slices.IndexFunc(read, math.IsNaN), "each is given the mean of the others"
		if form == sdk.OfTarget {
			first += c.ds.Data.FirstSide
		}
		if form == sdk.Same || form == sdk.Difference {
			given = "their pairs are given the mean of the other pairs"
		}
		warn("missing-covariate", "The column %q has no value for %s of the %s, such as %s. None is dropped: in %s, %s. Fill in those that you know.",
			c.name, prose.Count(unknown), prose.Of(len(read)+int(c.unlisted()), c.noun()), c.holder(first), WriteTerm(form, c.name), given)
	}
	if c.stray >= 0 {
		warn("covariate-text", "In %s, %s, which counts as a value of its own. If it is not known, write NA.", WriteTerm(form, c.name), c.strayText())
	} else if at := slices.IndexFunc(c.levels, saysUnknown.MatchString); at >= 0 {
		warn("covariate-text", "In the column %q, %q counts as a value of its own. If it is not known, write NA.", c.name, c.levels[at])
	}
	if c.unclear != "" {
		warn("covariate-text", "In the column %q, the comma of %s was taken to mark thousands. If it marks decimals, write a point.", c.name, c.unclear)
	}
	spellings := map[string]string{}
	for _, level := range c.levels {
		if other, ok := spellings[strings.ToLower(level)]; ok {
			warn("covariate-text", "In the column %q, %q and %q count as different values. If they are one, spell them alike.", c.name, other, level)
			break
		}
		spellings[strings.ToLower(level)] = level
	}
	if c.followsSightings() {
		warn("covariate-of-seen-pairs", "The column %q lists every pair that was seen, but not %s unseen, for which it counts as 0. Unless that is true, "+
			"its effect is distorted: give it for the unseen pairs too.", c.name, prose.Count(int(c.unlisted())))
	}
	return all
}

// followsSightings reports whether a column of pairs lists all that were seen, and not all that were measured.
func (c *column) followsSightings() bool {
	if c.unlisted() == 0 {
		return false
	}
	d, seen, unlisted := c.ds.Data, 0, 0.0
	for record, pairs := range d.Frequencies() {
		if len(d.Records[record]) > 0 {
			unlisted += pairs
		}
	}
	for _, p := range c.pairs.Pairs {
		record := d.RecordOf(int(p.Source), int(p.Target))
		if times, _ := record.Total(); times > 0 {
			seen++
		}
		if len(record) > 0 {
			unlisted--
		}
	}
	return seen == c.ds.PairsSeen() && unlisted > 0
}

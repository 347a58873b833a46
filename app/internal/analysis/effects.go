package analysis

import (
	"cmp"
	"errors"
	"fmt"
	"regexp"
	"slices"
	"strings"

	"edgewise/app/internal/dataset"
	"edgewise/app/internal/prose"
	"edgewise/app/internal/result"
	"edgewise/sdk"
)

// nodeForms are the ways in which a column of the node list can act.
var nodeForms = []sdk.Form{sdk.Same, sdk.Difference, sdk.Sum, sdk.OfSource, sdk.OfTarget}

var termSyntax = regexp.MustCompile(`(?is)^\s*(same|difference|sum|source|target|pair)\s*\((.*)\)\s*$`)

// severalTerms matches what R's users write, such as "same(sex) + kin".
var severalTerms = regexp.MustCompile(`(?i)\)\s*[+*:,]|[+*:,]\s*(same|difference|sum|source|target)\s*\(`)

// WriteTerm returns the term of [result.Settings.Effects] in which a column acts in this form.
func WriteTerm(form sdk.Form, column string) string {
	if form == sdk.OfPair && !termSyntax.MatchString(column) {
		return column
	}
	return string(form) + "(" + column + ")"
}

// ParseTerm is the inverse of [WriteTerm]. It knows no data, so the column may not exist.
func ParseTerm(term string) (form sdk.Form, column string) {
	if parts := termSyntax.FindStringSubmatch(term); parts != nil {
		return sdk.Form(strings.ToLower(parts[1])), parts[2]
	}
	return sdk.OfPair, term
}

// EffectColumn is a column whose effect can be asked for.
type EffectColumn struct {
	Name string
	// Forms are those that suit it, the most usual first. A column of pairs has [sdk.OfPair] alone.
	Forms []sdk.Form
	// Numeric says that it holds numbers, and not categories.
	Numeric bool
}

// EffectColumns lists the usable columns of the node list, and then those of pairs.
func EffectColumns(ds *dataset.Dataset) (usable []EffectColumn) {
	offer := func(c *column, forms ...sdk.Form) {
		forms = slices.DeleteFunc(forms, func(form sdk.Form) bool { return c.obstacle(form) != nil })
		if len(forms) > 0 {
			usable = append(usable, EffectColumn{Name: c.name, Forms: forms, Numeric: c.numeric()})
		}
	}
	for _, a := range ds.Attributes {
		c, forms := nodeColumn(ds, a), slices.Clone(nodeForms)
		if c.numeric() && len(c.counts(c.values)) > 2 {
			forms = append(forms[1:], sdk.Same)
		}
		offer(c, forms...)
	}
	for i := range ds.PairColumns {
		offer(pairColumn(ds, &ds.PairColumns[i]), sdk.OfPair)
	}
	return usable
}

// CheckEffects reports the first of some terms that cannot be used on the data.
func CheckEffects(ds *dataset.Dataset, terms []string) error {
	_, err := covariatesOf(ds, terms)
	return err
}

// Covariates returns what some terms come to, in the order of a run's effects.
func Covariates(ds *dataset.Dataset, terms []string) ([]sdk.Covariate, error) {
	all, err := covariatesOf(ds, terms)
	return all.values, err
}

// SameCovariates reports whether some terms come to the same numbers in two readings of a study.
func SameCovariates(a, b *dataset.Dataset, terms []string) bool {
	x, errA := Covariates(a, terms)
	y, errB := Covariates(b, terms)
	same := func(x, y float64) bool { return cmp.Compare(x, y) == 0 } // NaN too
	return errA == nil && errB == nil && slices.EqualFunc(x, y, func(x, y sdk.Covariate) bool {
		return x.Name == y.Name && slices.EqualFunc(x.Nodes, y.Nodes, same) && same(x.Unknown, y.Unknown) &&
			slices.EqualFunc(x.Pairs, y.Pairs, func(p, q sdk.PairValue) bool { return dataset.ComparePairs(p, q) == 0 && same(p.Value, q.Value) })
	})
}

// covariates holds what the terms of a run come to. The first two lists are in one order.
type covariates struct {
	values   []sdk.Covariate
	terms    []result.Term
	warnings []sdk.Warning
}

func covariatesOf(ds *dataset.Dataset, terms []string) (all covariates, err error) {
	for _, term := range terms {
		form, c, err := findColumn(ds, term)
		if err == nil {
			err = c.obstacle(form)
		}
		if err != nil {
			return all, fmt.Errorf("the effect %s cannot be estimated: %w", term, err)
		}
		if slices.ContainsFunc(all.terms, func(t result.Term) bool { return t.Form == form && t.Column == c.name }) {
			return all, fmt.Errorf("the effect %s is asked for twice; leave one out", WriteTerm(form, c.name))
		}
		values, terms := c.covariates(form)
		all.values, all.terms = append(all.values, values...), append(all.terms, terms...)
		for _, w := range c.warnings(form, terms[0].Unknown) {
			if !slices.Contains(all.warnings, w) {
				all.warnings = append(all.warnings, w)
			}
		}
	}
	return all, nil
}

// findColumn reads a term, and finds its column.
func findColumn(ds *dataset.Dataset, term string) (sdk.Form, *column, error) {
	var ofNodes, ofPairs []string
	for _, a := range ds.Attributes {
		ofNodes = append(ofNodes, a.Name)
	}
	for _, c := range ds.PairColumns {
		ofPairs = append(ofPairs, c.Name)
	}
	form, name := ParseTerm(term)
	node, pair := findName(ofNodes, name), findName(ofPairs, name)
	switch whole := findName(ofPairs, term); {
	case form != sdk.OfPair && node >= 0:
		return form, nodeColumn(ds, ds.Attributes[node]), nil
	case form == sdk.OfPair && pair >= 0:
		return form, pairColumn(ds, &ds.PairColumns[pair]), nil
	case whole >= 0:
		return sdk.OfPair, pairColumn(ds, &ds.PairColumns[whole]), nil
	case severalTerms.MatchString(term):
		return "", nil, errors.New("it has several terms; ask for each as an effect of its own, since there are no formulas or interactions")
	case node >= 0:
		return "", nil, fmt.Errorf("%q is a column of the node list, so say how it acts, as in %s", ofNodes[node], waysToAct(ofNodes[node]))
	case pair >= 0:
		return "", nil, fmt.Errorf("%q is a column of pairs, so give its name alone", ofPairs[pair])
	case form != sdk.OfPair && ofNodes == nil:
		return "", nil, fmt.Errorf("there is no column %q; add a node list that has it", name)
	case form != sdk.OfPair:
		return "", nil, fmt.Errorf("the node list has no column %q%s", name, offerNames(ofNodes, name))
	}
	if word, rest, _ := strings.Cut(term, "("); findName(ofNodes, strings.TrimSuffix(rest, ")")) >= 0 {
		return "", nil, fmt.Errorf("%q is not a way for a column to act, or a bracket is missing; write %s", word, waysToAct(strings.TrimSuffix(rest, ")")))
	}
	if ofPairs == nil {
		return "", nil, &result.Obstacle{Code: result.NeedsPairs, Reason: fmt.Sprintf("there is no column %q with a value for each pair", name)}
	}
	return "", nil, fmt.Errorf("the pairs have no column %q%s", name, offerNames(ofPairs, name))
}

func waysToAct(column string) string {
	return fmt.Sprintf("same(%s), difference(%[1]s), sum(%[1]s), source(%[1]s) or target(%[1]s)", column)
}

// findName returns the place of a name, in any letter case if none is exact, or -1.
func findName(names []string, name string) int {
	if i := slices.Index(names, name); i >= 0 {
		return i
	}
	return slices.IndexFunc(names, func(other string) bool { return strings.EqualFold(other, strings.TrimSpace(name)) })
}

// offerNames ends a message about a name that is not among some others.
func offerNames(names []string, name string) string {
	const most = 30
	if near := prose.Near(names, name, 1); len(near) > 0 {
		return fmt.Sprintf("; did you mean %q? The columns are %s", near[0], prose.List(names, most))
	}
	return "; the columns are " + prose.List(names, most)
}

// TakesEffects reports whether the engine, or either model itself, can estimate effects under the pair.
func (p Pair) TakesEffects() bool {
	return p.Network.Effects || p.Network.Needs.Covariates || p.Data.Needs.Covariates
}

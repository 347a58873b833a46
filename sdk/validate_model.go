package sdk

import (
	"cmp"
	"errors"
	"fmt"
	"maps"
	"math"
	"regexp"
	"slices"
	"strings"
	"unicode"
)

const (
	// MaxStates is the most states that a network model may have.
	MaxStates = 32
	// MaxGrades takes its place in a model that is [Description.Graded].
	MaxGrades = 256
	// maxCells is the most cells that one table may have.
	maxCells = 1 << 27
	maxTerms = 64
)

var (
	modelName     = regexp.MustCompile(`^[a-z][a-z0-9-]{0,39}$`)
	parameterName = regexp.MustCompile(`^[A-Za-z][A-Za-z0-9_-]{0,39}$`)
)

// Validate reports the first fault in a description.
func (d Description) Validate() error {
	switch {
	case !modelName.MatchString(d.Name):
		return errors.New("a name must be up to 40 lower-case letters, digits and hyphens, and start with a letter")
	case d.Kind != NetworkModel && d.Kind != DataModel:
		return fmt.Errorf("the kind must be %q or %q", NetworkModel, DataModel)
	case d.Title == "" || d.Summary == "" || d.Version == "":
		return errors.New("it needs a title, a summary and a version")
	case d.Restarts < 0 || d.Restarts > 1000:
		return errors.New("it may ask for at most 1000 restarts")
	case d.Effects && d.Kind != NetworkModel:
		return errors.New("only a network model can declare effects")
	case d.Tie != TieWords{} && (d.Tie.Name == "" || d.Tie.Plural == "" || d.Tie.Meaning == "" || max(len(d.Tie.Name), len(d.Tie.Plural)) > 40):
		return errors.New("its tie needs a name and a plural of up to 40 bytes, and a meaning")
	}
	if err := checkText(append([]string{d.Title, d.FormalName, d.Summary, d.Version, d.Author, d.Citation, d.Tie.Name, d.Tie.Plural, d.Tie.Meaning}, d.Suits...)...); err != nil {
		return err
	}
	for i, o := range d.Options {
		if !parameterName.MatchString(o.Name) || slices.ContainsFunc(d.Options[:i], func(other Option) bool { return other.Name == o.Name }) {
			return fmt.Errorf("%.40q cannot name an option, or names two", o.Name)
		}
		if o.Type == ColumnOption && o.Default != "" {
			return fmt.Errorf("%s names a column, so it can have no default", o.Name)
		}
		if !Real.contains(o.Min) || !Real.contains(o.Max) {
			return fmt.Errorf("the bounds of %s must be finite", o.Name)
		}
		if err := checkText(append([]string{o.Title, o.Help, o.Default}, o.Choices...)...); err != nil {
			return err
		}
		if err := o.Check(o.Default); err != nil {
			return fmt.Errorf("the default of %w", err)
		}
	}
	if d.Kind == NetworkModel || len(d.States) > 0 {
		if err := checkStates(d.States, d.Graded); err != nil {
			return err
		}
	}
	return cmp.Or(checkParameters(d.Parameters), d.checkExact())
}

func (d Description) checkExact() error {
	for _, name := range slices.Sorted(maps.Keys(d.Exact)) {
		if d.Kind != DataModel || !slices.ContainsFunc(d.Parameters, func(p Parameter) bool {
			return p.Name == name && !p.Constrained && p.Domain.contains(d.Exact[name])
		}) {
			return fmt.Errorf("the exact value of %.40q must be one at which a data model's parameter of that name can be fixed", name)
		}
	}
	return nil
}

// checkText refuses what would swamp a window or steer a terminal.
func checkText(texts ...string) error {
	const longest = 2000
	for _, text := range texts {
		if len(text) > longest || strings.ContainsFunc(text, func(r rune) bool { return unicode.IsControl(r) && r != '\n' && r != '\t' }) {
			return fmt.Errorf("the text %.40q is longer than %d bytes, or holds control characters", text, longest)
		}
	}
	return nil
}

func checkStates(states []State, graded bool) error {
	most := MaxStates
	if graded {
		most = MaxGrades
	}
	if len(states) < 2 || len(states) > most || states[0].Value != 0 {
		return fmt.Errorf("a network model needs from 2 to %d states, of which the first has the value 0", most)
	}
	for _, s := range states {
		if s.Name == "" || !Real.contains(s.Value) {
			return errors.New("every state needs a name and a finite value")
		}
		if err := checkText(s.Name); err != nil {
			return err
		}
	}
	return nil
}

func checkParameters(parameters []Parameter) error {
	names := map[string]bool{}
	for _, p := range parameters {
		switch {
		case !parameterName.MatchString(p.Name) || names[p.Name]:
			return fmt.Errorf("%.40q cannot name a parameter, or names two", p.Name)
		case p.Domain.words() == "":
			return fmt.Errorf("%s has the unknown domain %.40q", p.Name, p.Domain)
		case p.Index == PerNode && (len(p.Labels) > 0 || p.Domain == Simplex):
			return fmt.Errorf("%s has a value per node, so it can have no labels and be no simplex", p.Name)
		case p.Row < 0 || p.Row > 0 && max(1, len(p.Labels))%p.Row != 0:
			return fmt.Errorf("the values of %s do not fill rows of %d", p.Name, p.Row)
		}
		if err := checkText(p.Title, p.Symbol, p.Meaning, p.Index); err != nil {
			return err
		}
		names[p.Name] = true
	}
	return nil
}

func (l Layout) validate(d *Data, model Description) error {
	if len(l.Terms) == 0 || len(l.Terms) > maxTerms {
		return fmt.Errorf("its layout must have from 1 to %d terms", maxTerms)
	}
	if err := checkStates(l.States, model.Graded); err != nil {
		return err
	}
	for i, t := range l.Terms {
		if err := t.Validate(d); err != nil {
			return fmt.Errorf("term %d: %w", i, err)
		}
		if len(d.UndirectedModes) > 0 && model.Kind == NetworkModel && t.By == ByRecord {
			return errors.New("with undirected modes a network model can have no term by record")
		}
	}
	if model.Effects && l.Terms[0].By != ByPredictor {
		return errors.New("a model that declares effects needs a predictor")
	}
	return cmp.Or(l.checkPredictor(model), checkParameters(l.Parameters))
}

// Validate reports the first way in which the term does not suit the data.
func (t Term) Validate(d *Data) error {
	lookups := len(d.Pairs)
	switch t.By {
	case Constant, ByRecord, BySelf:
	case ByEnds:
		lookups *= 2
	case BySource, ByTarget:
		if !d.Directed && !d.TwoMode() {
			return errors.New("an undirected pair has no source or target to tell apart")
		}
	case ByClassPair:
		if len(t.Class) != d.Nodes || slices.Min(t.Class) < 0 {
			return errors.New("it must give every node a class from 0")
		}
	case ByCommunityPair:
		if t.Communities < 1 || t.Communities > MaxCommunities || len(t.Listed)+len(t.Class) > 0 {
			return fmt.Errorf("it must have from 1 to %d communities, and no classes or listed cells", MaxCommunities)
		}
	case ByPredictor:
		if err := t.Predictor.validate(); err != nil {
			return err
		}
	case ByPair:
		if d.Nodes > MaxPairNodes {
			return fmt.Errorf("it has a cell for every pair, which allows %d nodes, and the data have %d", MaxPairNodes, d.Nodes)
		}
	default:
		return fmt.Errorf("%.40q is no selector", t.By)
	}
	if len(t.Listed) > 0 && (len(t.Listed) != lookups || slices.Min(t.Listed) < 0) {
		return fmt.Errorf("it must give the listed pairs %d cells from 0", lookups)
	}
	// Tables are allocated on the model's word, so a stray number must not ask for gigabytes.
	if t.Classes() > min(1<<15, d.Nodes+MaxCommunities) || int(highest(t.Listed)) > MaxPairNodes*MaxPairNodes+16*(lookups+d.Nodes) {
		return errors.New("it numbers its classes or cells far higher than the data can fill")
	}
	if t.Cells(d) > maxCells {
		return fmt.Errorf("it has more than %d cells", maxCells)
	}
	return nil
}

func (d Domain) contains(x float64) bool {
	low, high := d.bounds()
	return x >= low && x <= high
}

func (d Domain) bounds() (low, high float64) {
	switch d {
	case Probability, Simplex:
		return 0, 1
	case Positive:
		return 0, math.MaxFloat64
	default:
		return -math.MaxFloat64, math.MaxFloat64
	}
}

func (d Domain) words() string {
	switch d {
	case Probability, Simplex:
		return "from 0 to 1"
	case Positive:
		return "0 or more"
	case Real:
		return "a finite number"
	}
	return ""
}

func checkValues(parameters []Parameter, theta Values, nodes int) error {
	if len(theta) != len(parameters) {
		return fmt.Errorf("it returned %d parameters in place of %d", len(theta), len(parameters))
	}
	for i, p := range parameters {
		if len(theta[i]) != p.Len(nodes) {
			return fmt.Errorf("it returned %d values of %s in place of %d", len(theta[i]), p.Name, p.Len(nodes))
		}
		low, high := p.Domain.bounds()
		for j, x := range theta[i] {
			if !(x >= low && x <= high) {
				return fmt.Errorf("it returned %g for %s, which must be %s", x, p.Key(j), p.Domain.words())
			}
		}
	}
	return nil
}

func (p Point) validate(cells []int, states int) error {
	if len(p.Weights) != len(cells) {
		return fmt.Errorf("it returned %d tables in place of %d", len(p.Weights), len(cells))
	}
	for i, table := range p.Weights {
		if len(table.Values) != cells[i]*states {
			return fmt.Errorf("its table %d has the wrong size: %d numbers in place of %d", i, len(table.Values), cells[i]*states)
		}
		for j, w := range table.Values {
			if !(w <= math.MaxFloat64) {
				return fmt.Errorf("its table %d holds %g, in cell %d", i, w, j/states)
			}
		}
	}
	if !(p.Remainder <= math.MaxFloat64 && p.LogPrior <= math.MaxFloat64) {
		return fmt.Errorf("it returned the remainder %g and the log prior %g", p.Remainder, p.LogPrior)
	}
	for k, state := range slices.Sorted(slices.Values(p.Order)) {
		if state != k || len(p.Order) != states {
			return fmt.Errorf("its order %v does not hold each state once", p.Order)
		}
	}
	return nil
}

func (f Findings) validate(nodes int) error {
	for _, e := range f.Estimates {
		if len(e.Values) != e.Len(nodes) || slices.ContainsFunc(e.Values, func(x float64) bool { return math.IsInf(x, 0) }) {
			return fmt.Errorf("%.40q must have %d finite values", e.Name, e.Len(nodes))
		}
	}
	return checkParameters(each(f.Estimates, func(e Estimate) Parameter { return e.Parameter }))
}

func checkSightings(sightings []Sighting, d *Data) error {
	for _, s := range sightings {
		if !d.Has(int(s.Source), int(s.Target)) || s.Mode < 0 || int(s.Mode) >= len(d.Modes) || s.Reporter > TargetEnd ||
			s.Category < 0 || int(s.Category) >= max(1, len(d.Categories)) || !Positive.contains(s.Count) {
			return fmt.Errorf("it simulated the impossible sighting %+v", s)
		}
	}
	return nil
}

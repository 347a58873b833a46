package dataset

import (
	"encoding/json"
	"errors"
	"fmt"
	"io/fs"
	"slices"

	"edgewise/sdk"
)

// The files of the plain form, and the column of its node list that marks non-respondents with 0.
const (
	ObservationsFile = "observations.csv"
	NodesFile        = "nodes.csv"
	PairValuesFile   = "pair-values.csv"
	DescriptionFile  = "design.json"
	RespondedColumn  = "responded"
)

const descriptionFormat = 1

// Description is what the plain form's two tables cannot say.
type Description struct {
	Format int    `json:"edgewise_design"`
	Name   string `json:"name,omitempty"`
	// Direction is "undirected", "directed" or "reports".
	Direction string `json:"direction"`
	// Trials is how often a pair was measured, where its rows do not say.
	Trials       float64  `json:"trials"`
	Unbounded    bool     `json:"unbounded,omitempty"`
	WhyUnbounded string   `json:"why_unbounded,omitempty"`
	Modes        []string `json:"modes,omitempty"`
	Categories   []string `json:"categories,omitempty"`
	// SelfPairs and UndirectedModes are the import options of those names.
	SelfPairs       bool     `json:"self_pairs,omitempty"`
	UndirectedModes []string `json:"undirected_modes,omitempty"`
	// Responded says that the node list's [RespondedColumn] applies.
	Responded bool      `json:"responded,omitempty"`
	Sides     [2]string `json:"sides,omitzero"`
	FirstSide []string  `json:"first_side,omitempty"`
	// PairValues says that there is a [PairValuesFile].
	PairValues bool `json:"pair_values,omitempty"`

	// Classes lists the nodes of each class, where the trials of an unlisted pair
	// depend on its nodes. They are then Efforts[Unlisted[r][s]][2*mode+end].
	Classes  [][]string  `json:"classes,omitempty"`
	Efforts  [][]float64 `json:"efforts,omitempty"`
	Unlisted [][]int32   `json:"unlisted,omitempty"`
}

// ReadDescription reads a description. Another program's file of the same name counts as absent.
func ReadDescription(content []byte) (*Description, error) {
	d := new(Description)
	err := json.Unmarshal(content, d)
	_, syntax := errors.AsType[*json.SyntaxError](err)
	switch {
	case d.Format == 0 && !syntax:
		return nil, fs.ErrNotExist
	case d.Format > descriptionFormat:
		return nil, errors.New("a newer version of Edgewise wrote it")
	case err != nil:
		return nil, fmt.Errorf("it is damaged: %w", err)
	case !d.sound():
		return nil, errors.New("it is damaged: its values do not fit together")
	}
	return d, nil
}

func (d *Description) sound() bool {
	valid := func(trials float64) bool { return trials >= 0 && (d.Unbounded || trials == float64(int64(trials))) }
	if !slices.Contains([]string{"undirected", "directed", "reports"}, d.Direction) || !valid(d.Trials) ||
		len(d.Unlisted) != len(d.Classes) || d.Classes != nil && len(d.Classes) == 0 || len(d.Classes) > MaxClasses {
		return false
	}
	for _, row := range d.Unlisted {
		if len(row) != len(d.Classes) || slices.Min(row) < 0 || int(slices.Max(row)) >= len(d.Efforts) {
			return false
		}
	}
	return !slices.ContainsFunc(d.Efforts, func(e []float64) bool {
		return slices.ContainsFunc(e, func(trials float64) bool { return !valid(trials) })
	})
}

// Design returns the [Design.Class] and [Design.Trials] for some nodes and modes. A node
// that the description does not know falls in its first class.
func (d *Description) Design(nodes, modes []string) ([]int32, func(r, s int32, mode int, end sdk.End) float64) {
	classOf := map[string]int32{}
	for c, names := range d.Classes {
		for _, name := range names {
			classOf[name] = int32(c)
		}
	}
	class := make([]int32, len(nodes))
	for i, name := range nodes {
		class[i] = classOf[name]
	}
	own := make([]int, max(1, len(modes)))
	for i, name := range modes {
		if own[i] = slices.Index(d.Modes, name); own[i] < 0 {
			own[i] = max(i, len(d.Modes))
		}
	}
	return class, func(r, s int32, mode int, end sdk.End) float64 {
		if effort, place := d.Efforts[d.Unlisted[r][s]], 2*own[mode]+int(end); place < len(effort) {
			return effort[place]
		}
		return d.Trials
	}
}

// UsualTrials returns the most trials that an unlisted pair would have in one mode.
// There may be no such pair: two nodes that were in every group are always listed.
func (ds *Dataset) UsualTrials() (most float64) {
	for _, row := range ds.Data.Unlisted {
		for _, record := range row {
			for _, t := range ds.Data.Records[record] {
				most = max(most, t.Trials)
			}
		}
	}
	return most
}

// describe returns the description, and the non-respondents if the trials bear them out.
func (ds *Dataset) describe() (*Description, []bool) {
	data := ds.Data
	d := &Description{
		Format: descriptionFormat, Name: ds.Name, Direction: "undirected", Trials: ds.UsualTrials(), Unbounded: data.Unbounded,
		WhyUnbounded: ds.WhyUnbounded, Categories: data.Categories, Sides: ds.Sides, FirstSide: ds.Nodes[:data.FirstSide],
		SelfPairs: data.SelfPairs, UndirectedModes: ds.UndirectedModes(),
	}
	if data.Directed {
		d.Direction = "directed"
	} else if data.Reported {
		d.Direction = "reports"
	}
	if len(data.Modes) > 1 || data.Modes[0] != "" {
		d.Modes = data.Modes
	}
	silent := make([]bool, data.Nodes)
	if i := slices.IndexFunc(ds.Attributes, func(a Attribute) bool { return a.Name == RespondedColumn }); i >= 0 {
		values := ds.Attributes[i].Values
		d.Responded = !slices.ContainsFunc(values, func(v string) bool { return v != "0" && v != "1" })
		for node, v := range values {
			silent[node] = v == "0" && d.Responded
		}
	}
	unheard, uniform := ds.explains(silent, d.Trials)
	if !unheard {
		clear(silent)
		d.Responded = false
		_, uniform = ds.explains(silent, d.Trials)
	}
	if uniform {
		return d, silent
	}
	d.Classes = make([][]string, len(data.Unlisted))
	for node, name := range ds.Nodes {
		d.Classes[data.ClassOf(node)] = append(d.Classes[data.ClassOf(node)], name)
	}
	efforts := map[int32]int32{}
	for _, row := range data.Unlisted {
		own := make([]int32, len(row))
		for s, record := range row {
			if _, ok := efforts[record]; !ok {
				effort := make([]float64, 2*len(data.Modes))
				for _, t := range data.Records[record] {
					effort[2*t.Mode+int(t.Reporter)] = t.Trials
				}
				efforts[record], d.Efforts = int32(len(d.Efforts)), append(d.Efforts, effort)
			}
			own[s] = efforts[record]
		}
		d.Unlisted = append(d.Unlisted, own)
	}
	return d, silent
}

// explains reports whether nothing was heard from the non-respondents, and
// whether one number of trials gives the rest of every unlisted record.
func (ds *Dataset) explains(silent []bool, trials float64) (unheard, uniform bool) {
	data := ds.Data
	unheard, uniform = true, true
	kinds := map[nodeClass]bool{}
	for node := range data.Nodes {
		kinds[nodeClass{int32(data.ClassOf(node)), silent[node]}] = true
	}
	for r := range kinds {
		for s := range kinds {
			ds.eachPlace(data.Records[data.Unlisted[r.class][s.class]], func(t sdk.Tally) {
				if Unheard(data.Directed && data.SeesDirection(t.Mode), data.Reported, r.silent, s.silent, t.Reporter) {
					unheard = unheard && t.Trials == 0
				} else {
					uniform = uniform && t.Trials == trials
				}
			})
		}
	}
	return unheard && !slices.ContainsFunc(data.Pairs, func(p sdk.Pair) bool {
		return (silent[p.Source] || silent[p.Target]) && slices.ContainsFunc(data.Records[p.Record], func(t sdk.Tally) bool {
			return Unheard(data.Directed && data.SeesDirection(t.Mode), data.Reported, silent[p.Source], silent[p.Target], t.Reporter)
		})
	}), uniform
}

// eachPlace visits a record's tally for every mode and end, with no trials where it has none.
func (ds *Dataset) eachPlace(record sdk.Record, visit func(sdk.Tally)) {
	for mode := range ds.Data.Modes {
		for end := range ends(ds.Data.Reported) {
			t := sdk.Tally{Mode: mode, Reporter: end}
			if len(record) > 0 && record[0].Mode == mode && record[0].Reporter == end {
				t, record = record[0], record[1:]
			}
			visit(t)
		}
	}
}

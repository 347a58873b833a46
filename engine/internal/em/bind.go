package em

import (
	"context"
	"errors"
	"fmt"
	"maps"
	"slices"
	"strings"

	"edgewise/engine/internal/latent"
	"edgewise/sdk"
)

// Bind opens the network model and then, with its states, the data model, which
// openData does. It returns each model's session and its part of the problem. The
// caller closes the sessions that are not nil, even after an error.
func Bind(ctx context.Context, clients [2]*sdk.Client, problem sdk.Problem,
	openData func(context.Context, sdk.Problem) (*sdk.Session, error),
) (sessions [2]*sdk.Session, problems [2]sdk.Problem, err error) {
	problems = Split(clients, problem)
	if sessions[Network], err = clients[Network].Open(ctx, problems[Network]); err != nil {
		return sessions, problems, err
	}
	layout, description := sessions[Network].Layout, clients[Data].Description
	if reason := Mismatch(clients[Network].Description, description, layout.States); reason != "" {
		return sessions, problems, &sdk.Refusal{Model: description.Name, Reason: reason}
	}
	problems[Data].States, problems[Data].Graded = layout.States, clients[Network].Description.Graded
	if sessions[Data], err = openData(ctx, problems[Data]); err != nil {
		return sessions, problems, err
	}
	return sessions, problems, checkFixed([2]sdk.Layout{layout, sessions[Data].Layout}, problem.Fixed)
}

// Split gives each model the options that it declares.
func Split(clients [2]*sdk.Client, problem sdk.Problem) (problems [2]sdk.Problem) {
	for m, client := range clients {
		problems[m] = problem
		problems[m].Options = sdk.Options{}
		for _, option := range client.Description.Options {
			if value, ok := problem.Options[option.Name]; ok {
				problems[m].Options[option.Name] = value
			}
		}
	}
	problems[Data].Communities = 0
	return problems
}

// checkFixed makes sure that every fixed value names a parameter, and that a predictor's are in range.
func checkFixed(layouts [2]sdk.Layout, fixed map[string]float64) error {
	var known []string
	if predictor := layouts[Network].Terms[0].Predictor; predictor != nil {
		known = latent.Fixable(predictor)
		if err := latent.CheckFixed(fixed); err != nil {
			return err
		}
	}
	for _, p := range slices.Concat(layouts[Network].Parameters, layouts[Data].Parameters) {
		known = append(known, p.Name)
		for i := range p.Labels {
			known = append(known, p.Key(i))
		}
	}
	for _, name := range slices.Sorted(maps.Keys(fixed)) {
		if !slices.Contains(known, name) {
			return errors.New("there is no parameter " + name + " to fix; " + choices(known))
		}
	}
	return nil
}

func choices(names []string) string {
	const most = 20
	switch {
	case len(names) == 0:
		return "they have none"
	case len(names) > most:
		names = append(names[:most:most], "…")
	}
	return "there are " + strings.Join(names, ", ")
}

// Counts reports whether a data model takes the sightings as Poisson counts, rather than as trials in their order.
func Counts(model sdk.Description, d *sdk.Data) bool {
	return !model.Needs.Trials && (d.Unbounded || !model.Graded)
}

// Mismatch says why a data model cannot take a network model's states, if so.
func Mismatch(network, data sdk.Description, states []sdk.State) string {
	if network.Graded && !data.Graded {
		return fmt.Sprintf("%s has ties of every strength, which %s cannot read; choose a data model for such ties", network.Name, data.Name)
	}
	if data.Needs.Graded && !network.Graded {
		return fmt.Sprintf("%s needs ties of every strength, and %s has none; choose a network model that has", data.Name, network.Name)
	}
	if most := data.Needs.MaxStates; most > 0 && len(states) > most && !network.Graded {
		return fmt.Sprintf("%s tells only %d states of a pair apart, and %s has %d; choose a network model with fewer", data.Name, most, network.Name, len(states))
	}
	if data.Needs.Unsigned && slices.ContainsFunc(states, func(s sdk.State) bool { return s.Value < 0 }) {
		return fmt.Sprintf("%s has negative ties, which %s cannot tell from positive ones; choose a data model for answers of several kinds", network.Name, data.Name)
	}
	return ""
}

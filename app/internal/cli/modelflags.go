package cli

import (
	"errors"
	"slices"
	"strconv"
	"strings"

	"github.com/spf13/cobra"

	"edgewise/app/internal/analysis"
	"edgewise/app/internal/host"
	"edgewise/app/internal/result"
	"edgewise/engine"
	"edgewise/sdk"
)

// modelFlags are the options that choose the models and steer their fit.
type modelFlags struct {
	settings result.Settings
	set, fix []string
}

func newModelFlags() *modelFlags { return &modelFlags{settings: analysis.Defaults()} }

// addChoice gives a command the flags that choose one pair of models.
func (f *modelFlags) addChoice(cmd *cobra.Command) {
	flags, s := cmd.Flags(), &f.settings
	flags.StringVar(&s.Network, "network", s.Network, "`NAME` of the network model; \"plugin list\" shows them")
	flags.StringVar(&s.Data, "data", s.Data, "`NAME` of the data model")
	flags.StringArrayVar(&f.set, "set", nil, "give a model's option a value, as `NAME=VALUE`; can be repeated")
	flags.StringArrayVar(&f.fix, "fix", nil, "hold a parameter at a known value, as `NAME=VALUE`; can be repeated")
}

// addSearch gives a command the flags that apply to any pair of models.
func (f *modelFlags) addSearch(cmd *cobra.Command) {
	flags, s := cmd.Flags(), &f.settings
	flags.StringVar(&s.Groups, "groups", "", "node list's `COLUMN` of known groups, for a model with groups")
	flags.StringVar(&s.Communities, "communities", "", "infer `K` communities for a model with groups, or auto")
	flags.StringArrayVar(&s.Effects, "effect", nil, "estimate the effect on the ties of a `TERM`: same(COLUMN), difference(COLUMN), sum(COLUMN), source(COLUMN) "+
		"or target(COLUMN) of the node list, or a COLUMN of pairs; can be repeated")
	flags.StringVar(&s.Priors, "priors", s.Priors, "`KIND` of priors: pooled, which averages over the parameters, or flat, which stops at the best fit")
	flags.Uint64Var(&s.Seed, "seed", s.Seed, "`NUMBER` that decides all random choices")
	flags.IntVar(&s.Restarts, "restarts", 0, "`NUMBER` of random starts (default: by the models and the size of the data)")
	flags.Float64Var(&s.Tolerance, "tolerance", s.Tolerance, "stop when no expected count moves by more than this `SHARE`")
	flags.IntVar(&s.MaxIterations, "max-iterations", s.MaxIterations, "stop a start after this `NUMBER` of iterations")
}

// resolve returns the settings, or what is wrong with the flags.
func (f *modelFlags) resolve(cmd *cobra.Command) (result.Settings, error) {
	s := f.settings
	if cmd.Flags().Changed("restarts") && s.Restarts == 0 {
		s.Restarts = 1 // no restart: the first start alone
	}
	if len(s.Effects) > 0 && !cmd.Flags().Changed("network") {
		s.Network = result.Auto
	}
	for _, assignment := range f.set {
		name, value, ok := strings.Cut(assignment, "=")
		if !ok {
			return s, usagef("--set takes NAME=VALUE, not %q", assignment)
		}
		if s.Options == nil {
			s.Options = map[string]string{}
		}
		s.Options[name] = value
	}
	for _, assignment := range f.fix {
		sign := strings.LastIndex(assignment, "=")
		value, err := strconv.ParseFloat(assignment[sign+1:], 64)
		if sign < 1 || err != nil {
			return s, usagef("--fix takes NAME=NUMBER, not %q", assignment)
		}
		if s.Fixed == nil {
			s.Fixed = map[string]float64{}
		}
		s.Fixed[assignment[:sign]] = value
	}
	if err := analysis.Check(s); err != nil {
		return s, usageError{err}
	}
	return s, nil
}

// misnamed makes a model's absence wrong usage, unless it is there but cannot be run.
func misnamed(err error) error {
	if unknown, ok := errors.AsType[*host.UnknownModel](err); ok && unknown.Exists() {
		return err
	}
	return usageError{err}
}

// namedModels looks up the models that are named for a fit. With --network auto, the data
// model is left open too unless it is named.
func namedModels(cmd *cobra.Command, catalog *host.Catalog, s *result.Settings) ([]sdk.Description, error) {
	switch {
	case s.Network != result.Auto && s.Data == result.Auto:
		return nil, usagef("--data auto needs --network auto")
	case s.Network != result.Auto:
		network, data, err := findModels(catalog, *s)
		return []sdk.Description{network, data}, err
	case s.Data == result.Auto || !cmd.Flags().Changed("data"):
		s.Data = result.Auto
		return nil, nil
	}
	data, err := catalog.Find(sdk.DataModel, s.Data)
	if err != nil {
		return nil, misnamed(err)
	}
	return []sdk.Description{data}, nil
}

// findModels looks up the two models and checks the values of their options.
func findModels(catalog *host.Catalog, s result.Settings) (network, data sdk.Description, err error) {
	if network, err = catalog.Find(sdk.NetworkModel, s.Network); err != nil {
		return network, data, misnamed(err)
	}
	if data, err = catalog.Find(sdk.DataModel, s.Data); err != nil {
		return network, data, misnamed(err)
	}
	if err := engine.CheckOptions(network, data, s.Options); err != nil {
		return network, data, usageError{err}
	}
	for _, option := range slices.Concat(network.Options, data.Options) {
		if value, ok := s.Options[option.Name]; ok && option.Check(value) != nil {
			return network, data, usageError{option.Check(value)}
		}
	}
	return network, data, nil
}

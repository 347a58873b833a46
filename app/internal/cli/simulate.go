package cli

import (
	"context"
	"encoding/json"
	"fmt"
	"io"
	"slices"
	"strconv"

	"github.com/spf13/cobra"

	"edgewise/app/internal/csvtext"
	"edgewise/app/internal/dataset"
	"edgewise/app/internal/examples"
	"edgewise/app/internal/safefile"
	"edgewise/app/internal/simulation"
	"edgewise/sdk"
)

func init() { commands = append(commands, simulateCommand) }

const (
	trueTiesFile       = "truth.csv"
	trueParametersFile = "truth.json"
)

var simulatedFolder = slices.Concat(dataset.PlainFolder, safefile.Folder{
	{Name: trueTiesFile, Ours: safefile.Begins(`source,target,(state|strength)\r?\n`), Common: true},
	{Name: trueParametersFile, Ours: safefile.Begins(`\{\s*"node_parameters":`)},
})

type simulateFlags struct {
	*modelFlags
	design  simulation.Design
	out     outFolder
	example string
	groups  int
}

func simulateCommand() *cobra.Command {
	f := &simulateFlags{modelFlags: newModelFlags()}
	cmd := &cobra.Command{
		Use:   "simulate --out DIR",
		Short: "Draw a true network and noisy measurements of it",
		Long: "Draws a true network from a network model, and measures it with a data model. It writes the plain form,\n" +
			"the true ties or strengths as truth.csv, and the true parameters as truth.json. Those not given with --fix take typical values.",
		Example: "  edgewise-cli simulate --size 500 --trials 6 --directed --out study",
		Args:    cobra.NoArgs,
		RunE:    f.run,
	}
	flags, d := cmd.Flags(), &f.design
	flags.SortFlags = false
	f.out.addTo(cmd, simulatedFolder, "`DIR` for the files")
	flags.StringVar(&f.example, "example", "", "write the bundled example of this `NAME`: sightings, survey, foodweb, cannibals or flowers")
	f.addChoice(cmd)
	flags.IntVar(&d.Nodes, "size", 200, "`NUMBER` of nodes")
	flags.IntVar(&d.FirstSide, "first-side", 0, "make the network two-mode, with this `NUMBER` of the nodes on its first side")
	flags.BoolVar(&d.Directed, "directed", false, "make the network directed")
	flags.BoolVar(&d.SelfPairs, "self-pairs", false, "let a node be tied to itself")
	flags.StringArrayVar(&d.UndirectedModes, "undirected-mode", nil, "`NAME` of a mode of a directed network that sees no direction; can be repeated")
	flags.IntVar(&f.groups, "groups", 0, "`NUMBER` of equal groups, named g1, g2… (default: 3 for a model that needs them)")
	flags.IntVar(&d.Trials, "trials", 5, "`NUMBER` of trials for each pair and mode")
	flags.StringSliceVar(&d.Modes, "modes", nil, "`NAMES` of the modes (default: a,b,c for a model with rates per mode)")
	flags.StringSliceVar(&d.Categories, "categories", nil, "`NAMES` of the answers (default: positive,negative for a model that needs them)")
	flags.Float64Var(&d.Absent, "absent", 0, "`SHARE` of the nodes that do not respond")
	flags.Uint64Var(&d.Seed, "seed", 1, "`NUMBER` that decides all random choices")
	return cmd
}

func (f *simulateFlags) run(cmd *cobra.Command, _ []string) error {
	if f.out.dir == "" {
		return usagef("name a folder for the files with --out")
	}
	simulate := f.fromModels
	if f.example != "" {
		example, err := examples.Find(f.example)
		if err != nil {
			return usageError{err}
		}
		if n := cmd.Flags().NFlag(); n > 3 || n == 3 && !cmd.Flags().Changed("force") {
			return usagef("an example is fixed, so --example goes only with --out and --force")
		}
		simulate = func(ctx context.Context, _ *cobra.Command) (*simulation.Study, error) { return example.Simulate(ctx) }
	}
	if err := f.out.check(); err != nil {
		return err
	}
	study, err := simulate(cmd.Context(), cmd)
	if err != nil {
		return err
	}
	err = f.out.write(append(dataset.PlainFiles(study.Dataset),
		safefile.File{Name: trueTiesFile, Fill: func(w io.Writer) error { return writeTrueTies(w, study) }},
		safefile.File{Name: trueParametersFile, Fill: func(w io.Writer) error { return writeTrueParameters(w, study) }}))
	if err != nil {
		return err
	}
	truth := "true ties"
	if study.Strengths != nil {
		truth = "pairs of some strength"
	}
	_, err = fmt.Fprintf(cmd.OutOrStdout(), "Simulated %d nodes with %d %s; %d pairs were seen. The files are in %s\n",
		len(study.Dataset.Nodes), len(study.Truth), truth, study.Dataset.PairsSeen(), f.out.dir)
	return err
}

func (f *simulateFlags) fromModels(ctx context.Context, cmd *cobra.Command) (*simulation.Study, error) {
	settings, err := f.resolve(cmd)
	if err != nil {
		return nil, err
	}
	catalog := discover(cmd)
	defer catalog.Close()
	settings = matchPartner(cmd, catalog, settings)
	network, data, err := findModels(catalog, settings)
	if err != nil {
		return nil, err
	}
	design := f.design
	design.Name, design.Options, design.Fixed = "Simulated data", settings.Options, settings.Fixed
	if f.groups < 0 || f.groups > design.Nodes {
		return nil, usagef("--groups must be from 1 to the number of nodes")
	}
	for g := range f.groups {
		design.Groups = append(design.Groups, "g"+strconv.Itoa(g+1))
	}
	design.Complete(network, data)
	if err := design.Check(); err != nil {
		return nil, usageError{err}
	}
	networkClient, stop, err := catalog.Start(ctx, network)
	if err != nil {
		return nil, err
	}
	defer stop()
	dataClient, stop, err := catalog.Start(ctx, data)
	if err != nil {
		return nil, err
	}
	defer stop()
	return simulation.Run(ctx, networkClient, dataClient, design)
}

func writeTrueTies(w io.Writer, study *simulation.Study) error {
	text, labels := []byte("source,target,state\n"), make([]string, len(study.States))
	for k, state := range study.States {
		labels[k] = state.Name
	}
	for k, strength := range study.Strengths {
		text, labels[k] = []byte("source,target,strength\n"), strconv.FormatFloat(strength, 'g', 6, 64)
	}
	for _, tie := range study.Truth {
		for _, field := range []string{study.Dataset.Nodes[tie.Source], study.Dataset.Nodes[tie.Target], labels[tie.State]} {
			text = append(csvtext.AppendField(text, field), ',')
		}
		text[len(text)-1] = '\n'
	}
	_, err := w.Write(text)
	return err
}

func writeTrueParameters(w io.Writer, study *simulation.Study) error {
	global, perNode := map[string]float64{}, map[string][]float64{}
	for _, p := range study.Parameters {
		if p.Index == sdk.PerNode {
			perNode[p.Name] = p.Values
			continue
		}
		for i, value := range p.Values {
			global[p.Key(i)] = value
		}
	}
	encoder := json.NewEncoder(w)
	encoder.SetIndent("", "  ")
	return encoder.Encode(map[string]any{"parameters": global, "node_parameters": perNode})
}

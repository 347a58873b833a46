package cli

import (
	"slices"
	"strings"

	"github.com/spf13/cobra"

	"edgewise/app/internal/dataset"
	"edgewise/app/internal/export"
	"edgewise/app/internal/export/resultdir"
	"edgewise/app/internal/safefile"
	"edgewise/app/internal/wording"
)

func init() { commands = append(commands, exportCommand) }

type exportFlags struct {
	savedRun
	out, what string
	force     bool
	job       export.Job
}

func exportCommand() *cobra.Command {
	f := &exportFlags{}
	var names, lines []string
	for _, c := range export.Contents {
		names = append(names, c.Name)
		lines = append(lines, "  "+c.Name+" ("+strings.Join(c.Formats, " ")+")\n      "+c.Summary)
	}
	cmd := &cobra.Command{
		Use:   "export DIR --out FILE",
		Short: "Write tables or networks for other programs",
		Long:  "Write tables or networks for other programs. --what is one of:\n\n" + strings.Join(lines, "\n"),
		Example: "  edgewise-cli export results --out tables.xlsx\n  edgewise-cli export results --out network.graphml\n" +
			"  edgewise-cli export results --samples 100 --out samples.csv",
		Args: cobra.ExactArgs(1),
		RunE: f.run,
	}
	flags := cmd.Flags()
	flags.SortFlags = false
	flags.StringVar(&f.out, "out", "", "`FILE` to write; its ending chooses the format")
	flags.BoolVar(&f.force, "force", false, "replace a file of another results folder or of the plain form; an input is never replaced")
	flags.StringVar(&f.what, "what", "", "`CONTENT`: "+strings.Join(names, ", ")+" (default: by the ending)")
	flags.Float64Var(&f.job.Threshold, "threshold", 0, "least `PROBABILITY` of a tie in the network")
	flags.IntVar(&f.job.Samples, "samples", export.DefaultSamples, "`NUMBER` of networks to draw")
	flags.StringVar(&f.job.Each, "each", "graphml", "`FORMAT` of each sampled network in a zip file: graphml, gexf, net, paj or csv")
	flags.Uint64Var(&f.job.Seed, "seed", 0, "`NUMBER` that decides the sampled networks (default: the run's)")
	f.addTo(cmd)
	return cmd
}

// content returns what to export, and refuses the flags that it would ignore.
func (f *exportFlags) content(cmd *cobra.Command) (c export.Content, err error) {
	given := cmd.Flags().Changed
	switch {
	case f.out == "":
		return c, usagef("name the file to write with --out")
	case f.what != "":
		c, err = export.FindContent(f.what)
	case given("samples"):
		c, err = export.FindContent("samples")
	case given("threshold"):
		c, err = export.FindContent("network")
	default:
		c, err = export.UsualContent(f.out)
	}
	if err != nil {
		return c, usageError{err}
	}
	format, err := outputFormat(f.out, c.Formats)
	f.job.Each = "." + strings.TrimPrefix(f.job.Each, ".")
	switch {
	case err != nil:
		return c, usagef("for %s, %v", c.Name, err)
	case given("threshold") && c.Name != "network":
		return c, usagef("--threshold applies only to --what network")
	case (given("samples") || given("seed")) && c.Name != "samples":
		return c, usagef("--samples and --seed apply only to --what samples")
	case given("each") && format != ".zip":
		return c, usagef("--each applies only to a .zip file of samples")
	case !slices.Contains(export.NetworkFormats, f.job.Each):
		return c, usagef("--each must be graphml, gexf, net, paj or csv")
	case !(f.job.Threshold >= 0 && f.job.Threshold <= 1):
		return c, usagef("--threshold must be from 0 to 1")
	case f.job.Samples < 1 || f.job.Samples > export.MostSamples:
		return c, usagef("--samples must be from 1 to %d", export.MostSamples)
	}
	return c, nil
}

func (f *exportFlags) run(cmd *cobra.Command, args []string) error {
	content, err := f.content(cmd)
	if err != nil {
		return err
	}
	p, err := f.load(args[0], f.out)
	if err != nil {
		return err
	}
	if err := checkHolds(p, args[0], content.OfParts()); err != nil {
		return err
	}
	if !f.force {
		if err := safefile.CheckFile(f.out, nil, resultdir.Results, resultdir.Comparison, resultdir.Parts(nil), dataset.PlainFolder); err != nil {
			return withRemedy(err)
		}
	}
	job, bar := f.job, newProgressBar(cmd)
	job.Data, job.Result, job.Parts, job.Layout = p.Data, p.Result(), p.Compared(), p.View.Layout
	job.Progress = bar.count("network")
	summary := content.Summary
	if !content.OfParts() {
		if summary += " " + wording.TieMeaning(job.Result); !cmd.Flags().Changed("seed") {
			job.Seed = job.Result.Settings.Seed
		}
	}
	warnings, err := content.Write(cmd.Context(), f.out, job)
	bar.clear()
	if err != nil {
		return err
	}
	return wrote(cmd, warnings, "Wrote %s. %s", f.out, strings.TrimSpace(summary))
}

package cli

import (
	"github.com/spf13/cobra"

	"edgewise/app/internal/export/report"
	"edgewise/app/internal/figure"
)

func init() { commands = append(commands, reportCommand) }

type reportFlags struct {
	savedRun
	out       string
	greyscale bool
}

func reportCommand() *cobra.Command {
	f := &reportFlags{}
	cmd := &cobra.Command{
		Use:     "report DIR --out FILE.html",
		Short:   "Write the data, models, estimates, figures and methods of a run as one page",
		Example: "  edgewise-cli report results --out report.html",
		Args:    cobra.ExactArgs(1),
		RunE:    f.run,
	}
	cmd.Flags().SortFlags = false
	cmd.Flags().StringVar(&f.out, "out", "", "HTML `FILE` to write")
	cmd.Flags().BoolVar(&f.greyscale, "greyscale", false, "draw the figures without colour")
	f.addTo(cmd)
	return cmd
}

func (f *reportFlags) run(cmd *cobra.Command, args []string) error {
	if _, err := outputFormat(f.out, report.Formats); err != nil {
		return err
	}
	p, err := f.load(args[0], f.out)
	if err != nil {
		return err
	}
	source := report.Source{Project: p, Style: p.View.Style, Layout: p.View.Layout}
	if f.greyscale {
		source.Style.Theme = figure.Greyscale
	}
	warnings, err := report.Save(cmd.Context(), f.out, source)
	if err != nil {
		return err
	}
	return wrote(cmd, warnings, "Wrote %s.", f.out)
}

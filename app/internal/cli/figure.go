package cli

import (
	"strconv"
	"strings"

	"github.com/spf13/cobra"

	"edgewise/app/internal/export"
	"edgewise/app/internal/figure"
	"edgewise/app/internal/figure/gallery"
	"edgewise/app/internal/project"
)

func init() { commands = append(commands, figureCommand) }

type figureFlags struct {
	savedRun
	styleFlags
	out, kind, parameter, with, width string
	sides, titles                     []string
	page                              export.Page
}

func figureCommand() *cobra.Command {
	f := &figureFlags{page: export.DefaultPage(true)}
	cmd := &cobra.Command{
		Use:   "figure DIR --out FILE.svg|.pdf|.png",
		Short: "Draw a figure of a results folder or a project",
		Example: "  edgewise-cli figure results --out network.pdf --labels\n" +
			"  edgewise-cli figure results --kind rates --width single --greyscale --out rates.svg",
		Args: cobra.ExactArgs(1),
		RunE: f.run,
	}
	flags := cmd.Flags()
	flags.SortFlags = false
	flags.StringVar(&f.out, "out", "", "`FILE` to write; its ending chooses the format")
	flags.StringVar(&f.kind, "kind", "network", "`KIND` of figure: "+strings.Join(gallery.Names(), ", "))
	flags.StringVar(&f.parameter, "parameter", "", "`NAME` of the one parameter to show, for rates, spread and ranked, of the one effect, for predicted, or of the one trait")
	flags.StringVar(&f.with, "with", "", "second results `DIR`, or run of the project, for compare")
	flags.StringSliceVar(&f.titles, "titles", nil, "`A,B`: the headings of the two runs, for compare")
	flags.StringSliceVar(&f.sides, "sides", nil, "`A,B`: the names of the two sides of a two-mode network")
	f.savedRun.addTo(cmd)
	flags.StringVar(&f.width, "width", "", "`MM`, or "+columnWords()+" (default: by the kind)")
	flags.Float64Var(&f.page.Height, "height", 0, "`MM` (default: what suits the figure)")
	flags.Float64Var(&f.page.FontSize, "font-size", f.page.FontSize, "size of the type in `POINTS`")
	flags.Float64Var(&f.page.DPI, "dpi", f.page.DPI, "`DOTS` per inch, for PNG")
	f.styleFlags.addTo(cmd)
	return cmd
}

func columnWords() string {
	var words []string
	for _, c := range export.Columns {
		words = append(words, c.Name+" ("+strconv.Itoa(int(c.MM))+")")
	}
	return strings.Join(words, ", ")
}

// check returns the kind, and completes the page.
func (f *figureFlags) check(cmd *cobra.Command) (gallery.Kind, error) {
	if f.with != "" && !cmd.Flags().Changed("kind") {
		f.kind = "compare"
	}
	kind, err := gallery.Find(f.kind)
	if err != nil {
		return kind, usageError{err}
	}
	if _, err := outputFormat(f.out, export.FigureFormats); err != nil {
		return kind, err
	}
	if f.with != "" && !kind.Paired {
		return kind, usagef("--with applies only to --kind compare")
	}
	width := strings.TrimSuffix(f.width, "mm")
	for _, c := range export.Columns {
		if c.Name == width {
			width = strconv.Itoa(int(c.MM))
		}
	}
	if width != "" {
		if f.page.Width, err = strconv.ParseFloat(width, 64); err != nil {
			return kind, usagef("--width takes millimetres or one of %s, not %q", columnWords(), f.width)
		}
	}
	if len(f.sides) != 0 && len(f.sides) != 2 || len(f.titles) != 0 && len(f.titles) != 2 {
		return kind, usagef("--sides and --titles each take two names, with a comma between them")
	}
	if err := f.page.Check(); err != nil {
		return kind, usageError{err}
	}
	return kind, f.styleFlags.check()
}

func (f *figureFlags) run(cmd *cobra.Command, args []string) error {
	kind, err := f.check(cmd)
	if err != nil {
		return err
	}
	p, err := f.load(args[0], f.out)
	if err != nil {
		return err
	}
	if p.Result() == nil && f.with == "" && !cmd.Flags().Changed("kind") {
		kind, _ = gallery.Find("parts") // which exists
	}
	if err := checkHolds(p, args[0], kind.OfParts); err != nil {
		return err
	}
	if kind.OfParts { // The first part says which styles can be chosen.
		first := p.Parts.Fitted()[0]
		p.Data, p.Runs, p.Current = first.Data, []project.Run{{Result: first.Result}}, 0
	}
	if f.sides != nil {
		p.Data.Sides = [2]string(f.sides)
	}
	r := gallery.Request{Kind: kind.Name, Graph: figure.NewGraph(p.Data, p.Result()), Parts: p.Compared(), Parameter: f.parameter}
	if f.parameter != "" && kind.Unavailable(r) == "" && len(kind.Parameters(p.Result())) == 0 {
		return usagef("--parameter does not apply to --kind %s", kind.Name)
	}
	if kind.Paired {
		if err := addOther(&r, p, f.with, f.out); err != nil {
			return err
		}
	}
	if f.titles != nil {
		r.Name, r.OtherName = f.titles[0], f.titles[1]
	}
	if f.width == "" {
		f.page.Width = export.DefaultPage(kind.Wide(r) || f.page.FontSize > 12).Width
	}
	if err := f.apply(cmd, &r, p, kind); err != nil {
		return err
	}
	return f.write(cmd, r)
}

func (f *figureFlags) write(cmd *cobra.Command, r gallery.Request) error {
	s, err := f.page.Draw(cmd.Context(), r)
	if err != nil {
		return err
	}
	if err := export.Figure(f.out, s, f.page.DPI); err != nil {
		return err
	}
	return wrote(cmd, s.Warnings, "Wrote %s, %.0f × %.0f mm.\n%s", f.out, s.Width/export.PointsPerMM, s.Height/export.PointsPerMM, s.Caption)
}

package cli

import (
	"encoding/json"
	"fmt"
	"io"
	"os"
	"path/filepath"
	"strings"

	"github.com/spf13/cobra"

	"edgewise/app/internal/dataset"
	"edgewise/app/internal/importer"
	"edgewise/app/internal/safefile"
)

func init() { commands = append(commands, convertCommand) }

// importFile holds the options that convert resolved, and its report.
const importFile = "import.json"

func convertCommand() *cobra.Command {
	var flags importFlags
	var out string
	cmd := &cobra.Command{
		Use:   "convert FILE... --out DIR",
		Short: "Read a file, report on it, and write it in the plain form",
		Long: "Read a file, report on it, and write it in the plain form, which fit reads with no options.\n" +
			"Several files are trials or modes of one network, and - is standard input.",
		Args: cobra.MinimumNArgs(1),
		RunE: func(cmd *cobra.Command, files []string) error {
			if out == "" {
				return usagef("name the folder to write with --out")
			}
			outcome, err := flags.read(cmd, files, false)
			if err != nil {
				return err
			}
			if err := spareInputs(out, outcome.Options); err != nil {
				return err
			}
			outcome.Options.Text = ""
			err = dataset.WritePlain(out, outcome.Dataset, safefile.File{Name: importFile, Fill: func(w io.Writer) error {
				encoder := json.NewEncoder(w)
				encoder.SetIndent("", "  ")
				return encoder.Encode(map[string]any{"options": outcome.Options, "report": outcome.Report})
			}})
			if err != nil {
				return err
			}
			lines := append([]string{outcome.Report.Summary, outcome.Reading()}, outcome.Report.Details()...)
			_, err = fmt.Fprintln(cmd.OutOrStdout(), strings.Join(lines, "\n"))
			return err
		},
	}
	cmd.Flags().StringVar(&out, "out", "", "`DIR` to write observations.csv and nodes.csv into")
	flags.addTo(cmd)
	return cmd
}

// spareInputs refuses to write the plain form over a file that was read.
func spareInputs(dir string, o importer.Options) error {
	for _, input := range append([]string{o.Nodes, o.EffortMatrix, o.Attendance, o.ModeNames}, o.Files...) {
		read, err := os.Stat(input)
		if err != nil {
			continue
		}
		for _, name := range []string{".", dataset.ObservationsFile, dataset.NodesFile} {
			if written, err := os.Stat(filepath.Join(dir, name)); err == nil && os.SameFile(read, written) {
				return usagef("that would overwrite %s, which was read; choose another folder with --out", input)
			}
		}
	}
	return nil
}

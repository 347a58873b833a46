package cli

import (
	"encoding/json"
	"fmt"
	"io"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"github.com/spf13/cobra"

	"edgewise/app/internal/dataset"
	"edgewise/app/internal/safefile"
)

func init() { commands = append(commands, convertCommand) }

// importFile holds the options that convert resolved, and its report.
const importFile = "import.json"

var convertedFolder = slices.Concat(dataset.PlainFolder, safefile.Folder{
	{Name: importFile, Ours: safefile.Begins(`(?s)\{\s*"options": ?\{.*"(shape|report)":`)},
})

var namesPairValues = safefile.Begins(`(?s).*"pair_values": ?true`)

func convertCommand() *cobra.Command {
	flags := importFlags{noProject: true}
	var out outFolder
	cmd := &cobra.Command{
		Use:   "convert FILE... --out DIR",
		Short: "Read a file, report on it, and write it in the plain form",
		Long: "Read a file, report on it, and write it in the plain form, which fit reads with no options.\n" +
			"Several files are trials or modes of one network, and - is standard input.",
		Args: cobra.MinimumNArgs(1),
		RunE: func(cmd *cobra.Command, files []string) error {
			if out.dir == "" {
				return usagef("name the folder to write with --out")
			}
			if err := out.checkFor(cmd, &flags, files); err != nil {
				return err
			}
			outcome, err := flags.read(cmd, files)
			if err != nil {
				return err
			}
			outcome.Options.Text = ""
			description := filepath.Join(out.dir, dataset.DescriptionFile)
			_, absent := os.Stat(filepath.Join(out.dir, dataset.PairValuesFile))
			had := absent == nil && namesPairValues(description)
			err = out.write(append(dataset.PlainFiles(outcome.Dataset), safefile.File{Name: importFile, Fill: func(w io.Writer) error {
				encoder := json.NewEncoder(w)
				encoder.SetIndent("", "  ")
				return encoder.Encode(map[string]any{"options": outcome.Options, "report": outcome.Report})
			}}))
			if err == nil && had && !namesPairValues(description) { // They are of other rows, perhaps of those now left out.
				err = os.Remove(filepath.Join(out.dir, dataset.PairValuesFile))
			}
			if err != nil {
				return err
			}
			lines := slices.Concat([]string{outcome.Report.Summary, outcome.Reading()}, editLines(outcome.Dataset), outcome.Report.Details())
			_, err = fmt.Fprintln(cmd.OutOrStdout(), strings.Join(lines, "\n"))
			return err
		},
	}
	out.addTo(cmd, convertedFolder, "`DIR` to write observations.csv and nodes.csv into")
	flags.addTo(cmd)
	return cmd
}

package cli

import (
	"cmp"
	"encoding/json"
	"fmt"
	"strings"
	"text/tabwriter"

	"github.com/spf13/cobra"

	"edgewise/app/internal/host"
	"edgewise/app/internal/prose"
	"edgewise/sdk"
)

// listedModel is an entry of "plugin list". A plugin whose models are not known
// has one, with the name of its file and no kind.
type listedModel struct {
	sdk.Description
	Origin   string      `json:"origin"`
	Health   host.Health `json:"health"`
	Problem  string      `json:"problem,omitempty"`
	Path     string      `json:"path,omitempty"`
	Checksum string      `json:"checksum,omitempty"`
}

func pluginListCommand() *cobra.Command {
	var asJSON, long bool
	cmd := &cobra.Command{
		Use: "list", Short: "List every model, with its origin and health", Args: cobra.NoArgs,
		RunE: func(cmd *cobra.Command, _ []string) error {
			var all []listedModel
			catalog := discover(cmd)
			for _, p := range catalog.Plugins(cmd.Context()) {
				models := p.Models
				if len(models) == 0 {
					models = []sdk.Description{{Name: p.Name}}
				}
				for _, d := range models {
					all = append(all, listedModel{d, p.Origin, p.Health, catalog.Obstacle(p), p.Path, p.Checksum})
				}
				if p.Health != host.Ready && p.Health != host.Disabled {
					warn(cmd, fmt.Sprintf("the plugin %s cannot be used: %s", p.Path, catalog.Obstacle(p)))
				}
			}
			switch {
			case cmd.Context().Err() != nil:
				return cmd.Context().Err()
			case asJSON:
				encoder := json.NewEncoder(cmd.OutOrStdout())
				encoder.SetIndent("", "  ")
				return encoder.Encode(all)
			case long:
				return printLines(cmd, modelDetails(all))
			}
			return printLines(cmd, modelTable(all))
		},
	}
	cmd.Flags().BoolVar(&asJSON, "json", false, "write all that is known of each model, as JSON")
	cmd.Flags().BoolVar(&long, "long", false, "also show what each model assumes, its options and its parameters")
	return cmd
}

// modelTable lists the models, and below them the works that they cite.
func modelTable(all []listedModel) string {
	var text, works strings.Builder
	numbers := map[string]string{"": ""}
	rows := "NAME\tKIND\tVERSION\tAUTHOR\tCITE\tORIGIN\tHEALTH\tTITLE\n"
	for _, m := range all {
		if _, known := numbers[m.Citation]; !known {
			numbers[m.Citation] = fmt.Sprintf("[%d]", len(numbers))
			works.WriteString("\n" + numbers[m.Citation] + " " + m.Citation)
		}
		cells := []string{m.Name, string(m.Kind), m.Version, m.Author, numbers[m.Citation], m.Origin, string(m.Health), m.Title}
		for i, cell := range cells {
			cells[i] = cmp.Or(prose.OneLine(cell), "-")
		}
		rows += strings.Join(cells, "\t") + "\n"
	}
	table := tabwriter.NewWriter(&text, 0, 0, 2, ' ', 0)
	_, _ = table.Write([]byte(rows)) // a builder does not fail
	_ = table.Flush()
	return text.String() + works.String()
}

func modelDetails(all []listedModel) string {
	var text strings.Builder
	line := func(label, value string) {
		if value != "" {
			fmt.Fprintf(&text, "  %-10s %s\n", label, value)
		}
	}
	for _, m := range all {
		text.WriteString("\n" + strings.TrimSuffix(m.Name+": "+m.Title, ": ") + "\n")
		line("assumes", m.Summary)
		line("kind", string(m.Kind))
		line("version", m.Version)
		line("author", m.Author)
		line("citation", m.Citation)
		line("origin", strings.TrimSpace(m.Origin+" "+m.Path))
		line("health", string(m.Health))
		line("SHA-256", m.Checksum)
		for _, o := range m.Options {
			line("option", strings.TrimSpace(fmt.Sprintf("%s=%s: %s. %s", o.Name, o.Default, o.Title, o.Help)))
		}
		for _, p := range m.Parameters {
			line("parameter", strings.TrimSpace(fmt.Sprintf("%s: %s. %s", p.Name, p.Title, p.Meaning)))
		}
	}
	return strings.TrimSpace(text.String())
}

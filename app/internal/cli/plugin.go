package cli

import (
	"fmt"
	"strings"

	"github.com/spf13/cobra"

	"edgewise/app/internal/host"
)

func init() { commands = append(commands, pluginCommand) }

// discover lists the models for a command. Putting a plugin on the plugin path
// is the user's own act, so such a plugin needs no further consent here.
func discover(cmd *cobra.Command) *host.Catalog {
	catalog := host.DiscoverTrusting(cmd.Context())
	catalog.HowToEnable = func(plugin string) string {
		return `in the Plugins window, or with "edgewise-cli plugin enable ` + plugin + `"`
	}
	return catalog
}

func pluginCommand() *cobra.Command {
	cmd := &cobra.Command{
		Use:   "plugin",
		Short: "List, install and write models",
		Long:  "List, install and write models.\n\n" + host.Caution,
		Args:  cobra.NoArgs,
		RunE: func(*cobra.Command, []string) error {
			return usagef("name one of list, install, remove, disable, enable, check and new")
		},
	}
	cmd.AddCommand(pluginListCommand(), pluginCheckCommand(), pluginNewCommand(), &cobra.Command{
		Use:   "install FILE",
		Short: "Install or update a plugin from a program, a Python file or a zip",
		Long:  "Install or update a plugin from a program, a Python file or a zip. This command is your consent to running it.\n\n" + host.Caution,
		Args:  cobra.ExactArgs(1),
		RunE:  installPlugin,
	},
		onPlugin("remove", "Delete an installed plugin; saved results stay whole", func(_ *cobra.Command, p host.Plugin) (string, error) {
			return "Removed " + p.Names() + ".", p.Remove()
		}),
		onPlugin("disable", "Take a plugin's models off the lists, and keep its files", func(_ *cobra.Command, p host.Plugin) (string, error) {
			return "Disabled " + p.Names() + ".", p.Disable()
		}),
		onPlugin("enable", "Allow a disabled, new or changed plugin to run", enablePlugin),
	)
	return cmd
}

// onPlugin returns a command that acts on the plugin that holds a model.
func onPlugin(verb, short string, act func(*cobra.Command, host.Plugin) (string, error)) *cobra.Command {
	return &cobra.Command{
		Use: verb + " NAME", Short: short, Args: cobra.ExactArgs(1),
		RunE: func(cmd *cobra.Command, args []string) error {
			p, err := host.Named(args[0])
			if err != nil {
				return err
			}
			message, err := act(cmd, p)
			if err != nil {
				return err
			}
			return printLines(cmd, message)
		},
	}
}

func installPlugin(cmd *cobra.Command, args []string) error {
	staged, err := host.Stage(cmd.Context(), args[0])
	if err != nil {
		return err
	}
	defer staged.Discard()
	p, replaced, err := staged.Install(cmd.Context())
	if err != nil {
		return err
	}
	lines := []string{host.Announcement(p, replaced), "SHA-256: " + p.Checksum}
	for _, d := range p.Models {
		lines = append(lines, fmt.Sprintf("Use it with: edgewise-cli fit FILE --%s %s --out DIR", d.Kind, d.Name))
	}
	return printLines(cmd, append(lines, host.Caution)...)
}

func enablePlugin(cmd *cobra.Command, p host.Plugin) (string, error) {
	p, err := p.Examine(cmd.Context())
	if err != nil {
		return "", err
	}
	note := ""
	if p.Checksum != p.Approved {
		note = "\nSHA-256: " + p.Checksum + "\n" + host.Caution
	}
	p, err = p.Enable(cmd.Context())
	return "Enabled " + p.Names() + "." + note, err
}

func printLines(cmd *cobra.Command, lines ...string) error {
	_, err := fmt.Fprintln(cmd.OutOrStdout(), strings.Join(lines, "\n"))
	return err
}

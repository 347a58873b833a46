package cli

import (
	"errors"
	"fmt"
	"os"
	"runtime"
	"strings"

	"github.com/spf13/cobra"

	"edgewise/app/internal/host"
	"edgewise/app/internal/host/scaffold"
)

func pluginCheckCommand() *cobra.Command {
	return &cobra.Command{
		Use:   "check FILE",
		Short: "Run a plugin on simulated studies, and verify its models",
		Long: "Run a plugin on simulated studies, and verify each model: its description, that the objective never falls, " +
			"that it is deterministic, and that it recovers what it simulates. The name of a listed model will do for FILE.\n\n" + host.Caution,
		Args: cobra.ExactArgs(1),
		RunE: checkPlugin,
	}
}

func checkPlugin(cmd *cobra.Command, args []string) error {
	var failures []error
	show := func(r host.Report) {
		lines := []string{fmt.Sprintf("%s %s (%s model)", r.Model.Name, r.Model.Version, r.Model.Kind)}
		for _, result := range r.Results {
			lines = append(lines, fmt.Sprintf("  %-8s %-12s %s", result.Verdict, result.Check, strings.ReplaceAll(result.Detail, "\n", "\n      ")))
		}
		if failures = append(failures, printLines(cmd, lines...)); !r.Passed() {
			failures = append(failures, fmt.Errorf("the model %s did not pass", r.Model.Name))
		}
	}
	if info, err := os.Stat(args[0]); err != nil || info.IsDir() {
		catalog := discover(cmd)
		for _, model := range catalog.Models() {
			if model.Name == args[0] {
				report, err := catalog.Check(cmd.Context(), model)
				if err != nil {
					return err
				}
				show(report)
				return errors.Join(failures...)
			}
		}
	}
	err := host.CheckFile(cmd.Context(), args[0], func(r host.Report) {
		if show(r); host.Reserved(r.Model.Name) {
			warn(cmd, "a model that comes with Edgewise is named "+r.Model.Name+" too, so this one cannot be installed")
		}
	})
	return errors.Join(append(failures, err)...)
}

func pluginNewCommand() *cobra.Command {
	var python bool
	cmd := &cobra.Command{
		Use: "new DIR", Short: "Write a working model with a test, to make your own from", Args: cobra.ExactArgs(1),
		RunE: func(cmd *cobra.Command, args []string) error {
			dir, name := args[0], scaffold.Name(args[0])
			if err := scaffold.Write(dir, name, python); err != nil {
				return err
			}
			source, program, build := "model.go", name, "  go test\n  go build\n"
			if python {
				source, program, build = "model.py", "model.py", ""
			} else if runtime.GOOS == "windows" {
				program += ".exe"
			}
			return printLines(cmd, fmt.Sprintf("Wrote the model %s to %s. Its equations are in %s. In that folder, run:", name, dir, source),
				build+"  edgewise-cli plugin check "+program, "  edgewise-cli plugin install "+program)
		},
	}
	cmd.Flags().BoolVar(&python, "python", false, "write the model in Python, not in Go")
	return cmd
}

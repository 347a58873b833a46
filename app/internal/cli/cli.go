// Package cli is the command line. Each command has a file of its own.
package cli

import (
	"context"
	"errors"
	"fmt"
	"io"
	"os"
	"os/signal"
	"syscall"

	"github.com/spf13/cobra"

	"edgewise/app/internal/result"
	"edgewise/app/internal/version"
	"edgewise/app/internal/wording"
)

var remedies = wording.Remedies{
	result.NeedsCategories: "name the column of categories (--category), the sheets of negative ties (--negative), or read the values as categories or signs (--values)",
	result.NeedsTrials:     "give the number of trials (--trials), count each value as seen once (--values presence), or choose a model for counts with no upper limit",
	result.NeedsReports:    "read the rows as reports (--reports)",
	result.NeedsGroups:     "choose a column of the node list (--groups)",
	result.NeedsCheck:      "fit with --check",
	result.NeedsEffects:    "let Edgewise choose a model that can (--network auto), or leave out --effect",
	result.NeedsStatistics: "fit with --statistics all",
	result.NeedsTraits:     "fit with --trait",
	result.LacksEffects:    "fit with --effect",
	result.NeedsPairs:      "give a file of values for pairs (--pairs)",
}

// commands holds the constructor of each command, added by that command's file.
var commands []func() *cobra.Command

// Main runs the program's command line and returns its exit code: 0 on
// success, 1 on bad data or a failed fit, and 2 on wrong usage.
func Main() int {
	ctx, stop := signal.NotifyContext(context.Background(), os.Interrupt, syscall.SIGTERM)
	defer stop()
	return run(ctx, os.Args[1:], os.Stdout, os.Stderr)
}

func run(ctx context.Context, args []string, stdout, stderr io.Writer) int {
	root := &cobra.Command{
		Use:           "edgewise-cli",
		Short:         "Find which ties in noisy network data are real, and how sure that is",
		Version:       version.Number,
		SilenceErrors: true,
		SilenceUsage:  true,
		RunE:          func(*cobra.Command, []string) error { return usagef("name a command") },
	}
	root.CompletionOptions.HiddenDefaultCmd = true
	for _, command := range commands {
		root.AddCommand(command())
	}
	listImportFlagsApart(root)
	started := false
	markStart(root, &started)
	root.SetArgs(args)
	root.SetOut(stdout)
	root.SetErr(stderr)

	cmd, err := root.ExecuteContextC(ctx)
	if err == nil {
		return 0
	}
	if errors.Is(err, context.Canceled) {
		err = errors.New("cancelled")
	}
	root.PrintErrln("error:", remedies.Explain(err))
	if _, wrong := errors.AsType[usageError](err); wrong || !started {
		root.PrintErrf("See '%s --help'.\n", cmd.CommandPath())
		return 2
	}
	return 1
}

// markStart tells cobra's complaints about arguments, which come before a
// command starts, from the command's own errors.
func markStart(cmd *cobra.Command, started *bool) {
	if body := cmd.RunE; body != nil {
		cmd.RunE = func(cmd *cobra.Command, args []string) error {
			*started = true
			return body(cmd, args)
		}
	}
	for _, child := range cmd.Commands() {
		markStart(child, started)
	}
}

// usageError is a fault in the command as typed, rather than in the data.
type usageError struct{ error }

func usagef(format string, args ...any) error {
	return usageError{fmt.Errorf(format, args...)}
}

// warn prints a warning on standard error.
func warn(cmd *cobra.Command, message string) {
	cmd.PrintErrln("warning:", message)
}

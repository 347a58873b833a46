package cli

import (
	"errors"
	"os"
	"slices"

	"github.com/spf13/cobra"

	"edgewise/app/internal/export/resultdir"
	"edgewise/app/internal/safefile"
)

// outFolder is the folder that a command writes.
type outFolder struct {
	dir    string
	force  bool
	kind   safefile.Folder
	inputs []string
}

func (o *outFolder) addTo(cmd *cobra.Command, kind safefile.Folder, usage string) {
	o.kind = kind
	cmd.Flags().StringVar(&o.dir, "out", "", usage)
	cmd.Flags().BoolVar(&o.force, "force", false, "replace files in DIR that are not an earlier output; an input is never replaced")
}

// checkFor is check for a command that is about to read those files.
func (o *outFolder) checkFor(cmd *cobra.Command, flags *importFlags, files []string) error {
	options := flags.options
	options.Files = files
	for _, file := range files {
		if err := resultdir.Recover(file); err != nil {
			return err
		}
	}
	o.inputs = options.Inputs()
	if in, ok := cmd.InOrStdin().(*os.File); ok && slices.Contains(files, "-") {
		o.inputs = append(o.inputs, in.Name())
	}
	return o.check()
}

// check refuses a folder that cannot or may not be written, before any work is done.
func (o *outFolder) check() error { return withRemedy(o.kind.Check(o.dir, o.inputs, o.force)) }

// write checks again, since files may have come during a long analysis.
func (o *outFolder) write(files []safefile.File) error {
	if err := o.check(); err != nil {
		return err
	}
	return safefile.WriteFolder(o.dir, files...)
}

// withRemedy names the flags that answer a refusal to replace a file.
func withRemedy(err error) error {
	if _, ok := errors.AsType[safefile.InputError](err); ok {
		return usagef("%w; choose another place with --out", err)
	}
	if _, ok := errors.AsType[safefile.ForeignError](err); ok {
		return usagef("%w; choose another place with --out, or replace it with --force", err)
	}
	return err
}

package export

import (
	"archive/zip"
	"context"
	"errors"
	"io"
	"os"

	"edgewise/app/internal/dataset"
)

// writePlainForm packs the measurements in the form that "fit" reads with no options.
func writePlainForm(_ context.Context, w io.Writer, job *Job, _ string) (_ []string, err error) {
	dir, err := os.MkdirTemp("", "edgewise-data-")
	if err != nil {
		return nil, err
	}
	defer func() { err = errors.Join(err, os.RemoveAll(dir)) }()
	if err := dataset.WritePlain(dir, job.Data); err != nil {
		return nil, err
	}
	archive := zip.NewWriter(w)
	if err := archive.AddFS(os.DirFS(dir)); err != nil {
		return nil, err
	}
	return nil, archive.Close()
}

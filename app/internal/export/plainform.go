package export

import (
	"archive/zip"
	"context"
	"io"

	"edgewise/app/internal/dataset"
)

// writePlainForm packs the measurements in the form that "fit" reads with no options.
func writePlainForm(_ context.Context, w io.Writer, job *Job, _ string) ([]string, error) {
	archive := zip.NewWriter(w)
	for _, file := range dataset.PlainFiles(job.Data) {
		member, err := addMember(archive, file.Name)
		if err == nil {
			err = file.Fill(member)
		}
		if err != nil {
			return nil, err
		}
	}
	return nil, archive.Close()
}

package export

import (
	"archive/zip"
	"cmp"
	"context"
	"fmt"
	"io"
	"math/rand/v2"
	"slices"
	"strconv"
	"time"

	"edgewise/app/internal/analysis"
)

// The number of sampled networks in one file.
const (
	DefaultSamples = 100
	MostSamples    = 1_000_000
)

// writeSamples draws networks one at a time, so that memory does not grow with
// their number. Each has its own stream of random numbers, so asking for more
// leaves the first ones as they were.
func writeSamples(ctx context.Context, w io.Writer, job *Job, format string) (warnings []string, err error) {
	each := cmp.Or(job.Each, NetworkFormats[0])
	if job.Samples < 1 || job.Samples > MostSamples {
		return nil, fmt.Errorf("the number of networks must be from 1 to %d, not %d", MostSamples, job.Samples)
	}
	if !slices.Contains(NetworkFormats, each) {
		return nil, fmt.Errorf("each network must be a %s file, not %s", either(NetworkFormats), each)
	}
	posterior, err := analysis.Posterior(job.Data, job.Result)
	if err != nil {
		return nil, err
	}
	n, archive := newNetwork(job), zip.NewWriter(w)
	for sample := 1; sample <= job.Samples && err == nil; sample++ {
		if err := ctx.Err(); err != nil {
			return nil, err
		}
		ties := posterior.Sample(rand.New(rand.NewPCG(job.Seed, uint64(sample)*0x9e3779b97f4a7c15)))
		n.ends = func(i int) (int32, int32) { return ties[i].Source, ties[i].Target }
		n.ties = table{len(ties), stateColumns(job.Result, func(i int) int32 { return ties[i].State })}
		if format == ".zip" {
			warnings, err = n.addTo(archive, fmt.Sprintf("sample-%0*d", len(strconv.Itoa(job.Samples)), sample), each)
		} else {
			err = n.edgeList(column{name: "sample", number: func(int) float64 { return float64(sample) }}).writeCSV(w, sample == 1)
		}
		if job.Progress != nil {
			job.Progress(sample, job.Samples)
		}
	}
	if format == ".zip" && err == nil {
		err = archive.Close()
	}
	return warnings, err
}

func (n *network) addTo(archive *zip.Writer, name, format string) ([]string, error) {
	w, err := addMember(archive, name+format)
	if err != nil {
		return nil, err
	}
	return n.write(w, format)
}

// addMember gives every member the same date, so that the same export gives the same file.
func addMember(archive *zip.Writer, name string) (io.Writer, error) {
	return archive.CreateHeader(&zip.FileHeader{Name: name, Method: zip.Deflate, Modified: time.Date(2000, 1, 1, 0, 0, 0, 0, time.UTC)})
}

package importer

import (
	"bufio"
	"fmt"
	"math/rand/v2"
	"os"
	"path/filepath"
	"regexp"
	"runtime/debug"
	"strconv"
	"strings"
	"testing"
)

// BenchmarkRead reads large lists from the disk. On Linux it also reports the
// process's peak memory and processor time.
func BenchmarkRead(b *testing.B) {
	for _, c := range []struct {
		name, header string
		rows, nodes  int
		row          string
		options      Options
	}{
		{"counts", "source,target,count", 5_000_000, 500_000, "%d,%d,%[4]d\n", Options{}},
		{"names", "source,target,count", 5_000_000, 500_000, "person-%d,person-%d,%[4]d\n", Options{}},
		{"contacts", "a,b,time", 5_000_000, 2_000, "%d,%d,%[3]d\n", Options{Window: "24h"}},
		{"dates", "a,b,date", 5_000_000, 100_000, "\"P%d\",\"P%d\",2024-05-1%[4]d\n", Options{}},
		{"million", "source,target,count", 6_700_000, 1_000_000, "%d,%d,%[4]d\n", Options{}},
	} {
		b.Run(c.name, func(b *testing.B) {
			path := filepath.Join(b.TempDir(), "list.csv")
			file := must(os.Create(path))
			w, rng := bufio.NewWriter(file), rand.New(rand.NewPCG(1, 2))
			must(fmt.Fprintln(w, c.header))
			for i := range c.rows {
				must(fmt.Fprintf(w, c.row, rng.IntN(c.nodes), rng.IntN(c.nodes), i, 1+rng.IntN(5)))
			}
			must(0, w.Flush())
			must(0, file.Close())
			c.options.Files = []string{path}
			debug.FreeOSMemory()
			_ = os.WriteFile("/proc/self/clear_refs", []byte("5"), 0) // forgets the peak so far
			before := processorSeconds()
			for b.Loop() {
				if out := must(Read(b.Context(), c.options)); out.Report.Rows != c.rows+1 {
					b.Fatalf("read %d rows", out.Report.Rows)
				}
			}
			status, _ := os.ReadFile("/proc/self/status")
			if peak := regexp.MustCompile(`VmHWM:\s*(\d+)`).FindSubmatch(status); peak != nil {
				b.ReportMetric(must(strconv.ParseFloat(string(peak[1]), 64))/1024, "peak-MB")
				b.ReportMetric((processorSeconds()-before)/float64(b.N), "cpu-s/op")
			}
		})
	}
}

// processorSeconds reads the user and the system time, in hundredths, from Linux.
func processorSeconds() float64 {
	stat, _ := os.ReadFile("/proc/self/stat")
	fields := strings.Fields(string(stat))
	if len(fields) < 15 {
		return 0
	}
	return (must(strconv.ParseFloat(fields[13], 64)) + must(strconv.ParseFloat(fields[14], 64))) / 100
}

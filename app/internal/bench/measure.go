//go:build linux

package main

import (
	"bytes"
	"encoding/json"
	"fmt"
	"log"
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"strconv"
	"strings"
	"time"
)

type bench struct{ cli, shared, dir string }

// cost is a run's wall time, and the sum of its processes' peak memory.
type cost struct{ seconds, megabytes float64 }

func (c cost) String() string { return fmt.Sprintf("%.3g s, %.0f MB", c.seconds, c.megabytes) }

func must[T any](value T, err error) T {
	if err != nil {
		log.Fatal(err)
	}
	return value
}

func exists(path string) bool {
	_, err := os.Stat(path)
	return err == nil
}

func (b *bench) results() string { return filepath.Join(b.dir, "results") }

// fit returns the median time of that many runs. Watching the memory slows a short
// run, so unless there is only one, that takes a run of its own.
func (b *bench) fit(runs int, args ...string) cost {
	run := func(watchEvery time.Duration) cost {
		must(0, os.RemoveAll(b.results()))
		return measure(watchEvery, b.cli, slices.Concat([]string{"fit", "--out", b.results()}, args)...)
	}
	c := run(20 * time.Millisecond)
	if runs > 1 {
		times := make([]float64, runs)
		for i := range times {
			times[i] = run(time.Hour).seconds
		}
		c.seconds = slices.Sorted(slices.Values(times))[runs/2]
	}
	return c
}

func (b *bench) compare(args ...string) cost {
	return measure(time.Second/4, b.cli, slices.Concat([]string{"compare", "--out", filepath.Join(b.dir, "comparison")}, args)...)
}

func (b *bench) reference(script string, args ...string) cost {
	return measure(time.Second/4, "/usr/bin/python3", append([]string{filepath.Join(b.shared, "reference", script)}, args...)...)
}

func measure(watchEvery time.Duration, program string, args ...string) (c cost) {
	var output bytes.Buffer
	command := exec.Command(program, args...)
	command.Stdout, command.Stderr = &output, &output
	start, done, peaks := time.Now(), make(chan error), map[string]float64{}
	must(0, command.Start())
	go func() {
		err := command.Wait()
		c.seconds = time.Since(start).Seconds()
		done <- err
	}()
	for {
		select {
		case <-time.After(watchEvery):
			notePeaks(strconv.Itoa(command.Process.Pid), peaks)
		case err := <-done:
			if err != nil {
				log.Fatalf("%v: %v\n%s", command.Args, err, &output)
			}
			for _, peak := range peaks {
				c.megabytes += peak
			}
			return c
		}
	}
}

// notePeaks records the peak resident memory of a process and its descendants.
// A process that has just ended has no files to read, and keeps its last figure.
func notePeaks(pid string, peaks map[string]float64) {
	status, _ := os.ReadFile("/proc/" + pid + "/status")
	if _, rest, found := strings.Cut(string(status), "VmHWM:"); found {
		peaks[pid] = must(strconv.ParseFloat(strings.Fields(rest)[0], 64)) * 1024 / 1e6
	}
	for _, list := range must(filepath.Glob("/proc/" + pid + "/task/*/children")) {
		children, _ := os.ReadFile(list)
		for child := range strings.FieldsSeq(string(children)) {
			notePeaks(child, peaks)
		}
	}
}

func logLikelihood(results string) float64 {
	var summary struct {
		LogLikelihood float64 `json:"log_likelihood"`
	}
	must(0, json.Unmarshal(must(os.ReadFile(filepath.Join(results, "summary.json"))), &summary))
	return summary.LogLikelihood
}

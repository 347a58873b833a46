//go:build linux

// Bench measures the times of docs/speed.md: whole runs of the command
// line, through the real plugins, on data from the shared planted.py.
package main

import (
	"flag"
	"fmt"
	"log"
	"os"
	"regexp"
	"runtime"

	"edgewise/app/internal/host"
)

func main() {
	host.ServeIfPlugin()
	b := &bench{}
	flag.StringVar(&b.cli, "cli", "bin/edgewise-cli", "the program to measure")
	flag.StringVar(&b.shared, "shared", "../shared", "the folder with the reference scripts and the real data")
	flag.StringVar(&b.dir, "dir", "bin/bench", "the folder in which planted data are kept from one run to the next")
	only := flag.String("only", "", "measure only the cases that match this pattern")
	flag.Parse()
	log.SetFlags(0)
	pattern, err := regexp.Compile(*only)
	if err != nil {
		log.Fatal(err)
	}
	cpu, _ := os.ReadFile("/proc/cpuinfo") // without it the processor goes unnamed
	fmt.Printf("%d cores%s\n\n| Work | Target | Measured |\n|---|---|---|\n", runtime.NumCPU(), regexp.MustCompile(`(?m): .*(GHz|EPYC|Ryzen|Xeon).*$`).Find(cpu))
	for _, c := range cases {
		if pattern.MatchString(c.work) {
			fmt.Printf("| %s | %s | %s |\n", c.work, c.target, c.measure(b))
		}
	}
}

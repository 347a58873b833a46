//go:build unix

package wire_test

import (
	"context"
	"fmt"
	"math"
	"math/rand/v2"
	"os"
	"path/filepath"
	"strings"
	"testing"
	"time"

	"edgewise/sdk"
	"edgewise/sdk/internal/wire"
)

// The test program also plays the plugins and, given "host", their host.
func TestMain(m *testing.M) {
	switch {
	case sdk.StartedAsPlugin():
		serve(os.Args[1])
	case len(os.Args) > 2 && os.Args[1] == "host":
		go func() { _, _ = sdk.Launch(context.Background(), os.Args[2:]...) }()
		time.Sleep(time.Hour)
	default:
		os.Exit(m.Run())
	}
}

func serve(vice string) {
	switch vice {
	case "twins":
		sdk.Serve(rogue{}, rogue{})
	case "empty":
		sdk.Serve()
	case "chatty":
		fmt.Println("loading | please wait")
		sdk.Serve(rogue{})
	case "mute":
		wire.Serve(func() wire.Handler { return func(*wire.Request) *wire.Response { select {} } })
	default:
		if strings.HasPrefix(vice, "raw ") {
			wire.Serve(func() wire.Handler { return raw(vice).answer })
		}
		sdk.Serve(rogue{vice: vice})
	}
}

// rogue is a network model that misbehaves in its M-step, or in its description.
type rogue struct {
	vice string
	*sdk.Problem
}

var (
	rate   = sdk.Parameter{Name: "rate", Domain: sdk.Probability}
	states = []sdk.State{{Name: "no"}, {Name: "yes", Value: 1}}
)

func (r rogue) Describe() sdk.Description {
	d := sdk.Description{Name: "rogue", Kind: sdk.NetworkModel, Title: "Rogue", Summary: "It misbehaves.", Version: "1", States: states}
	switch r.vice {
	case "bad name":
		d.Name = "../rogue"
	case "escape codes":
		d.Title = "\x1b[2J"
	case "endless bound":
		d.Options = []sdk.Option{{Name: "x", Type: sdk.NumberOption, Default: "1", Max: math.Inf(1)}}
	case "environment":
		for _, setting := range os.Environ() {
			name, _, _ := strings.Cut(setting, "=")
			d.Summary += " " + name
		}
	}
	return d
}

func (r rogue) Bind(p *sdk.Problem) (sdk.Fit, error) { return rogue{r.vice, p}, nil }

func (r rogue) Layout() sdk.Layout {
	term := sdk.Term{By: sdk.ByEnds}
	if r.vice == "stray cell" {
		term.Listed = []int32{0, 100_000_000}
	}
	return sdk.Layout{Parameters: []sdk.Parameter{rate}, Terms: []sdk.Term{term}, States: states}
}

func (rogue) Start(_ *rand.Rand, theta sdk.Values) { theta[0][0] = 0.5 }

func (r rogue) Weigh(theta sdk.Values, weights []sdk.Table) sdk.Offset {
	for i := range weights[0].Values {
		weights[0].Values[i] = theta[0][0] * float64(i)
	}
	if theta[0][0] != 0.5 && r.vice == "NaN weight" {
		weights[0].Values[1] = math.NaN()
	}
	return sdk.Offset{}
}

func (r rogue) Update(theta sdk.Values, counts []sdk.Table) {
	fmt.Println("last words")
	switch theta[0][0] = counts[0].Values[len(counts[0].Values)-1]; r.vice {
	case "exit":
		os.Exit(3)
	case "quit":
		os.Exit(0)
	case "panic":
		panic("out of cheese")
	case "hang":
		time.Sleep(time.Hour)
	case "flood":
		for line := strings.Repeat("\x1b[1mlast words ", 500); ; { // the log may be cut anywhere in a line
			fmt.Fprintln(os.Stderr, line)
		}
	case "NaN parameter":
		theta[0][0] = math.NaN()
	}
}

// raw answers an update with messages that the SDK would never send.
type raw string

func (r raw) answer(request *wire.Request) *wire.Response {
	states := []*wire.State{{Name: "no"}, {Name: "yes", Value: 1}}
	point := &wire.Point{Theta: []*wire.Numbers{{Values: []float64{0.5}}}, Weights: []*wire.Numbers{{Values: []float64{0, 0}}}}
	switch {
	case request.GetDescribe() != nil:
		d := &wire.Description{Name: "rogue", Kind: "network", Title: "Rogue", Summary: "It misbehaves.", Version: "1", States: states}
		return &wire.Response{Answer: &wire.Response_Descriptions{Descriptions: &wire.Descriptions{Models: []*wire.Description{d}}}}
	case request.GetBind() != nil:
		layout := &wire.Layout{Parameters: []*wire.Parameter{{Name: "rate", Domain: "real"}}, Terms: []*wire.Term{{By: "constant"}}, States: states}
		return &wire.Response{Answer: &wire.Response_Layout{Layout: layout}}
	case request.GetUpdate() != nil:
		fmt.Println("last words")
		switch r {
		case "raw short table":
			point.Weights[0].Values = []float64{0}
		case "raw huge table":
			point.Weights[0].Values = make([]float64, 9<<20)
		case "raw wrong answer":
			return &wire.Response{Answer: &wire.Response_Findings{Findings: &wire.Findings{}}}
		}
	}
	return &wire.Response{Answer: &wire.Response_Point{Point: point}}
}

func self(t *testing.T) string {
	path, err := os.Executable()
	if err != nil {
		t.Fatal(err)
	}
	return path
}

func launch(t *testing.T, command ...string) *sdk.Plugin {
	t.Helper()
	plugin, err := sdk.Launch(t.Context(), command...)
	if err != nil {
		t.Fatal(err)
	}
	t.Cleanup(plugin.Close)
	plugin.Patience = 5 * time.Minute // the machine may be busy
	return plugin
}

// step binds the plugin's model to a network of that many nodes, and makes one
// M-step, in which the last count is 0.25.
func step(ctx context.Context, plugin *sdk.Plugin, nodes int) (sdk.Point, error) {
	data := &sdk.Data{Shape: sdk.Shape{Nodes: nodes}, Modes: []string{""}, Records: []sdk.Record{nil}, Unlisted: [][]int32{{0}}, Pairs: []sdk.Pair{{Target: 1}}}
	session, err := plugin.Models()[0].Open(ctx, sdk.Problem{Data: data})
	if err != nil {
		return sdk.Point{}, err
	}
	defer session.Close()
	start, err := session.Start(ctx, 1)
	if err != nil {
		return sdk.Point{}, err
	}
	counts := sdk.NewTables(session.Layout.Terms, data, 2)
	counts[0].Values[len(counts[0].Values)-1] = 0.25
	return session.Update(ctx, start.Theta, counts)
}

// shell returns the command that runs a script.
func shell(script string, args ...string) []string {
	return append([]string{"/bin/sh", "-c", script}, args...)
}

func file(t *testing.T, text string, mode os.FileMode) string {
	path := filepath.Join(t.TempDir(), "plugin")
	if err := os.WriteFile(path, []byte(text), mode); err != nil {
		t.Fatal(err)
	}
	return path
}

func mentions(t *testing.T, err error, phrases ...string) {
	t.Helper()
	for _, phrase := range phrases {
		if err == nil || !strings.Contains(err.Error(), phrase) {
			t.Fatalf("the error should mention %q, and is: %.600v", phrase, err)
		}
	}
}

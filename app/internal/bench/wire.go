//go:build linux

package main

import (
	"context"
	"slices"
	"time"

	"edgewise/app/internal/host"
	"edgewise/app/internal/importer"
	"edgewise/engine"
	"edgewise/plugins/configuration"
	"edgewise/sdk"
)

// wireShare returns what an M-step of the configuration model takes through its
// plugin beyond what it takes when called directly, as a share of an iteration.
// The data model's few numbers travel at the same time.
func wireShare(files []string) float64 {
	ctx, trials, catalog := context.Background(), 5.0, host.Discover()
	defer catalog.Close()
	data := must(importer.Read(ctx, importer.Options{Files: files[:1], Nodes: files[2], Trials: &trials})).Dataset.Data
	study := engine.Study{Problem: sdk.Problem{Data: data, Pooled: true}}
	start := func(kind sdk.Kind, name string) (*sdk.Client, func()) {
		client, stop, err := catalog.Start(ctx, must(catalog.Find(kind, name)))
		return must(client, err), stop
	}
	var stop [2]func()
	study.Network, stop[0] = start(sdk.NetworkModel, "configuration")
	study.Data, stop[1] = start(sdk.DataModel, "independent")
	defer stop[0]()
	defer stop[1]()

	var iterations, remote, direct []time.Duration
	last := time.Now()
	lap := func(laps *[]time.Duration) { *laps, last = append(*laps, time.Since(last)), time.Now() }
	must(engine.Fit(ctx, study, engine.Settings{Restarts: 1, Progress: func(engine.Progress) { lap(&iterations) }}))

	local := &kept{Model: configuration.New()}
	must(sdk.InProcess(local).Open(ctx, study.Problem)).Close()
	session, fit := must(study.Network.Open(ctx, study.Problem)), local.fit
	defer session.Close()
	theta := must(session.Start(ctx, 1)).Theta
	counts, weights := sdk.NewTables(session.Layout.Terms, data, 2), sdk.NewTables(session.Layout.Terms, data, 2)
	counts[0].Values[1] = float64(len(data.Pairs))
	for _, pair := range data.Pairs {
		counts[1].Cell(int(pair.Source))[1]++
		counts[1].Cell(int(pair.Target))[1]++
	}
	for range 21 {
		last = time.Now()
		must(session.Update(ctx, theta, counts))
		lap(&remote)
		fit.Update(theta, counts)
		fit.Weigh(theta, weights)
		lap(&direct)
	}
	return (median(remote) - median(direct)) / median(iterations)
}

// kept is a model that keeps its fit, to be called directly.
type kept struct {
	sdk.Model
	fit sdk.Fit
}

func (k *kept) Bind(p *sdk.Problem) (_ sdk.Fit, err error) {
	k.fit, err = k.Model.Bind(p)
	return k.fit, err
}

func median(times []time.Duration) float64 {
	return slices.Sorted(slices.Values(times))[len(times)/2].Seconds()
}

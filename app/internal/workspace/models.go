package workspace

import (
	"fmt"
	"maps"
	"slices"
	"sync"

	"edgewise/app/internal/analysis"
	"edgewise/app/internal/host"
	"edgewise/app/internal/importer"
	"edgewise/app/internal/project"
	"edgewise/app/internal/result"
	"edgewise/app/internal/workspace/task"
	"edgewise/sdk"
)

type models struct {
	// catalog is nil until the first search has ended.
	catalog *host.Catalog
	// await returns the outcome of the latest search, on any goroutine.
	await func() *host.Catalog
	// searches holds every search, since a job may still use an earlier one.
	searches []func() *host.Catalog
}

func (m *models) close() {
	for _, search := range m.searches {
		search().Close()
	}
	m.searches = nil
}

// Rediscover looks for models again, as after a plugin was installed or removed.
// Watchers are told of [Models] when it has ended.
func (w *Workspace) Rediscover() {
	m, search := &w.models, sync.OnceValue(host.Discover)
	m.await, m.searches = search, append(m.searches, search)
	count := len(m.searches)
	task.Go(w.Tasks, func() (*host.Catalog, error) { return search(), nil }, func(c *host.Catalog, err error) {
		if err != nil {
			w.OnError("The models could not be listed", err)
		} else if count == len(m.searches) {
			m.catalog = c
			w.notify(Models)
		}
	})
}

// Catalog returns the models that were found, or nil during the first search.
func (w *Workspace) Catalog() *host.Catalog { return w.models.catalog }

func (w *Workspace) descriptions() []sdk.Description {
	if w.models.catalog == nil {
		return nil
	}
	return w.models.catalog.Models()
}

// Chosen returns the model of that kind for the next run, and whether it is installed.
func (w *Workspace) Chosen(kind sdk.Kind) (sdk.Description, bool) {
	return w.model(kind, w.now.project.Next)
}

func (w *Workspace) model(kind sdk.Kind, s result.Settings) (sdk.Description, bool) {
	name := *s.Model(kind)
	if name == result.Auto {
		return automatic(kind), true
	}
	for _, d := range w.descriptions() {
		if d.Kind == kind && d.Name == name {
			return d, true
		}
	}
	return sdk.Description{Name: name, Title: name, Kind: kind}, false
}

// Pair returns the two models that some settings name.
func (w *Workspace) Pair(s result.Settings) (p analysis.Pair) {
	p.Network, _ = w.model(sdk.NetworkModel, s)
	p.Data, _ = w.model(sdk.DataModel, s)
	return p
}

// Offer is an entry in a list of models.
type Offer struct {
	sdk.Description
	// Reason says why the model cannot be chosen. It is empty if it can.
	Reason string
	// Reread says that it can be once the file is read again, by [analysis.Reading].
	Reread bool
}

// Offers lists the models of a kind, those that can be chosen first. A data
// model must suit the chosen network model, and a network model some data model.
func (w *Workspace) Offers(kind sdk.Kind) []Offer {
	var able, unable []Offer
	if kind == sdk.NetworkModel || w.now.project.Next.Network == result.Auto {
		able = append(able, Offer{Description: automatic(kind)})
	}
	for _, d := range w.descriptions() {
		if d.Kind != kind {
			continue
		}
		pair := w.Pair(w.now.project.Next)
		if kind == sdk.DataModel {
			pair.Data = d
		} else {
			pair.Network, pair.Data = d, w.partnerFor(d)
		}
		o := Offer{Description: d, Reason: w.unsuitable(d, pair)}
		if o.Reason == "" {
			able = append(able, o)
			continue
		}
		if read := w.now.project.Import; read != nil && !w.Data().Data.Reported && read.Used.Shape != importer.Sightings && read.Used.Shape != importer.TwoMode {
			o.Reread = analysis.Reading(read.Chosen, d).Direction != read.Chosen.Direction
		}
		unable = append(unable, o)
	}
	return append(able, unable...)
}

// unsuitable says why a model cannot take the data, or else why its pair cannot.
func (w *Workspace) unsuitable(model sdk.Description, pair analysis.Pair) string {
	why := analysis.Unsuitable(w.Data(), model, nil)
	if why == nil && pair.Network.Name != result.Auto {
		pair = titled(pair)
		why = analysis.Unsuitable(w.Data(), pair.Data, &pair.Network)
	}
	if why == nil && model.Kind == sdk.NetworkModel && len(w.now.project.Next.Effects) > 0 && !pair.TakesEffects() {
		return "it cannot estimate effects; to use it, first remove those under “What drives the ties”"
	}
	if why != nil {
		return Remedies.Explain(why)
	}
	return ""
}

// titled has messages call the models as the window calls them.
func titled(p analysis.Pair) analysis.Pair {
	p.Network.Name, p.Data.Name = "“"+p.Network.Title+"”", "“"+p.Data.Title+"”"
	return p
}

// partnerFor returns the chosen data model, unless it does not work with a network
// model and another does.
func (w *Workspace) partnerFor(network sdk.Description) sdk.Description {
	if network.Name == result.Auto {
		return automatic(sdk.DataModel)
	}
	chosen, _ := w.Chosen(sdk.DataModel)
	able := analysis.Candidates(w.Data(), w.descriptions(), sdk.DataModel, &network)
	if len(able) == 0 || slices.ContainsFunc(able, func(d sdk.Description) bool { return d.Name == chosen.Name }) {
		return chosen
	}
	return able[0]
}

// Choose picks a model for the next run. A data model that does not work with a
// new network model gives way to one that does.
func (w *Workspace) Choose(d sdk.Description) {
	notice := ""
	w.SetNext("Choose model", func(s *result.Settings) {
		if *s.Model(d.Kind) = d.Name; d.Kind == sdk.DataModel {
			return
		}
		if partner := w.partnerFor(d); partner.Name == result.Auto {
			s.Data = result.Auto
		} else if partner.Name != s.Data {
			s.Data, notice = partner.Name, fmt.Sprintf("“%s” was chosen too, because it works with “%s”.", partner.Title, d.Title)
		}
	})
	w.Say(notice)
}

// SetNext changes the settings for the next run.
func (w *Workspace) SetNext(label string, change func(*result.Settings)) {
	w.edit(label, func(p *project.Project) {
		p.Next.Options, p.Next.Fixed = maps.Clone(p.Next.Options), maps.Clone(p.Next.Fixed)
		change(&p.Next)
	})
}

// Settings returns the settings for the next run. The project also remembers
// choices for models other than the chosen ones, which these leave out.
func (w *Workspace) Settings() result.Settings { return w.effective(w.now.project.Next) }

func (w *Workspace) effective(s result.Settings) result.Settings {
	pair := w.Pair(s)
	options := slices.Concat(pair.Network.Options, pair.Data.Options)
	s.Options = only(s.Options, func(name string) bool {
		return slices.ContainsFunc(options, func(o sdk.Option) bool { return o.Name == name })
	})
	s.Fixed = only(s.Fixed, pair.Has)
	if w.Data() != nil {
		s, _ = pair.Resolve(w.Data(), pair.Relevant(s)) // Obstacle reports the error
	}
	return s
}

// only returns the entries of a map that pass a test, or nil if none does.
func only[V any](m map[string]V, keep func(string) bool) map[string]V {
	m = maps.Clone(m)
	if maps.DeleteFunc(m, func(key string, _ V) bool { return !keep(key) }); len(m) == 0 {
		return nil
	}
	return m
}

// Obstacle says why Run cannot start. It is empty if it can.
func (w *Workspace) Obstacle() string {
	if w.Data() == nil {
		return "no data are open"
	}
	if w.models.catalog == nil {
		return "the models are still being listed"
	}
	for _, kind := range []sdk.Kind{sdk.NetworkModel, sdk.DataModel} {
		if d, installed := w.Chosen(kind); !installed {
			return fmt.Sprintf("the model “%s” is not installed; install its plugin or choose another", d.Name)
		}
	}
	pair := w.Pair(w.now.project.Next)
	if _, err := titled(pair).Resolve(w.Data(), w.Settings()); err != nil {
		return Remedies.Explain(err)
	}
	return w.unsuitable(pair.Data, pair)
}

package workspace

import (
	"fmt"
	"maps"
	"slices"
	"strings"
	"sync"

	"edgewise/app/internal/analysis"
	"edgewise/app/internal/host"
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

func (w *Workspace) descriptions(kind sdk.Kind) (all []sdk.Description) {
	if w.models.catalog != nil {
		for _, m := range w.models.catalog.Models() {
			if m.Kind == kind {
				all = append(all, m.Description)
			}
		}
	}
	return all
}

// Chosen returns the model of that kind for the next run, and whether it is installed.
func (w *Workspace) Chosen(kind sdk.Kind) (sdk.Description, bool) {
	return w.model(kind, w.now.project.Next)
}

func (w *Workspace) model(kind sdk.Kind, s result.Settings) (sdk.Description, bool) {
	name := s.Network
	if kind == sdk.DataModel {
		name = s.Data
	}
	for _, d := range w.descriptions(kind) {
		if d.Name == name {
			return d, true
		}
	}
	return sdk.Description{Name: name, Title: name, Kind: kind}, false
}

// Offer is an entry in a list of models.
type Offer struct {
	sdk.Description
	// Reason says why the model cannot be chosen. It is empty if it can.
	Reason string
}

// Offers lists the models of a kind, those that can be chosen first. A data
// model must suit the chosen network model, and a network model some data model.
func (w *Workspace) Offers(kind sdk.Kind) []Offer {
	var able, unable []Offer
	network, installed := w.Chosen(sdk.NetworkModel)
	for _, d := range w.descriptions(kind) {
		o := Offer{d, w.unsuitable(d, nil)}
		if o.Reason == "" && kind == sdk.NetworkModel {
			_, o.Reason = w.partnerFor(d)
		} else if o.Reason == "" && installed {
			o.Reason = w.unsuitable(d, &network)
		}
		if o.Reason == "" {
			able = append(able, o)
		} else {
			unable = append(unable, o)
		}
	}
	return append(able, unable...)
}

// unsuitable is [analysis.Unsuitable] with the models called as the window calls them.
func (w *Workspace) unsuitable(model sdk.Description, partner *sdk.Description) string {
	model.Name = "“" + model.Title + "”"
	if partner != nil {
		titled := *partner
		titled.Name, partner = "“"+titled.Title+"”", &titled
	}
	return WithoutFlags(analysis.Unsuitable(w.Data(), model, partner))
}

// partnerFor returns a data model that works with a network model, the chosen
// one if it can, or else the reason why there is none.
func (w *Workspace) partnerFor(network sdk.Description) (partner sdk.Description, reason string) {
	candidates := w.descriptions(sdk.DataModel)
	if chosen, ok := w.Chosen(sdk.DataModel); ok {
		candidates = slices.Insert(candidates, 0, chosen)
	}
	for _, d := range candidates {
		why := w.unsuitable(d, &network)
		if why == "" {
			return d, ""
		}
		if reason == "" {
			reason = why
		}
	}
	return partner, reason
}

// Choose picks a model for the next run. A data model that does not work with a
// new network model gives way to one that does.
func (w *Workspace) Choose(d sdk.Description) {
	notice := ""
	w.SetNext("Choose model", func(s *result.Settings) {
		if d.Kind == sdk.DataModel {
			s.Data = d.Name
			return
		}
		s.Network = d.Name
		if partner, _ := w.partnerFor(d); partner.Name != "" && partner.Name != s.Data {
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
	network, _ := w.model(sdk.NetworkModel, s)
	data, _ := w.model(sdk.DataModel, s)
	options, parameters := slices.Concat(network.Options, data.Options), slices.Concat(network.Parameters, data.Parameters)
	s.Options = only(s.Options, func(name string) bool {
		return slices.ContainsFunc(options, func(o sdk.Option) bool { return o.Name == name })
	})
	s.Fixed = only(s.Fixed, func(key string) bool {
		name, _, _ := strings.Cut(key, "[")
		return slices.ContainsFunc(parameters, func(p sdk.Parameter) bool { return p.Name == name })
	})
	if !network.Needs.Groups && !data.Needs.Groups {
		s.Groups, s.Communities = "", ""
	} else if s.Groups == "" && s.Communities == "" {
		s.Communities = result.Auto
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
	var pair [2]sdk.Description
	for i, kind := range []sdk.Kind{sdk.NetworkModel, sdk.DataModel} {
		var installed bool
		if pair[i], installed = w.Chosen(kind); !installed {
			return fmt.Sprintf("the model “%s” is not installed; install its plugin or choose another", pair[i].Name)
		}
	}
	if why := w.unsuitable(pair[0], nil); why != "" {
		return why
	}
	return w.unsuitable(pair[1], &pair[0])
}

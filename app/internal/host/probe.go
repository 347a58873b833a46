package host

import (
	"context"
	"slices"
	"time"
)

// DiscoverTrusting is [Discover] for the command line, where putting a plugin
// on the path is consent enough. One that is new or has changed is asked for
// its models only when they are wanted, within the context.
func DiscoverTrusting(ctx context.Context) *Catalog {
	c := Discover()
	c.trust = ctx
	for i := range c.plugins {
		switch p := &c.plugins[i]; {
		case p.Origin != OnPath || p.Off:
		case p.fresh() && p.Failure == "":
			p.mark(Ready, "")
		case p.fresh() && p.Slow:
			p.mark(Broken, p.Failure)
		default:
			p.Models, c.pending = nil, append(c.pending, i)
			p.mark(Broken, "it has not answered yet")
		}
	}
	return c
}

// gracePeriod is how long the holder of a wanted name waits for plugins before it on
// the path, which would have the first claim to the name.
const gracePeriod = time.Second

// probePending asks the pending plugins for their models, all at once. Given a name,
// it gives up on the rest when one of them holds that.
func (c *Catalog) probePending(wanted string) {
	c.mu.Lock()
	defer c.mu.Unlock()
	if len(c.pending) == 0 {
		return
	}
	ctx, cancel := context.WithCancel(c.trust)
	defer cancel()
	type answer struct {
		place int
		Plugin
		cut bool
	}
	answers := make(chan answer)
	for _, place := range c.pending {
		go func(p Plugin) {
			p.probe(ctx)
			answers <- answer{place, p, ctx.Err() != nil}
		}(c.plugins[place])
	}
	holder := -1
	for range len(c.pending) {
		a := <-answers
		if a.cut {
			continue
		}
		c.plugins[a.place] = a.Plugin
		c.pending = slices.DeleteFunc(c.pending, func(place int) bool { return place == a.place })
		if holder < 0 && a.Holds(wanted) {
			holder = a.place
			time.AfterFunc(gracePeriod, cancel)
		}
		if len(c.pending) > 0 && holder >= 0 && c.pending[0] > holder {
			cancel()
		}
	}
}

// probe learns a trusted plugin's models or failure, and records them.
func (p *Plugin) probe(ctx context.Context) {
	p.Source = p.Path
	err := p.fingerprint(ctx)
	if err == nil {
		err = p.queryModels(ctx)
	}
	if p.mark(Ready, ""); err != nil {
		p.Failure = err.Error()
		p.mark(Broken, p.Failure)
	}
	if ctx.Err() == nil {
		_ = p.write(p.recordPath) // without a record it is only asked again
	}
}

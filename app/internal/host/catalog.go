package host

import (
	"context"
	"errors"
	"fmt"
	"slices"
	"strings"
	"sync"

	"edgewise/sdk"
)

// Catalog lists the plugins and their models as they were when it was made. It
// is safe for concurrent use.
type Catalog struct {
	// HowToEnable words the front end's way to enable a plugin. If nil, it is the Plugins window.
	HowToEnable func(plugin string) string

	bundled bundledProcess
	// unprepare is nil unless Prepare was called.
	unprepare func()

	// trust is nil unless the plugins on the path may run unasked.
	trust context.Context

	mu      sync.Mutex
	plugins []Plugin
	// pending holds the places of trusted plugins that have yet to be asked for
	// their models.
	pending []int
}

// Discover lists the plugins without starting any. Only those that the user has
// approved offer their models.
func Discover() *Catalog { return &Catalog{plugins: scan()} }

// Prepare starts the bundled models in the background, and keeps them running
// until Close, so that runs need not wait. Call it at most once, before any other use.
func (c *Catalog) Prepare() { _, c.unprepare = c.bundled.join() }

// Close releases the catalog. Models that were started run until they are stopped.
func (c *Catalog) Close() {
	if c.unprepare != nil {
		c.unprepare()
	}
}

// current returns the plugins, with those marked that come too late for a name.
func (c *Catalog) current() []Plugin {
	c.mu.Lock()
	all := slices.Clone(c.plugins)
	c.mu.Unlock()
	for i := range all {
		if p := &all[i]; p.Health == Ready && p.Origin != Bundled {
			if err := clash(*p, all[:i]); err != nil {
				p.mark(Broken, err.Error())
			}
		}
	}
	return all
}

// clash reports a name of the plugin's that one of the others is using.
func clash(p Plugin, others []Plugin) error {
	for _, d := range p.Models {
		for _, other := range others {
			switch {
			case other.Health != Ready || !other.Holds(d.Name):
			case other.Origin == Bundled:
				return fmt.Errorf("the name %s is already taken by a model that comes with Edgewise; ask the plugin's author for another", d.Name)
			default:
				return fmt.Errorf("the name %s is already taken by the plugin from %s; remove or disable that first", d.Name, other.Source)
			}
		}
	}
	return nil
}

// Plugins returns every plugin, ready or not, with each bundled model as one.
// It reads their files, to tell which have changed.
func (c *Catalog) Plugins(ctx context.Context) []Plugin {
	c.probePending("")
	all := c.current()
	var wg sync.WaitGroup
	for i := range all {
		if p := &all[i]; p.Health == Ready && c.needsApproval(*p) {
			wg.Go(func() {
				if err := p.verify(ctx); errors.Is(err, errChanged) {
					p.markChanged()
				} else if err != nil {
					p.mark(Broken, err.Error())
				}
			})
		}
	}
	wg.Wait()
	return all
}

func (c *Catalog) needsApproval(p Plugin) bool {
	return p.Origin != Bundled && (p.Origin != OnPath || c.trust == nil)
}

// Waiting returns how many plugins wait for the user's consent.
func (c *Catalog) Waiting() int {
	return len(slices.DeleteFunc(c.current(), func(p Plugin) bool { return !p.Waiting() }))
}

// Models returns the bundled models and then the others.
func (c *Catalog) Models() []sdk.Description {
	c.probePending("")
	return c.known()
}

func (c *Catalog) known() (models []sdk.Description) {
	for _, p := range c.current() {
		if p.Health == Ready {
			models = append(models, p.Models...)
		}
	}
	return models
}

// Find returns the model of that kind and name. A model that is already known
// waits for no plugin.
func (c *Catalog) Find(kind sdk.Kind, name string) (sdk.Description, error) {
	named := func(m sdk.Description) bool { return m.Name == name }
	models := c.known()
	if !slices.ContainsFunc(models, named) {
		c.probePending(name)
		models = c.known()
	}
	unknown := &UnknownModel{Kind: kind, Name: name, catalog: c}
	for _, model := range models {
		if model.Kind == kind && named(model) {
			return model, nil
		} else if model.Kind == kind {
			unknown.Known = append(unknown.Known, model.Name)
		}
	}
	if c.trust != nil && c.trust.Err() != nil {
		return sdk.Description{}, c.trust.Err()
	}
	for _, p := range c.current() {
		if p.Health != Ready && (p.Holds(name) || len(p.Models) == 0) {
			unknown.Unready = append(unknown.Unready, p)
		}
	}
	return sdk.Description{}, unknown
}

// UnknownModel is the error for a name that no model has.
type UnknownModel struct {
	Kind  sdk.Kind
	Name  string
	Known []string
	// Unready holds the plugins that have such a model, or may have.
	Unready []Plugin
	catalog *Catalog
}

// Exists reports whether the name is right, and its plugin cannot run.
func (e *UnknownModel) Exists() bool {
	return slices.ContainsFunc(e.Unready, func(p Plugin) bool { return p.Holds(e.Name) })
}

func (e *UnknownModel) Error() string {
	message := fmt.Sprintf("there is no %s model %q; install the plugin that has it, or choose one of %s", e.Kind, e.Name, strings.Join(e.Known, ", "))
	for _, p := range e.Unready {
		if p.Holds(e.Name) {
			return fmt.Sprintf("the model %s cannot be used: %s", e.Name, e.catalog.Obstacle(p))
		}
		message += fmt.Sprintf("\nThe plugin %s cannot be used: %s", p.Path, e.catalog.Obstacle(p))
	}
	return message
}

// Obstacle says why a plugin is not ready, and what to do about it.
func (c *Catalog) Obstacle(p Plugin) string {
	how := "in the Plugins window"
	if c.HowToEnable != nil {
		how = c.HowToEnable(p.Name)
	}
	switch {
	case p.Health == Disabled:
		return "it is disabled; enable it " + how
	case p.Waiting():
		return p.Problem + "; if you trust it, allow it " + how
	case p.Health == Broken && p.Slow:
		return p.Problem + "\nTry it again " + how
	}
	return p.Problem
}

// Start runs a model in another process, until stop is called. A plugin
// that needed consent runs only if its checksum is still the approved one.
func (c *Catalog) Start(ctx context.Context, model sdk.Description) (client *sdk.Client, stop func(), err error) {
	plugin, stop, err := c.launch(ctx, model.Name)
	if err != nil {
		return nil, nil, fmt.Errorf("the model %s did not start: %w", model.Name, err)
	}
	for _, client := range plugin.Models() {
		if client.Description.Name == model.Name {
			return client, stop, nil
		}
	}
	stop()
	return nil, nil, fmt.Errorf("the plugin no longer holds the model %s; start Edgewise again", model.Name)
}

func (c *Catalog) launch(ctx context.Context, name string) (plugin *sdk.Plugin, stop func(), err error) {
	for _, p := range c.current() {
		if p.Health != Ready || !p.Holds(name) {
			continue
		}
		if p.Origin == Bundled {
			wait, leave := c.bundled.join()
			if plugin, err = wait(ctx); err != nil {
				leave()
			}
			return plugin, leave, err
		}
		if c.needsApproval(p) {
			if err := p.verify(ctx); errors.Is(err, errChanged) {
				p.markChanged()
				return nil, nil, errors.New(c.Obstacle(p))
			} else if err != nil {
				return nil, nil, err
			}
		}
		if plugin, err = run(ctx, p.Path); err != nil {
			return nil, nil, err
		}
		return plugin, plugin.Close, nil
	}
	return nil, nil, errors.New("no plugin that is ready holds it")
}

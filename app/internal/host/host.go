// Package host finds the models that are on offer, and runs them as plugins.
package host

import (
	"context"
	"fmt"
	"os"
	"strings"

	"edgewise/plugins"
	"edgewise/sdk"
)

// Bundled is the origin of the models that come with Edgewise.
const Bundled = "bundled"

// ServeIfPlugin serves the bundled models and exits, if Edgewise started this
// process to that end. It is the first line of every main.
func ServeIfPlugin() {
	if sdk.StartedAsPlugin() {
		sdk.Serve(plugins.All()...)
		os.Exit(0)
	}
}

// Model is a model that can be run.
type Model struct {
	sdk.Description
	// Origin is Bundled, or the path of the plugin's file.
	Origin string
}

// Catalog lists the models. It is safe for concurrent use.
type Catalog struct{ models []Model }

// Discover lists the models without starting any plugin.
func Discover() *Catalog {
	c := &Catalog{}
	for _, model := range plugins.All() {
		c.models = append(c.models, Model{model.Describe(), Bundled})
	}
	return c
}

// Models returns the bundled models and then the others.
func (c *Catalog) Models() []Model { return c.models }

// Close releases the catalog.
func (c *Catalog) Close() {}

// Find returns the model of that kind and name.
func (c *Catalog) Find(kind sdk.Kind, name string) (Model, error) {
	var known []string
	for _, model := range c.Models() {
		if model.Kind == kind {
			if model.Name == name {
				return model, nil
			}
			known = append(known, model.Name)
		}
	}
	return Model{}, &UnknownModel{kind, name, known}
}

// UnknownModel is the error for a name that no model has.
type UnknownModel struct {
	Kind  sdk.Kind
	Name  string
	Known []string
}

func (e *UnknownModel) Error() string {
	return fmt.Sprintf("there is no %s model %q; install the plugin that has it, or choose one of %s", e.Kind, e.Name, strings.Join(e.Known, ", "))
}

// Start runs a model in a process of its own, until stop is called.
func (c *Catalog) Start(ctx context.Context, model Model) (client *sdk.Client, stop func(), err error) {
	self, err := os.Executable()
	if err != nil {
		return nil, nil, fmt.Errorf("cannot find this program's own file, which holds the models: %w", err)
	}
	plugin, err := sdk.Launch(ctx, self)
	if err != nil {
		return nil, nil, fmt.Errorf("the model %s did not start: %w", model.Name, err)
	}
	for _, client := range plugin.Models() {
		if client.Description.Name == model.Name {
			return client, plugin.Close, nil
		}
	}
	plugin.Close()
	return nil, nil, fmt.Errorf("the plugin no longer holds the model %s; start Edgewise again", model.Name)
}

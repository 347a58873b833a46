package ui

import (
	"io/fs"
	"os"
	"os/exec"
	"reflect"
	"strings"
	"testing"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/storage"

	"edgewise/app/internal/host"
	"edgewise/app/internal/ui/uitest"
	"edgewise/sdk"
)

// pythonPlugin writes the Python example, which notes that it ran in the file "ran".
func (s *session) pythonPlugin(name string) string {
	if exec.Command("/usr/bin/python3", "-c", "import grpc").Run() != nil && os.Getenv("CI") != "true" {
		s.T.Skip("there is no Python with grpcio")
	}
	example, err := fs.ReadFile(sdk.Source(), "python/example.py")
	if err != nil {
		s.T.Fatal(err)
	}
	return s.write(name, "open(r'"+s.path("ran")+"', 'w')\n"+string(example))
}

func (s *session) pluginRan() bool { return os.Remove(s.path("ran")) == nil }

// managePlugins opens the Plugins window, and returns a user at it.
func (s *session) managePlugins() uitest.User {
	s.Menu("Plugins", s.w.pluginsMenu()[0].label)
	for _, w := range s.w.app.Driver().AllWindows() {
		if strings.HasPrefix(w.Title(), "Plugins") {
			return uitest.User{T: s.T, Window: w, Settle: s.Settle}
		}
	}
	s.T.Fatal("there is no Plugins window")
	return uitest.User{}
}

func (s *session) offered(name string) (sdk.Description, bool) {
	model, err := s.w.work.Catalog().Find(sdk.DataModel, name)
	return model, err == nil
}

func TestAProjectOutlastsItsPlugin(t *testing.T) {
	s := fitted(t)
	drop := []fyne.URI{storage.NewFileURI(s.pythonPlugin("faint.py"))}
	s.w.dropped(fyne.Position{}, drop)
	s.Settle()
	s.Sees("Install “faint.py”?", "runs with your rights")
	if s.Key(fyne.KeyEscape); s.pluginRan() {
		t.Fatal("it ran without consent")
	}
	s.w.dropped(fyne.Position{}, drop)
	s.Settle()
	s.Press("Install")
	s.Sees("Installed faint-and-clear")
	model, _ := s.offered("faint-and-clear")
	s.w.work.Choose(model)
	s.Press("Run")
	s.Sees("Clear ties seen", "Faint ties seen")
	s.Menu("File", "Save")
	s.Enter(s.path("birds.edgewise"))
	ties := s.w.work.Result().Ties

	plugins := s.managePlugins()
	plugins.Sees("Faint and clear ties", "Installed from", "1.0.0")
	plugins.Press("Disable")
	if _, ok := s.offered(model.Name); ok {
		t.Error("a disabled model is on offer")
	}
	plugins.Press("Enable")
	plugins.Press("Remove…")
	plugins.Press("Remove")
	plugins.Sees("None yet")

	s.pluginRan()
	s.Menu("File", "Close Project")
	s.open(s.path("birds.edgewise"))
	s.Sees("Clear ties seen", "not installed")
	if !reflect.DeepEqual(ties, s.w.work.Result().Ties) || s.pluginRan() {
		t.Error("the result is not as it was saved, or opening it ran the plugin")
	}
}

func TestAPluginOnThePathWaitsForConsent(t *testing.T) {
	s := newSession(t)
	file := s.pythonPlugin("faint.py")
	t.Setenv(host.PathVariable, file)
	plugins := s.managePlugins()
	plugins.Sees("faint.py", "Needs your consent")
	if plugins.Press("Allow…"); s.pluginRan() {
		t.Fatal("it ran without consent")
	}
	plugins.Press("Allow")
	if _, ok := s.offered("faint-and-clear"); !ok {
		t.Fatal("it is not on offer")
	}

	s.write("faint.py", "print('another program')")
	s.managePlugins().Press("Allow…")
	plugins.Sees("have changed since you allowed it")
	plugins.Press("Allow")
	plugins.Sees("not an Edgewise plugin", "another program")
}

func TestThePluginsWindowChecksAndRefuses(t *testing.T) {
	s := newSession(t)
	plugins := s.managePlugins()
	plugins.Sees("Comes with Edgewise", "Citation")
	plugins.Press("Check")
	plugins.Sees("Recovers what it simulates: passed")
	plugins.Press("Install…")
	plugins.Enter(s.write("ring.csv", ring()))
	plugins.Sees("ring.csv cannot be installed", "not an Edgewise plugin")
}

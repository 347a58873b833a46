package internal_test

import (
	"os/exec"
	"regexp"
	"slices"
	"strings"
	"testing"
)

// The rules are those of docs/architecture.md. They hold for the programs, not for their tests.
func TestImportsPointOneWay(t *testing.T) {
	output, err := exec.CommandContext(t.Context(), "go", "list", "-f", `{{.ImportPath}} {{join .Deps " "}}`, "edgewise/...").Output()
	if err != nil {
		t.Fatal(err)
	}
	allowed := map[string][]string{"sdk": {"sdk"}, "plugins": {"plugins", "sdk"}, "engine": {"engine", "sdk"}}
	mayUseFyne := regexp.MustCompile(`^edgewise/(icons|app/cmd/edgewise|app/internal/ui(/.*)?)$`)
	packages := 0
	for line := range strings.Lines(string(output)) {
		paths := strings.Fields(line)
		packages++
		for _, dependency := range paths[1:] {
			folders, limited := allowed[strings.Split(paths[0], "/")[1]]
			wrongWay := limited && strings.HasPrefix(dependency, "edgewise/") && !slices.Contains(folders, strings.Split(dependency, "/")[1])
			if wrongWay || strings.HasPrefix(dependency, "fyne.io/") && !mayUseFyne.MatchString(paths[0]) {
				t.Errorf("%s depends on %s", paths[0], dependency)
				break
			}
		}
	}
	if packages < 30 {
		t.Errorf("only %d packages were listed", packages)
	}
}

func TestTheCommandLineBuildsWithoutCgo(t *testing.T) {
	command := exec.CommandContext(t.Context(), "go", "build", "-o", t.TempDir(), "edgewise/app/cmd/edgewise-cli")
	command.Env = append(command.Environ(), "CGO_ENABLED=0")
	if output, err := command.CombinedOutput(); err != nil {
		t.Fatalf("%v: %s", err, output)
	}
}

//go:build unix

package host_test

import (
	"archive/zip"
	"encoding/json"
	"errors"
	"math"
	"os"
	"os/exec"
	"strconv"
	"strings"
	"testing"

	"github.com/rogpeppe/go-internal/testscript"
)

// The scripts follow an author from "plugin new" to a fit, outside this module.
func TestAuthorsScripts(t *testing.T) {
	goEnv := []string{"GOCACHE", "GOMODCACHE", "GOPROXY", "GOSUMDB", "GOTOOLCHAIN", "CGO_ENABLED"}
	values, err := exec.Command("go", append([]string{"env"}, goEnv...)...).Output()
	if err != nil {
		t.Fatal(err)
	}
	testscript.Run(t, testscript.Params{
		Dir: "testdata/script",
		Setup: func(env *testscript.Env) error {
			for i, name := range goEnv {
				env.Setenv(name, strings.Split(string(values), "\n")[i])
			}
			env.Setenv("EDGEWISE_HOME", env.WorkDir+"/home")
			tutorial, err := os.ReadFile("../../../docs/plugin-tutorial.md")
			for file, language := range map[string]string{"tutorial.go": "go\npackage main\n", "tutorial.py": "python\n"} {
				_, code, _ := strings.Cut(string(tutorial), "```"+language)
				code, _, _ = strings.Cut(language+code, "```")
				_, code, _ = strings.Cut(code, "\n")
				err = errors.Join(err, os.WriteFile(env.WorkDir+"/"+file, []byte(code), 0o600))
			}
			return err
		},
		Condition: func(string) (bool, error) { // [grpcio] is the only one
			return os.Getenv("CI") == "true" || exec.Command("/usr/bin/python3", "-c", "import grpc").Run() == nil, nil
		},
		Cmds: map[string]func(*testscript.TestScript, bool, []string){
			"zip": func(ts *testscript.TestScript, _ bool, args []string) {
				f, err := os.Create(ts.MkAbs(args[0]))
				ts.Check(err)
				z := zip.NewWriter(f)
				ts.Check(errors.Join(z.AddFS(os.DirFS(ts.MkAbs(args[1]))), z.Close(), f.Close()))
			},
			"agree": func(ts *testscript.TestScript, _ bool, folders []string) {
				var fits [2]struct {
					LogLikelihood float64 `json:"log_likelihood"`
				}
				for i, folder := range folders {
					ts.Check(json.Unmarshal([]byte(ts.ReadFile(folder+"/summary.json")), &fits[i]))
				}
				if !(math.Abs(fits[0].LogLikelihood/fits[1].LogLikelihood-1) < 1e-8) {
					ts.Fatalf("the log-likelihoods are %v", fits)
				}
			},
			"nodes": func(ts *testscript.TestScript, _ bool, args []string) {
				count, err := strconv.Atoi(args[1])
				text := "node\n"
				for i := range count {
					text += "n" + strconv.Itoa(i) + "\n"
				}
				ts.Check(errors.Join(err, os.WriteFile(ts.MkAbs(args[0]), []byte(text), 0o600)))
			},
			"replace": func(ts *testscript.TestScript, _ bool, args []string) {
				text := ts.ReadFile(args[0])
				if !strings.Contains(text, args[1]) {
					ts.Fatalf("%s lacks %q", args[0], args[1])
				}
				ts.Check(os.WriteFile(ts.MkAbs(args[0]), []byte(strings.Replace(text, args[1], args[2], 1)), 0o600))
			},
		},
	})
}

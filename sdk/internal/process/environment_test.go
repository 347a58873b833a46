package process

import (
	"slices"
	"testing"
)

func TestAProgramGetsItsLibrariesAndNoSecrets(t *testing.T) {
	for name, passes := range map[string]bool{
		"HOME": true, "USERPROFILE": true, "PYTHONUSERBASE": true, "LD_LIBRARY_PATH": true, "VIRTUAL_ENV": true, "CONDA_PREFIX": true, "R_LIBS_USER": true,
		"CONDA_TOKEN": false, "AWS_SECRET_ACCESS_KEY": false, "SSH_AUTH_SOCK": false, "HTTPS_PROXY": false, "PIP_INDEX_URL": false, "PYTHONINSPECT": false,
	} {
		t.Setenv(name, "value")
		if got := slices.Contains(New([]string{"program"}).cmd.Env, name+"=value"); got != passes {
			t.Errorf("%s is passed on: %v", name, got)
		}
	}
}

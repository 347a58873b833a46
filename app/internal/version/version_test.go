package version

import (
	"os"
	"strings"
	"testing"
)

func TestPackagerHasTheSameVersion(t *testing.T) {
	text, err := os.ReadFile("../../../FyneApp.toml")
	if err != nil {
		t.Fatal(err)
	}
	if want := `Version = "` + Number + `"`; !strings.Contains(string(text), want) {
		t.Errorf("FyneApp.toml lacks the line %s", want)
	}
}

package cli

import (
	"os"
	"testing"

	"edgewise/app/internal/host"
)

// The test program serves the bundled models, as the real one does.
func TestMain(m *testing.M) {
	host.ServeIfPlugin()
	os.Exit(m.Run())
}

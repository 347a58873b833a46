package analysis_test

import (
	"os"
	"testing"

	"edgewise/app/internal/host"
)

func TestMain(m *testing.M) {
	host.ServeIfPlugin()
	os.Exit(m.Run())
}

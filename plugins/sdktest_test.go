package plugins_test

import (
	"testing"

	"edgewise/plugins"
	"edgewise/sdk/sdktest"
)

func TestEveryModelPassesTheAuthorsChecks(t *testing.T) {
	for _, model := range plugins.All() {
		t.Run(model.Describe().Name, func(t *testing.T) {
			t.Parallel()
			sdktest.Test(t, model)
		})
	}
}

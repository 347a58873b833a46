package sdk

import (
	"math"
	"strings"
	"testing"
)

func TestExactValuesMustBeOnesThatCanBeFixed(t *testing.T) {
	d := Description{Name: "m", Kind: DataModel, Title: "M", Summary: "M.", Version: "1", Parameters: []Parameter{
		{Name: "hit", Title: "Hit", Domain: Probability}, {Name: "tied", Title: "Tied", Domain: Probability, Constrained: true},
	}}
	for _, c := range []struct {
		name  string
		value float64
		valid bool
	}{{"hit", 1, true}, {"hit", 2, false}, {"hit", math.NaN(), false}, {"tied", 1, false}, {"miss", 0, false}} {
		d.Exact = map[string]float64{c.name: c.value}
		if err := d.Validate(); c.valid != (err == nil) || err != nil && !strings.Contains(err.Error(), c.name) {
			t.Errorf("%v: the error is %v", c, err)
		}
	}
}

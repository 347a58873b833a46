package project

import (
	"bytes"
	"cmp"
	"fmt"
	"os"
	"reflect"
	"slices"
	"testing"

	"edgewise/app/internal/analysis"
	"edgewise/app/internal/examples"
	"edgewise/app/internal/host"
	"edgewise/app/internal/project/archive"
	"edgewise/engine"
)

// It visits the fields by reflection, so it holds for one that is added later.
func TestEveryFieldOfAFitComesBack(t *testing.T) {
	catalog := host.Discover()
	defer catalog.Close()
	ds, s := must(examples.All()[0].Load())(t), analysis.Defaults()
	s.Network, s.Communities, s.Restarts = "dc-block", "2", 2
	res := must(analysis.Run(t.Context(), catalog, ds, s, nil))(t)
	res.Undetermined, res.NoIntervals, res.Best = []string{"beta"}, "a reason", len(res.Traces)-1
	var file bytes.Buffer
	if err := New(ds, res).Write(&file); err != nil {
		t.Fatal(err)
	}
	back := must(parse(file.Bytes()))(t).Result()
	// The file lists the per-node estimates apart, and has the optima's ties as mean degrees.
	for _, fit := range []*engine.Result{&res.Result, &back.Result} {
		slices.SortFunc(fit.Estimates, func(a, b engine.Estimate) int { return cmp.Compare(a.Name, b.Name) })
		for i, o := range fit.Optima {
			fit.Optima[i].Ties = float64(float32(o.Ties))
		}
	}
	for field, want := range reflect.ValueOf(res.Result).Fields() {
		if got := reflect.ValueOf(back.Result).FieldByIndex(field.Index); fmt.Sprint(got) != fmt.Sprint(want) {
			t.Errorf("%s comes back as %.200s", field.Name, fmt.Sprint(got))
		}
	}
}

func TestARunOfFormat1IsSavedAsItWasAndCanBeCheckedAndBootstrapped(t *testing.T) {
	b := must(os.ReadFile("testdata/format-1.edgewise"))(t)
	p, stored := must(parse(b))(t), &storedProject{}
	if err := archive.Read(bytes.NewReader(b), int64(len(b)), header, stored); err != nil {
		t.Fatal(err)
	}
	var was, is bytes.Buffer
	if err := cmp.Or(archive.Write(&was, header, stored), p.Write(&is)); err != nil || !bytes.Equal(was.Bytes(), is.Bytes()) {
		t.Errorf("it is saved with other members, or %v", err)
	}
	catalog := host.Discover()
	defer catalog.Close()
	res := must(analysis.CheckFit(t.Context(), catalog, p.Data, p.Result(), nil))(t)
	res = must(analysis.Bootstrap(t.Context(), catalog, p.Data, res, 4, nil))(t)
	if _, ok := res.Parameters()[0].Interval(0); !ok || !analysis.CheckedOnRequest(p.Data, res) {
		t.Errorf("it has the check %v and the parameters %v", res.Trust.Check, res.Parameters())
	}
}

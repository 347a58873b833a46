package report

import (
	"strings"
	"testing"

	"edgewise/app/internal/project"
	"edgewise/app/internal/result"
	"edgewise/app/internal/runtest"
	"edgewise/app/internal/wording"
	"edgewise/sdk"
)

func TestTheMethodsTellOfNonResponseAndOfTheCheck(t *testing.T) {
	for _, name := range []string{"survey", "sightings"} {
		run := runtest.Example(t, name)
		for _, c := range []struct {
			features []result.Feature
			ending   string
		}{
			{nil, ")."},
			{[]result.Feature{{Name: result.Sightings, Fits: true}}, "we found no misfit."},
			{[]result.Feature{{Name: result.Triangles}}, "differed in the number of triangles."},
			{[]result.Feature{{Name: result.Sightings}}, "differed in how often pairs were seen, so the estimates are rough."},
		} {
			res := *run.Result
			if res.Trust.Check = nil; c.features != nil {
				res.Trust.Check = &result.Check{Simulations: 50, Features: c.features}
			}
			paragraph, _ := Methods(project.New(run.Data, &res))
			if !strings.HasSuffix(paragraph, c.ending) || strings.Contains(paragraph, "did not answer") != (name == "survey") {
				t.Errorf("%s, to end in %q: %s", name, c.ending, paragraph)
			}
		}
	}
}

func TestTheMethodsGiveTheLikelihoodOfTheOptimumThatTheyName(t *testing.T) {
	run := runtest.Example(t, "survey")
	best, mean := wording.Fixed(run.Result.Optima[0].LogLikelihood, 2), wording.Fixed(run.Result.LogLikelihood, 2)
	if paragraph, _ := Methods(project.New(run.Data, run.Result)); best == mean || !strings.Contains(paragraph, "with a log-likelihood of "+best) {
		t.Errorf("the optimum has %s and the posterior means %s: %s", best, mean, paragraph)
	}
}

func TestTheMethodsUseTheLiteraturesWordsAndKeepTheOrderOfTheWork(t *testing.T) {
	run := runtest.Example(t, "sightings")
	res := *run.Result
	res.Data.Tie = sdk.TieWords{Name: "alliance", Plural: "alliances", Meaning: "It is for life."}
	res.Trust.Comparison = &result.Comparison{
		Ranking: []result.Candidate{{NetworkTitle: "Groups", FormalName: "block model × error model"}, {Network: "old", Data: "older"}}, Choice: &result.Choice{Rank: 1, Reason: result.Best},
	}
	paragraph, _ := Methods(project.New(run.Data, &res))
	rest, found := paragraph, false
	for _, want := range []string{"“block model × error model” was chosen", "“old × older”", "The chance of an alliance depends", "We kept the best", "Starting at the best fit"} {
		if _, rest, found = strings.Cut(rest, want); !found {
			t.Fatalf("%q is not in its place in: %s", want, paragraph)
		}
	}
}

func TestTheMethodsGiveEachModelsTitleAndItsNameOnce(t *testing.T) {
	run := runtest.Example(t, "sightings")
	res := *run.Result
	if paragraph, references := Methods(project.New(run.Data, &res)); !strings.Contains(paragraph, "the degree-corrected stochastic block model [2]") ||
		!strings.Contains(references[1], "Karrer") || !strings.Contains(paragraph, "A trial was one check of a pair.") {
		t.Errorf("the literature's name, its source or the trial is missing: %s", paragraph)
	}
	res.Network.FormalName, res.Data.FormalName = "", ""
	res.Network.Name, res.Network.Title, res.Data.Name, res.Data.Title = "my-net", "Plain words", "my-data", ""
	paragraph, _ := Methods(project.New(run.Data, &res))
	for _, want := range []string{"network model was “Plain words” (my-net, version ", "data model was “my-data” (version ", "my-net", "my-data"} {
		if strings.Count(paragraph, want) != 1 {
			t.Errorf("%q should stand once in: %s", want, paragraph)
		}
	}
}

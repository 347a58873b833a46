package analysis

import (
	"cmp"
	"slices"

	"edgewise/app/internal/dataset"
	"edgewise/app/internal/result"
	"edgewise/sdk"
)

// The words of [sdk.Description.Suits] for the traits of real studies that a model allows for.
const (
	unevenTies    = "uneven-ties"
	unevenNodes   = "uneven-nodes"
	clusters      = "clusters"
	linkedAnswers = "linked-answers"
	// grades is declared by [sdk.Description.Graded]: ties of every strength, and not only of a few.
	grades = "grades"
)

// traits returns those that the data could have.
func traits(d *sdk.Data) []string {
	if d.Reported && len(d.Modes) > 1 {
		return []string{unevenTies, unevenNodes, clusters, linkedAnswers}
	}
	return []string{unevenTies, unevenNodes, clusters}
}

// allows returns the traits that the pair allows for, on these data.
func (p Pair) allows(d *sdk.Data) []string {
	allowed := slices.DeleteFunc(traits(d), func(trait string) bool {
		placeless := trait == clusters && hasPlaces(p.Network) && d.PairCount() > sdk.MaxPlacedPairs
		return placeless || !slices.Contains(p.Network.Suits, trait) && !slices.Contains(p.Data.Suits, trait)
	})
	if p.Network.Graded {
		return append(allowed, grades)
	}
	return allowed
}

// causes returns the traits that could be behind a feature's misfit.
func causes(d *sdk.Data, f result.Feature) []string {
	more := f.Bins[0].Observed > f.Bins[0].Predicted
	switch {
	case f.Fits:
	case f.Name == result.Sightings:
		return []string{unevenTies, grades, linkedAnswers}
	case f.Name == result.Degrees:
		return []string{unevenNodes}
	case f.Name == result.Triangles && more, f.Name == result.Reciprocity && more && d.Directed:
		return []string{clusters}
	case f.Name == result.Reciprocity && !more && !d.Directed:
		return []string{linkedAnswers}
	}
	return nil
}

// addRicher notes in a new check which models might mend its misfits. Each allows for
// more traits than the fitted ones, so that following the advice never leads back.
func addRicher(ds *dataset.Dataset, models []sdk.Description, res *result.Result) {
	check, d := res.Trust.Check, ds.Data
	if check == nil {
		return
	}
	now, extra := Pair{res.Network, res.Data}.allows(d), map[[2]string]int{}
	partners := Candidates(ds, models, sdk.DataModel, nil)
	if own := slices.IndexFunc(partners, func(m sdk.Description) bool { return m.Name == res.Data.Name }); own > 0 {
		partners = slices.Concat(partners[own:own+1], partners[:own], partners[own+1:])
	}
	for _, network := range Candidates(ds, models, sdk.NetworkModel, nil) {
		var offered [][]string
		for _, data := range partners {
			pair := Pair{network, data}
			then := pair.allows(d)
			_, err := pair.Resolve(ds, pair.Relevant(res.Settings))
			if err != nil || Unsuitable(ds, network, &data) != nil || res.Data.Needs.Categories && !data.Needs.Categories || len(then) == len(now) ||
				slices.ContainsFunc(now, func(trait string) bool { return !slices.Contains(then, trait) }) ||
				slices.ContainsFunc(offered, func(other []string) bool { return slices.Equal(other, then) }) {
				continue
			}
			a := result.Alternative{Network: network.Name, Data: data.Name, NetworkTitle: network.Title, DataTitle: data.Title}
			for _, f := range check.Features {
				if slices.ContainsFunc(causes(d, f), func(trait string) bool { return slices.Contains(then, trait) && !slices.Contains(now, trait) }) {
					a.Features = append(a.Features, f.Name)
				}
			}
			if offered = append(offered, then); a.Features != nil && (network.Name == res.Network.Name || shortListed(ds, models, network)) {
				check.Richer, extra[[2]string{a.Network, a.Data}] = append(check.Richer, a), len(then)
			}
		}
	}
	slices.SortStableFunc(check.Richer, func(a, b result.Alternative) int {
		return cmp.Or(len(b.Features)-len(a.Features), extra[[2]string{a.Network, a.Data}]-extra[[2]string{b.Network, b.Data}])
	})
}

package analysis

import (
	"fmt"
	"slices"

	"edgewise/app/internal/dataset"
	"edgewise/app/internal/prose"
	"edgewise/app/internal/result"
	"edgewise/sdk"
)

// warnOfSeldomSeen names the nodes that were hardly seen in a study that saw most nodes often.
// Yes-or-no ties take such a node's few sightings for false alarms, and leave its pairs with other
// such nodes to the prior. It is then tied at random across the network, which makes it a bridge.
func warnOfSeldomSeen(ds *dataset.Dataset, res *result.Result) {
	const often, named = 5, 5
	// Trials that differ by pair show that a node was seldom there to be seen, and not just unsociable.
	_, usual := ds.Data.Records[ds.Data.Unlisted[0][0]].Total()
	even := !slices.ContainsFunc(ds.Data.Records, func(r sdk.Record) bool { _, trials := r.Total(); return trials != usual })
	if res.Network.Graded || even {
		return
	}
	most := mostWithOnePartner(ds.Data)
	var names []string
	for node, seen := range most {
		if seen > 0 && seen <= 1 {
			names = append(names, ds.Nodes[node])
		}
	}
	if slices.Sort(most); len(names) == 0 || most[len(most)/2] < often {
		return
	}
	res.Warnings = append(res.Warnings, sdk.Warning{Code: "seldom-seen", Message: fmt.Sprintf(
		"Some nodes were never seen twice with the same partner: %s. Their ties come mostly from the network model and not from the data, so do not "+
			"report their centralities or communities. A model with ties of every strength places them by whom they were seen with.", prose.List(names, named))})
}

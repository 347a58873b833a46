package wording

import (
	"fmt"
	"math"

	"edgewise/app/internal/dataset"
	"edgewise/app/internal/result"
)

// manyUnseen is the share of the ties from which those never seen are pointed out.
const manyUnseen = 0.25

// Unseen says how many of the expected ties are between pairs that were never seen,
// which is why a run can count more ties than it draws. It is empty if they are few.
func Unseen(ds *dataset.Dataset, res *result.Result) string {
	sightings := make([]float64, len(ds.Data.Records))
	for i, record := range ds.Data.Records {
		sightings[i], _ = record.Total()
	}
	all := Edges(res).Mean
	unseen := all
	for row, p := range res.Ties.Probability {
		if sightings[res.Ties.Record[row]] > 0 {
			unseen -= p
		}
	}
	if math.IsNaN(all) || unseen < max(2, manyUnseen*all) {
		return ""
	}
	if res.Network.Graded {
		return fmt.Sprintf("About %s of the pairs %s are expected among those that were never seen.", Fixed(unseen, 0), StrongerThan(res))
	}
	return fmt.Sprintf("About %s of the %s are expected among pairs that were never seen.", Fixed(unseen, 0), Ties(res))
}

package sdk

import (
	"errors"
	"fmt"
)

// checkCommunities holds a layout to the rules of [ByCommunityPair], given how
// many communities it was asked to infer.
func (l Layout) checkCommunities(asked int) error {
	for i, t := range l.Terms {
		switch {
		case asked > 0 && i == 0:
			if t.By != ByCommunityPair || t.Communities != asked {
				return fmt.Errorf("its first term must be by the pairs of the %d communities", asked)
			}
		case t.By == ByCommunityPair || t.Communities != 0 || t.Poisson:
			return fmt.Errorf("term %d has communities that were not asked for", i)
		case asked > 0 && (t.By != ByEnds && t.By != BySource && t.By != ByTarget && t.By != BySelf || len(t.Listed) > 0):
			return errors.New("with communities its other terms must be per node, with no listed cells")
		}
	}
	return nil
}

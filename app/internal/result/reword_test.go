package result

import (
	"testing"

	"edgewise/sdk"
)

func TestRewordUsesTheModelsWordAndKeepsTheUsersNames(t *testing.T) {
	const sentence = `Ties in the column "family ties" are varieties: a tie is no tie unless two nodes are tied.`
	res := &Result{}
	if got := res.Reword(sentence); got != sentence {
		t.Errorf("a run without a word gives %q", got)
	}
	res.Data.Tie = sdk.TieWords{Name: "alliance", Plural: "alliances", Meaning: "It is for life."}
	if got := res.Reword(sentence); got != `Alliances in the column "family ties" are varieties: an alliance is no alliance unless two nodes have an alliance.` {
		t.Errorf("got %q", got)
	}
}

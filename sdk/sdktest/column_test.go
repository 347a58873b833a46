package sdktest_test

import (
	"fmt"
	"math"
	"testing"

	"edgewise/sdk"
)

func TestAModelGetsTheColumnsThatItsOptionsNameAndKeepsItsWordForATie(t *testing.T) {
	model := newTwoDensities()
	model.Description.Options = []sdk.Option{{Name: "size", Title: "Size", Type: sdk.ColumnOption}, {Name: "age", Title: "Age", Type: sdk.ColumnOption}}
	model.Tie, model.bound = sdk.TieWords{Name: "alliance", Plural: "alliances", Meaning: "A pair that fights side by side."}, new(sdk.Problem)
	sent := sdk.Problem{
		Data:       &sdk.Data{Shape: sdk.Shape{Nodes: 3}, Modes: []string{""}, Records: []sdk.Record{{{Trials: 1}}}, Unlisted: [][]int32{{0}}},
		Covariates: []sdk.Covariate{{Name: "kin", Form: sdk.OfPair}}, Options: sdk.Options{"size": "mass"},
		Columns: map[string][]float64{"size": {1.5, math.NaN(), 0}, "another model's": {1, 2, 3}},
	}
	client := sdk.InProcess(model)
	session, err := client.Open(t.Context(), sent)
	if err != nil {
		t.Fatal(err)
	}
	if session.Close(); fmt.Sprint(model.bound.Columns) != "map[size:[1.5 NaN 0]]" || client.Description.Tie != model.Tie {
		t.Errorf("it got %v, and its tie is %v", model.bound.Columns, client.Description.Tie)
	}
	sent.Options["age"] = "years"
	if _, err := client.Open(t.Context(), sent); err == nil {
		t.Error("an option passes without its column")
	}
	if model.Tie.Plural = ""; model.Validate() == nil {
		t.Error("a tie passes without its plural")
	}
}

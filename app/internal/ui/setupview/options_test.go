package setupview

import (
	"maps"
	"testing"

	"fyne.io/fyne/v2/test"

	"edgewise/app/internal/ui/kit"
	"edgewise/app/internal/ui/uitest"
	"edgewise/sdk"
)

func TestAnyOptionThatAModelDeclaresGetsItsControl(t *testing.T) {
	test.NewTempApp(t)
	f := &optionsForm{rows: kit.Column(8), ok: kit.NewButton("OK", nil, nil)}
	f.draft.Options = map[string]string{}
	for _, o := range []sdk.Option{
		{Name: "depth", Title: "Depth", Help: "How deep to go.", Type: sdk.IntegerOption, Default: "2", Min: 1, Max: 5},
		{Name: "rate", Title: "Rate", Type: sdk.NumberOption, Default: "1"},
		{Name: "shy", Title: "Shy", Type: sdk.BooleanOption, Default: "false"},
		{Name: "link", Title: "Link", Type: sdk.ChoiceOption, Default: "log", Choices: []string{"log", "logit"}},
		{Name: "note", Title: "Note", Type: sdk.TextOption, Default: "none"},
	} {
		f.option(o)
	}
	u := uitest.User{T: t, Window: test.NewTempWindow(t, f.rows), Settle: func() {}}
	u.Fill("Depth", "9")
	if u.Sees("How deep to go.", "must be a whole number from 1 to 5"); !f.ok.Disabled() {
		t.Error("a depth of 9 can be kept")
	}
	u.Fill("Depth", "2")
	u.Fill("Rate", "0,25")
	uitest.After[*kit.Check](u, "Shy").SetChecked(true)
	u.Choose("Link", "logit")
	u.Fill("Note", "")
	if want := map[string]string{"rate": "0.25", "shy": "true", "link": "logit", "note": ""}; !maps.Equal(f.draft.Options, want) || f.ok.Disabled() {
		t.Errorf("got %v", f.draft.Options)
	}
}

package dataset

import "testing"

func TestEditsSurviveTheirFlags(t *testing.T) {
	for _, text := range []string{"plain", "a=b", "x!", `c:\d\`, "10:30", "!=", "1..5"} {
		one := []string{text}
		for _, e := range []Edit{
			{Kind: Where, Column: text, Values: one}, {Kind: WhereNode, Column: text, Values: one, Not: true}, {Kind: Exclude, Values: one}, {Kind: MinSeen, Least: 3},
			{Kind: Rename, Values: one, To: text}, {Kind: RenameAttribute, Column: text, To: text}, {Kind: Recode, Column: text, Values: []string{""}, To: text},
			{Kind: SetAttribute, Column: text, Values: one},
		} {
			args := e.Arguments()
			if back, err := ParseEdit(EditKind(args[0][2:]), args[1]); err != nil || !back.Equal(e) {
				t.Errorf("%q is read as %+v, with %v", args, back, err)
			}
		}
	}
	for kind, text := range map[EditKind]string{Where: "site", MinSeen: "few", Rename: "Al=", Recode: "m=male", Exclude: ""} {
		if e, err := ParseEdit(kind, text); err == nil {
			t.Errorf("--%s %s is read as %+v", kind, text, e)
		}
	}
}

package importer

import "testing"

func TestTheReportSaysWhatATrialWas(t *testing.T) {
	for want, o := range map[string]Options{
		"A trial was one day.":           {Text: "source,target,day\na,b,1\nb,c,2\na,b,2\n"},
		"A trial was one window of 15m.": {Text: "time,source,target\n20,a,b\n1000,b,c\n", Window: "15m"},
		"A trial was one sighted group with at least one of the two nodes.":                                 {Text: "group,member\n1,a\n1,b\n2,b\n2,c\n", Shape: Sightings},
		"A trial was one respondent’s answer about another, to one question.":                               {Text: "source,target,mode\na,b,help\nb,a,visit\n", Direction: Reports},
		`A trial was one check of a pair; each pair’s number of trials was taken from the column "trials".`: {Text: "source,target,count,trials\na,b,1,3\nb,c,2,4\n"},
		`Each pair’s effort was taken from the column "trials".`:                                            {Text: "source,target,count,trials\na,b,9,1.5\nb,c,2,4\n"},
	} {
		if out, err := Read(t.Context(), o); err != nil || out.Report.Trial != want {
			t.Errorf("%q, %v; want %q", out.Report.Trial, err, want)
		}
	}
}

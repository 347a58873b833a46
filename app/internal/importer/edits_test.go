package importer

import (
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"edgewise/app/internal/dataset"
)

// with gives options the edits of some flags, as in "where day=1; exclude Al".
func with(o Options, flags string) Options {
	for flag := range strings.SplitSeq(flags, "; ") {
		kind, text, _ := strings.Cut(flag, " ")
		e, err := dataset.ParseEdit(dataset.EditKind(kind), text)
		if err != nil {
			panic(err)
		}
		o.Edits = append(o.Edits, e)
	}
	return o
}

func edits(flags string) Options { return with(Options{}, flags) }

const diary = "date,a,b¶2024-05-01,Al,Bo¶2024-05-02,Al,Cy¶2024-05-03,Bo,Cy¶2024-05-03,Di,Al"

func TestKeepingRows(t *testing.T) {
	timed := Options{Window: "24h", Named: named("time", "1")}
	runSamples(t, []sample{
		{name: "a day left out is no trial", text: diary, options: edits("where date!=2 May 2024"), pairs: "Al-Bo 1/2; Al-Di 1/2; Bo-Cy 1/2"},
		{name: "an open end", text: diary, options: edits("where date=..<2024-05-03"), pairs: "Al-Bo 1/2; Al-Cy 1/2"},
		{name: "the last day is whole", text: "t,a,b¶2024-05-01 23:00,Al,Bo¶2024-05-02 23:59,Al,Cy¶2024-05-03 00:00,Bo,Cy", options: with(timed, "where t=2024-05-01..2024-05-02"), pairs: "Al-Bo 1/2; Al-Cy 1/2"},
		{name: "nights", text: "t,a,b¶2024-05-01 23:00,Al,Bo¶2024-05-02 12:00,Al,Cy¶2024-05-03 01:00,Bo,Cy", options: with(timed, "where t=22:00..02:00"), pairs: "Al-Bo 1/2; Bo-Cy 1/2"},
		{name: "seconds since 1970 by their dates", text: "1714557600 1 2¶1714644000 1 3¶1714730400 2 3", options: with(timed, "where 1=2024-05-02.."), pairs: "1-3 1/2; 3-2 1/2"},
		{name: "a spreadsheet's days by their dates", text: "date,a,b¶45413,Al,Bo¶45414,Al,Cy", options: edits("where date=2024-05-02"), pairs: "Al-Cy 1/1"},
		{name: "the order of dates from rows left out", text: "date,a,b¶05/01/2024,Al,Bo¶05/02/2024,Al,Cy¶05/13/2024,Bo,Cy", options: edits("where date=..2024-05-02"), pairs: "Al-Bo 1/2; Al-Cy 1/2"},
		{name: "dates of unknown order", text: "date,a,b¶05/01/2024,Al,Bo¶05/02/2024,Al,Cy", options: edits("where date=..2024-05-01"), fails: "--dates mdy"},
		{name: "decimal commas", text: "a;b;metres¶Al;Bo;0,5¶Al;Cy;1,5¶Bo;Cy;NA", options: with(Options{Named: named("ignore", "metres")}, "where metres=0..1"), pairs: "Al-Bo 1/1", values: "metres: Al-Bo=0.5"},
		{name: "blank", text: "a,b,note¶Al,Bo,¶Al,Cy,unsure¶Bo,Cy,NA", options: with(Options{Named: named("ignore", "note")}, "where note="), pairs: "Al-Bo 1/1; Bo-Cy 1/1"},
		{name: "a question of a wide survey", text: "name,friend1,friend2,advice1,advice2¶Al,Bo,,Cy,¶Bo,Al,Cy,,¶Cy,,,Al,", options: with(Options{Direction: Directed}, "where question=advice"), pairs: "Al>Cy advice:1/1; Cy>Al advice:1/1"},
		{name: "files", files: map[string]string{"may.csv": "a,b¶Al,Bo", "june.csv": "a,b¶Al,Cy", "july.csv": "a,b¶Al,Bo"},
			options: with(Options{Files: []string{"may.csv", "june.csv", "july.csv"}, Layers: AsTrials}, "where file!=june.csv"), pairs: "Al-Bo 2/2"},
		{name: "attendance follows the days", text: diary, files: map[string]string{"there.csv": "who,date¶Al,2024-05-01¶Bo,2024-05-01¶Al,2024-05-02¶Bo,2024-05-02¶Cy,2024-05-02¶Al,2024-05-03¶Bo,2024-05-03¶Al,2024-04-30¶Bo,2024-04-30"},
			options: with(Options{Attendance: "there.csv"}, "where date=..2024-05-02"), pairs: "Al-Bo 1/3; Al-Cy 1/1"},
		{name: "attendance follows a season", text: "date,season,a,b¶2024-05-01,wet,Al,Bo¶2024-09-02,dry,Al,Bo", files: map[string]string{"there.csv": "who,date¶Al,2024-05-01¶Bo,2024-05-01¶Al,2024-09-02¶Bo,2024-09-02"},
			options: with(Options{Attendance: "there.csv", Named: named("ignore", "season")}, "where season=wet"), pairs: "Al-Bo 1/1"},
		{name: "a class with its own ids", text: "class,from,to¶A,1,2¶A,2,3¶B,1,2", files: map[string]string{"list.csv": "class,id¶A,1¶A,2¶A,3¶B,1¶B,2"},
			options: with(Options{Nodes: "list.csv", Named: named("within", "class")}, "where class=A"), nodes: "A 1,A 2,A 3"},
		{name: "stated trials cannot follow", text: diary, options: with(Options{Trials: trials(5)}, "where date=2024-05-03"), warns: "trials were stated"},
		{name: "a misspelt column", text: diary, options: edits("where daet=1"), fails: `did you mean "date"?`},
		{name: "a misspelt value", text: "a,b,type¶Al,Bo,friend¶Al,Cy,kin", options: edits("where type=Freind"), fails: `did you mean "friend"?`},
		{name: "a value to leave out that is not there", text: diary, options: edits("where a!=Bob"), warns: `no row has "Bob"&"Bo"`},
		{name: "two limits given apart", text: diary, options: Options{Edits: []dataset.Edit{{Kind: dataset.Where, Column: "date", Values: []string{"2024-05-02..", "..2024-05-02"}}}}, warns: `write "2024-05-02..2024-05-02"`},
		{name: "both ends of a study", text: diary, options: Options{Edits: []dataset.Edit{{Kind: dataset.Where, Column: "date", Values: []string{"2024-05-03..", "..2024-05-01"}}}}, pairs: "Al-Bo 1/2; Al-Di 1/2; Bo-Cy 1/2"},
		{name: "a comparison", text: diary, options: edits("where date>=2024-05-02"), fails: "date=FROM..TO"},
		{name: "a mode by its name", text: "a,b,mode¶Al,Bo,1¶Al,Cy,2¶Bo,Cy,3", files: map[string]string{"modes.csv": "code,name¶1,lunch¶2,work¶3,sport"},
			options: with(Options{ModeNames: "modes.csv"}, "where mode!=work"), pairs: "Al-Bo lunch:1/1 sport:0/1; Bo-Cy lunch:0/1 sport:1/1"},
		{name: "nothing left", text: diary, options: edits("where a=Al; where date=2024-05-03"), fails: "is left after the edits"},
	})
}

func TestEditingNodes(t *testing.T) {
	const mirrored = "a,b,n¶Al,Cy,3¶Cy,Al,3¶Bo,Cy,1¶Cy,Bo,1¶Cy,Di,2¶Di,Cy,2"
	kin := map[string]string{"kin.csv": "a,b,kin¶Al,Bo,0.5¶Cy,Di,1¶Bo,Cy,2", "grid.csv": "0,0,7,7¶0,0,4,4¶7,4,0,6¶7,4,6,0"}
	runSamples(t, []sample{
		{name: "partners and days stay", text: diary, options: edits("exclude Al"), nodes: "Bo,Cy,Di", pairs: "Bo-Cy 1/3"},
		{name: "two spellings in one flock", text: "flock,bird¶1,Al¶1,al¶1,Bo¶2,al¶2,Cy", options: edits("rename al=Al"), pairs: "Al-Bo 1/2; Al-Cy 1/2"},
		{name: "a matrix without labels", text: "0 1 2¶1 0 3¶2 3 0", options: with(Options{Trials: trials(4)}, "exclude 2"), nodes: "1,3", pairs: "1-3 2/4"},
		{name: "a matrix of 0 and 1 stays one", text: ",Al,Bo,Cy¶Al,0,0,1¶Bo,0,0,1¶Cy,1,1,0", options: edits("rename Bo=Al"), pairs: "Al-Cy 1/1"},
		{name: "so does a list of ties", text: "a,b¶Al,Cy¶Cy,Bo¶Cy,Di", options: edits("rename Bo=Al"), pairs: "Al-Cy 1/1; Cy-Di 1/1"},
		{name: "also with its one trial stated", text: "a,b¶Al,Cy¶Bo,Cy", options: with(Options{Trials: trials(1)}, "rename Bo=Al"), pairs: "Al-Cy 1/1"},
		{name: "more sightings than trials", text: "a,b,n¶Al,Cy,3¶Bo,Cy,4", options: with(Options{Trials: trials(5)}, "rename Bo=Al"), fails: "since nodes were merged&--repeats largest"},
		{name: "a merge doubles no count", text: mirrored, options: with(Options{Trials: trials(9)}, "rename Bo=Al"), pairs: "Al-Cy 3/9; Cy-Di 2/9", warns: "counted once"},
		{name: "nor does leaving out", text: mirrored, options: with(Options{Trials: trials(9)}, "exclude Bo"), pairs: "Al-Cy 3/9; Cy-Di 2/9", warns: "counted once"},
		{name: "a symmetric matrix has no orders", text: ",Al,Cy,Bo¶Al,0,3,0¶Cy,3,0,4¶Bo,0,4,0", options: with(Options{Trials: trials(9)}, "rename Bo=Al"), pairs: "Al-Cy 7/9"},
		{name: "exchanging two names", text: "a,b¶Al,Cy¶Bo,Di", options: edits("rename Al=x; rename Bo=Al; rename x=Bo; exclude Al"), pairs: "Bo-Cy 1/1"},
		{name: "by name", text: diary, options: edits("where node!=Bo; where-node node!=Cy"), pairs: "Al-Di 1/3"},
		{name: "3.0 is 3", text: "a,b¶1,2¶2,3.0¶3,1", options: edits("exclude 3"), nodes: "1,2"},
		{name: "a name only in rows that are left out later", text: diary, options: edits("rename Di=Dee; where date=2024-05-01"), nodes: "Al,Bo"},
		{name: "respondents", text: "name,friend1,friend2¶Al,Bo,Cy¶Bo,Al,", options: edits("where responded=1"), nodes: "Al,Bo"},
		{name: "a list without a header", text: "1 2¶2 3¶1 3", files: map[string]string{"list": "1 x¶2 y¶3 x"}, options: with(Options{Nodes: "list"}, "where Column 2=x"), nodes: "1,3"},
		{name: "values for pairs", text: diary, files: kin, options: with(Options{Pairs: []string{"kin.csv"}}, "rename Bo=Bob; exclude Di"), values: "kin: Al-Bob=0.5 Bob-Cy=2"},
		{name: "a matrix of them without labels", text: diary, files: kin, options: with(Options{Pairs: []string{"grid.csv"}}, "exclude Bo"), values: "grid: Al-Cy=7 Al-Di=7 Cy-Di=6", warns: "lacks labels"},
		{name: "a matrix of effort", text: "a,b,n¶Al,Bo,1¶Bo,Cy,2", files: map[string]string{"e.csv": ",Al,Bo,Cy¶Al,0,3,4¶Bo,3,0,5¶Cy,4,5,0"},
			options: with(Options{EffortMatrix: "e.csv"}, "exclude Al; rename Cy=Cyd"), pairs: "Bo-Cyd 2/5"},
		{name: "merged trials add", text: "a,b,count,trials¶Al,Cy,2,5¶al,Cy,1,3", options: edits("rename al=Al"), warns: "trials were added", answered: "Al-Cy 3/8"},
		{name: "but not a file's own fault", text: "a,b,count,trials¶Al,Cy,2,5¶al,Cy,1,3¶Bo,Cy,1,2¶Bo,Cy,1,3", options: edits("rename al=Al"), fails: "--repeats pool"},
		{name: "two kinds", text: "plant,visitor,visits¶rose,bee,2¶iris,fly,1", options: edits("rename bee=rose"), fails: "different kinds of node"},
		{name: "a misspelt node", text: diary, options: edits("exclude cy"), warns: `there is no node "cy" (did you mean "Cy"?)`},
		{name: "a node that has gone", text: diary, options: edits("min-seen 2; rename Di=Dee"), warns: "after the earlier edits"},
		{name: "a name that is taken", text: diary, files: map[string]string{"list": "id,sex,age¶Al,m,1"}, options: with(Options{Nodes: "list"}, "rename-attribute sex=age"), fails: "already have"},
	})
}

// In the plain form the design names the nodes and the modes.
func TestEditingThePlainForm(t *testing.T) {
	original := Options{Effort: BothPresent, Text: "a,b,mode\nAl,Bo,calls\nCy,Di,calls\nAl,Cy,texts\nAl,Bo,texts\nDi,Ed,visits\nAl,Ed,visits"}
	whole, err := Read(t.Context(), original)
	if err != nil {
		t.Fatal(err)
	}
	plain := Options{Files: []string{filepath.Join(t.TempDir(), "plain")}}
	if err := dataset.WritePlain(plain.Files[0], whole.Dataset); err != nil {
		t.Fatal(err)
	}
	const flags = "where mode!=calls; rename Al=Alf; exclude Bo"
	out, err := Read(t.Context(), with(plain, flags))
	if err != nil {
		t.Fatal(err)
	}
	if got, want := pairsOf(out.Dataset), "Alf-Cy texts:1/1; Alf-Ed visits:1/1; Di-Ed visits:1/1"; got != want {
		t.Errorf("got %s, want %s", got, want)
	}
	if _, err = Read(t.Context(), with(plain, "rename Al=Bo")); err == nil || !strings.Contains(err.Error(), "only in the original") {
		t.Errorf("merging gave %v", err)
	}
}

func TestColumnsAndPeriods(t *testing.T) {
	for text, want := range map[string]string{
		"when,a,b\n13/5/2024 10:00,Al,Bo\n2/5/2024 09:00,Al,Cy\n30/5/2024 08:00,Al,Cy": "[2024-05-02..<2024-05-09 2024-05-09..<2024-05-16 2024-05-30..<2024-06-06]",
		"time,a,b\n28820,Al,Bo\n604799,Al,Cy\n604800,Al,Cy":                            "[0..<604800 604800..<1209600]",
		"day,a,b\n1,Al,Bo\n7,Al,Cy\n8,Al,Cy":                                           "[1..<8 8..<15]",
	} {
		o := Options{Text: text}
		columns, err := Columns(t.Context(), o)
		if err != nil || !columns[0].Time || fmt.Sprint(columns[2].Values, columns[2].Counts) != "[Bo Cy] [1 2]" {
			t.Fatalf("got %+v and %v", columns, err)
		}
		periods, err := columns[0].Periods("7d")
		if fmt.Sprint(periods) != want {
			t.Errorf("got %v and %v, want %s", periods, err, want)
		}
		rows := 0
		for _, period := range periods {
			out, err := Read(t.Context(), with(o, "where "+columns[0].Name+"="+period))
			if rows += out.Report.Used; err != nil {
				t.Error(err)
			}
		}
		if rows != 3 {
			t.Errorf("the periods %v have %d rows in all", periods, rows)
		}
	}
}

func TestLikelyMisspellings(t *testing.T) {
	text := "a,b,n\n"
	for name, seen := range map[string]int{
		"Bombus terrestris": 9, "Bombus terestris": 1, "bombus_terrestris": 2, "Zoë Lee": 5, "Lee, Zoe": 1, "Martha": 8, "Marhta": 2,
		// None of these is a misspelling.
		"Maria": 7, "Mario": 6, "bird001": 9, "bird002": 1, "RGB": 9, "RGY": 1, "A1-12": 9, "A11-2": 1, "-5": 3, "5": 1, "Anna": 9,
	} {
		text += fmt.Sprintf("hub,%q,%d\n", name, seen)
	}
	out, err := Read(t.Context(), Options{Text: text + "Anna,Hanna,1", Spelling: Exact, Split: None})
	if err != nil {
		t.Fatal(err)
	}
	found, _ := Misspellings(t.Context(), out.Dataset)
	var got []string
	for _, e := range Merges(out.Dataset, found) {
		got = append(got, fmt.Sprint(e.Values, e.To))
	}
	if got, want := strings.Join(got, "; "), "[bombus_terrestris Bombus terestris]Bombus terrestris; [Lee, Zoe]Zoë Lee; [Marhta]Martha"; got != want {
		t.Errorf("got %s, want %s", got, want)
	}
}

func TestOnlySafeMergesAreTicked(t *testing.T) {
	out, err := Read(t.Context(), Options{Text: "a,b\nhub,RG-BY\nhub,BY-RG\nRw,rW\nhub,Zoe Lee\nhub,\"Lee, Zoe\"\nhub,Al\nhub,al", Spelling: Exact, Split: None})
	if err != nil {
		t.Fatal(err)
	}
	found, _ := Misspellings(t.Context(), out.Dataset)
	ticked := map[string]bool{}
	for _, m := range found {
		ticked[out.Dataset.Nodes[m.Keep]] = m.Sure
	}
	if got := fmt.Sprint(ticked); got != "map[Al:true RG-BY:false Rw:false Zoe Lee:true]" {
		t.Error(got)
	}
}

func TestASurveyStaysOneWhenNodesAreMerged(t *testing.T) {
	text := "from,to"
	for i := range 40 {
		text += fmt.Sprintf("\np%d,p%d\np%[2]d,p%[1]d\np%[1]d,p%[3]d", i, (i+1)%40, (i+5)%40)
	}
	for _, o := range []Options{{Text: text}, with(Options{Text: text}, "rename p2=p0")} {
		if out, err := Read(t.Context(), o); err != nil || !out.Dataset.Data.Reported || out.Dataset.Data.Unbounded {
			t.Errorf("%v: %v, %s", o.Edits, err, out.Reading())
		}
	}
}

func TestOriginalsStandInForTheirFiles(t *testing.T) {
	t.Chdir(t.TempDir())
	write(t, "data.csv", "a,b\nAl,Bo\nBo,Cy")
	write(t, "kin.csv", "a,b,kin\nAl,Bo,1")
	write(t, "large.csv", "id\nAl\nBo\nCy\n"+strings.Repeat("#"+strings.Repeat(" ", 1<<16)+"\n", MaxKept>>16))
	first, err := Read(t.Context(), Options{Files: []string{"data.csv"}, Pairs: []string{"kin.csv"}})
	if err != nil || dataset.WritePlain("plain", first.Dataset) != nil {
		t.Fatal(err)
	}
	small, plain, large := first.Options, Options{Files: []string{"plain"}}, Options{Files: []string{"data.csv"}, Pairs: []string{"kin.csv"}, Nodes: "large.csv"}
	all := []Options{Keep(small).Reading(small), Keep(plain).Reading(plain), Keep(large).Reading(large)}
	write(t, "data.csv", "a,b\nX,Y")
	if err := errors.Join(os.RemoveAll("plain"), os.Remove("kin.csv")); err != nil {
		t.Fatal(err)
	}
	for _, o := range all {
		if out, err := Read(t.Context(), o); err != nil || difference(out.Dataset, first.Dataset) != "" {
			t.Errorf("%v: %v", o.Inputs(), err)
		}
	}
	write(t, "large.csv", "id\nAl")
	if _, err := Read(t.Context(), all[2]); err == nil || !strings.Contains(err.Error(), "moved or changed") {
		t.Errorf("a changed file past the limit gave %v", err)
	}
}

package importer

import (
	"flag"
	"math/rand/v2"
	"regexp"
	"slices"
	"strings"
	"testing"
)

var fuzzSeeds = []string{
	"source,target,count,trials,mode\na,b,1,2,x\nb,c,NA,,y\n",
	"Title\n\n# note\n;A;B;C\nA;0;1,0;\nB;1;0;2\nC;;2;0\nTotal;1;3;2\n",
	"A B C\nA 0 2 0\nB 0 1\nC 0",
	"2\n0 1\n0 0 0",
	"\"\" 0\nB 0 1\nC 0 ", // an empty cell first among spaces
	"10 1 2\n20 2 3\n90000 1 3\n",
	"date,time,a,b\n1/2/2024,9:10 PM,x,y\n13 May 2024,21:50,x,z",
	"id,friend1,friend2,help1,help2\n1,2,3,,\n2,\"1\",,3,NA\n",
	"respondent,i,j,type,weight\na,a,b,x,-1\nc,a,b,y,1",
	"group,day,members\n1,1,a;b\n2,1,b;c;d\n",
	"flock,a,b,c\n1,1,1,0\n2,0,x,1\n",
	"plant,bee,fly\nrose,\"1,200\",0\noak,0,1.5",
	"0;A;B;\nB", // a row that ends before its label
	"May\n,A,B\nA,0,1\nB,1,0\n\n2024\n,A,B\nA,0,9\nB,9,9",
	"name,Know? [Al],Know? [Bo]\nAl,,Weekly\nBo,Never,",
	"site,day,flock,id,absent\nN,1,1,Al,0\n,,,Bo,1\nS,1,1,UNK,0",
	"date,focal,nn1,nn2\n45413.375,a,b,c\n45414.5,b,c,",
	"genus,species,hours,bee,fly,All\nSalix,alba,9,1,2,3\nRosa,sp.,8,0,2,2\nAll,,,1,4,",
	"dl n=3 nm=2 format=lowerhalf diagonal absent\nlabels: a,b,c\nlevel labels: x y\ndata:\n1\n0 1\n1 1 0",
	"dl nr=2 nc=2 format=edgelist2\nlabels embedded\ndata:\na b 1\nc d",
	"dl n=2\nrow labels: a b\ncol labels: b a\ndata:\n0 1 1 0",
	"*Network x\n*Vertices 3 1\n1 \"a\"\n*Arcs :1 \"r\"\n1 2 -1\n*Edgeslist\n1 2 3\n*Matrix\n1 0\n*Partition p\n*Vertices 3\n1\n2\n1",
	"graph [ directed 1 node [ id 1 label \"a\" ] edge [ source 1 target 2 weight 2 ] ]",
	`<graphml><key id="k" for="edge" attr.name="day"><default>1</default></key><graph edgedefault="directed"><node id="a"/><edge source="a" target="b" directed="false"><data key="k">2</data></edge></graph></graphml>`,
	`<gexf><graph><node id="0" label="x"/><edge source="0" target="1" weight="2"><spell start="1"/><spell start="2"/></edge></graph></gexf>`,
}

func FuzzRead(f *testing.F) {
	for i, text := range fuzzSeeds {
		f.Add(text, uint16(0))
		f.Add(text, uint16(i*3571))
	}
	f.Fuzz(readAnything)
}

var mutations = flag.Int("mutations", 1500, "how many mutated files to read")

// Whole words are moved about, which reaches further into the guesses than changed bytes do.
func TestMutatedFiles(t *testing.T) {
	pieces := regexp.MustCompile(`\w+|\W`)
	all := pieces.FindAllString(strings.Join(fuzzSeeds, "\n"), -1)
	for seed := range uint64(*mutations) {
		rng := rand.New(rand.NewPCG(seed, 1))
		text := pieces.FindAllString(fuzzSeeds[rng.IntN(len(fuzzSeeds))], -1)
		for range 1 + rng.IntN(4) {
			at := rng.IntN(len(text) + 1)
			end, from := min(len(text), at+rng.IntN(2)*rng.IntN(9)), rng.IntN(len(all)-3)
			text = slices.Replace(text, at, end, all[from:from+rng.IntN(3)]...)
		}
		choices := uint16(rng.IntN(3) * rng.IntN(1+rng.IntN(2)*30000+6))
		func() {
			defer func() {
				if p := recover(); p != nil {
					t.Errorf("%q, %d: %v", strings.Join(text, ""), choices, p)
				}
			}()
			readAnything(t, strings.Join(text, ""), choices)
		}()
	}
}

// readAnything wants any text to give valid data with its rows accounted for, or a problem.
func readAnything(t *testing.T, text string, choices uint16) {
	o, rest := Options{Text: text}, int(choices)
	o.Shape, o.Direction, o.Values = choose(&rest, Shapes), choose(&rest, Directions), choose(&rest, ValueReadings)
	o.Effort, o.Layers, o.Transpose = choose(&rest, EffortRules), choose(&rest, LayerMeanings), rest%2 == 1
	if rest/2%3 == 1 {
		o.Window = "7h"
	}
	out, err := Read(t.Context(), o)
	if _, ok := asProblem(err); err != nil {
		if !ok {
			t.Errorf("%q, %d: got the error %v, which is no problem for users", text, choices, err)
		}
		return
	}
	if err := out.Dataset.Data.Validate(); err != nil || len(out.Dataset.Nodes) != out.Dataset.Data.Nodes {
		t.Fatalf("%q, %d: the data are not valid: %v", text, choices, err)
	}
	if left := unaccounted(out.Report); left != 0 || out.Reading() == "" {
		t.Fatalf("%q, %d: %d rows are not accounted for", text, choices, left)
	}
}

// choose takes one of the choices, or none, by the lowest digit of a number.
func choose[T ~string](n *int, choices []Choice[T]) (v T) {
	if i := *n % (len(choices) + 1); i > 0 {
		v = choices[i-1].Value
	}
	*n /= len(choices) + 1
	return v
}

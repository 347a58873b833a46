package importer

import (
	"fmt"
	"strings"
	"testing"
)

func TestLists(t *testing.T) {
	const two = "Ida-Max 1/1; Max-Una 1/1"
	runSamples(t, []sample{
		{name: "no header", text: "Ida,Max¶Max,Una", pairs: two},
		{name: "no header, nothing recurs", text: "Ida,Max¶Kit,Una", pairs: "Ida-Max 1/1; Kit-Una 1/1", warns: "read as data&--header 1"},
		{name: "unknown header", text: "Wer,Wen¶Ida,Max¶Max,Una¶Una,Ida", nodes: "Ida,Max,Una", warns: "taken as the header"},
		{name: "letters as data", text: "a,b¶b,c", pairs: "a-b 1/1; b-c 1/1"},
		{name: "letters as header", text: "A,B¶Ida,Max¶Max,Una", pairs: two},
		{name: "numbered names as data", text: "bird1,bird2¶bird3,bird4¶bird3,bird5", nodes: "bird1,bird2,bird3,bird4,bird5"},
		{name: "columns in any order", text: "Count,TARGET,Source¶2,Max,Ida", options: Options{Trials: trials(3), Direction: Directed}, pairs: "Ida>Max 2/3"},
		{name: "numbered ends", text: "site,Bird ID 1,Bird ID 2,n¶x,4,5,2¶y,5,6,1", options: Options{Trials: trials(2)}, pairs: "4-5 2/2; 5-6 1/2"},
		{name: "row numbers from pandas", text: ",source,target¶0,Ida,Max¶1,Max,Una", pairs: two},
		{name: "row numbers from R", text: `"from" "to"¶"1" "Ida" "Max"¶"2" "Max" "Una"`, pairs: two},
		{name: "row numbers under #", text: "#,from,to¶1,Ida,Max¶2,Max,Una", pairs: two},
		{name: "row numbers, no header", text: "1,Ida,Max¶2,Max,Una", pairs: two},
		{name: "titles", text: "Field notes¶Site,North¶Exported on May 3, 2024¶¶source,target,count¶Ida,Max,1¶Max,Una,1", pairs: two},
		{name: "title among spaces", text: "Contacts in the office¶1 2¶2 3¶3 4", nodes: "1,2,3,4"},
		{name: "comments", text: "# Nodes: 3 \"x¶# FromNodeId\tToNodeId¶1\t2¶% note¶2\t3", pairs: "1-2 1/1; 2-3 1/1"},
		{name: "header in a comment", text: "# count source target¶2 7 8¶1 8 9", options: Options{Trials: trials(2)}, pairs: "7-8 2/2; 8-9 1/2"},
		{name: "hashtags", text: "source,target¶#go,#rust¶#go,zig", nodes: "#go,#rust,zig"},
		{name: "joined files", text: "from,to¶Ida,Max¶from,to¶Max,Una", pairs: two},
		{name: "footer", text: "from,to,count¶Ida,Max,1¶Max,Una,1¶Total,,2¶Exported by the field station", pairs: two, nodes: "Ida,Max,Una", warns: "total or remark (lines 4, 5)"},
		{name: "markdown", text: "| from | to |¶|---|---|¶| Ida | Max |¶| Max | Una |", pairs: two},
		{name: "arrows", text: "1 -> 2¶2 -> 3", pairs: "1-2 1/1; 2-3 1/1"},
		{name: "hyphens between names", text: "Ann Lee - Bo Ng¶Bo Ng - Cy", nodes: "Ann Lee,Bo Ng,Cy"},
		{name: "empty columns", text: ",,,¶,from,,to¶,Ida,,Max¶,Max,,Una", pairs: two},
		{name: "quotes", text: `from,to¶"Lee, ""Al""", "Big" Jim ¶" Bo ",5" nail`, nodes: `Lee, "Al","Big" Jim,Bo,5" nail`},
		{name: "composed accents", text: "from,to¶Zoe\u0308,Max¶Zoë,Una", nodes: "Zoë,Max,Una"},
		{name: "guarded formulas", text: "from,to¶'=A1,'@bo¶=A1,''+x", nodes: "=A1,@bo,'+x"},
		{name: "case", text: "from,to¶Ida,Max¶IDA,Una", nodes: "Ida,Max,IDA,Una", warns: `"Ida" and "IDA"`},
		{name: "rounded ids", text: "from,to¶9.82E+10,Max", warns: "rounded"},
		{name: "stray quote", text: "from,to¶\"Ida,Max¶Max,Una", fails: "line 2&quotation mark"},
		{name: "unquoted separator", text: "from,to¶Ida,Max¶Lee, Al,Max¶Max,Una", fails: "line 3&3 cells"},
		{name: "one column", text: "Ida¶Max", fails: "one column&--separator"},
		{name: "no such column", text: "a,b¶x,y", options: Options{Named: named("count", "n")}, fails: `no column "n"&"a", "b"`},
		{name: "chosen columns", text: "p,q,r,s¶9,Ida,Max,2", options: Options{Named: named("source", "R", "target", "2", "count", "s")}, pairs: "Max-Ida 2~1"},
		{name: "lone column of numbers", text: "from,to,grooms¶Ida,Max,3", pairs: "Ida-Max 3~1", warns: `"grooms" was read as the count`},
		{name: "Gephi", text: "Source,Target,Type,Id,Weight¶a,b,Directed,0,1¶b,c,Undirected,1,1", pairs: "a>b 1/1; b>c 1/1; c>b 1/1"},
		{name: "modes", text: "i,j,method¶1,2,radio¶2,1,diary", pairs: "1-2 diary:1/1 radio:1/1"},
		{
			name: "names of modes", text: "i,j,layer¶1,2,1¶2,3,2", files: map[string]string{"m": "id label¶1 at lunch¶2 work"},
			options: Options{ModeNames: "m"}, pairs: "1-2 at lunch:1/1 work:0/1; 2-3 at lunch:0/1 work:1/1",
		},
		{name: "a source that is a citation", text: "source,from,to¶Lee 1999,Ida,Max", nodes: "Ida,Max", warns: `"source"`},
		{name: "from and to as dates", text: "id1,id2,from,to¶a,b,2024-05-01,2024-05-03", nodes: "a,b"},
		{name: "a hub first", text: "0 1 1¶0 2 1¶0 3 1¶0 4 1", nodes: "0,1,2,3,4", warns: "3 as the count"},
		{name: "several in a cell", text: "from,to¶a,b;c¶b,a", warns: "--split"},
		{name: "several in a cell, parted", text: "from,to¶a,b;c", options: Options{Split: ";"}, pairs: "a-b 1/1; a-c 1/1"},
		{name: "a stray word", text: "from,to¶Ida,Max¶EOF", nodes: "Ida,Max,EOF", warns: `"EOF"`},
		{name: "two kinds", text: "host,parasite¶cod,worm¶eel,worm¶cod,louse", nodes: "cod,eel|worm,louse"},
		{name: "two kinds that overlap", text: "host,parasite¶cod,worm¶worm,mite", nodes: "cod,worm,mite", warns: "--shape two-mode"},
		{name: "one id on both sides", text: "a,b¶1,1¶2,1", options: Options{Shape: TwoMode}, nodes: "1,2|1 (b)"},
	})
}

func TestCountsAndTrials(t *testing.T) {
	runSamples(t, []sample{
		{name: "both orders add", text: "from,to¶a,b¶b,a", options: Options{Trials: trials(2)}, pairs: "a-b 2/2", warns: "both orders"},
		{name: "both orders exceed", text: "from,to¶a,b¶b,a", options: Options{Trials: trials(1)}, fails: "line 3&line 2&--directed&--reports"},
		{name: "mirrored list", text: "from,to,n¶a,b,2¶b,a,2¶a,c,1¶c,a,1¶b,c,3¶c,b,3", options: Options{Trials: trials(3)}, pairs: "a-b 2/3; a-c 1/3; b-c 3/3", warns: "counted once"},
		{name: "reports", text: "from,to¶a,b¶b,a¶c,a", options: Options{Direction: Reports}, pairs: "a-b a=1/1 b=1/1; a-c a=0/1 c=1/1"},
		{name: "weights in reports", text: "from,to,weight¶a,b,4", options: Options{Direction: Reports}, pairs: "a-b a=1/1 b=0/1", warns: "weights&--values counts"},
		{name: "own trials", text: "from,to,count,trials¶a,b,1,4¶b,c,0,0¶a,c,1,NA¶a,d,2,", options: Options{Trials: trials(2)}, pairs: "a-b 1/4; a-c ?; a-d 2/2; b-c ?", unlisted: "b-d 0/2"},
		{name: "unlisted trials unstated", text: "from,to,count,trials¶a,b,1,4¶b,c,0,4", unlisted: "a-c 0/1", warns: "--trials"},
		{name: "only listed pairs measured", text: "from,to,count,trials¶a,b,1,4¶b,c,0,4", options: Options{Trials: trials(0)}, unlisted: "a-c ?"},
		{name: "seen in no trials", text: "from,to,count,trials¶a,b,1,0", fails: "line 2&0 trials"},
		{name: "two numbers of trials", text: "from,to,count,trials¶a,b,1,4¶a,b,1,5", fails: "line 3&--repeats pool"},
		{name: "pooled", text: "from,to,count,trials¶a,b,1,4¶a,b,1,5", options: Options{Repeats: Pool}, pairs: "a-b 2/9"},
		{name: "contacts", text: "id1,id2,contacts¶4,5,3¶5,6,1", pairs: "4-5 3~1; 5-6 1~1"},
		{name: "times", text: "from,to,times¶a,b,3", pairs: "a-b 3~1"},
		{name: "the paper's letters", text: "i,j,E,N¶a,b,1,4", pairs: "a-b 1/4", warns: `"N"&trials`},
		{name: "answers of yes and no", text: "from,to,answer¶a,b,yes¶a,c,no", pairs: "a-b 1/1"},
		{name: "effort", text: "from,to,count,hours¶a,b,7,2.5", pairs: "a-b 7~2.5"},
		{name: "empty count", text: "from,to,count¶a,b,¶b,c,1", pairs: "a-b ?; b-c 1/1", warns: "--blank zero"},
		{name: "yes and no", text: "from,to,seen¶a,b,TRUE¶b,c,no", pairs: "a-b 1/1", nodes: "a,b,c"},
		{name: "not a number", text: "from,to,count¶a,b,1¶b,c,few", fails: `line 3&"few"`},
		{name: "fraction out of trials", text: "from,to,count¶a,b,1.5", options: Options{Trials: trials(2)}, fails: "line 2&whole"},
		{name: "signs", text: "from,to,weight¶a,b,2¶b,c,-1", pairs: "a-b 1/1(positive); b-c 1/1(negative)", warns: "negative"},
		{name: "code for missing", text: "from,to,count¶a,b,1¶b,c,-99", options: Options{Missing: []string{"-99"}}, pairs: "a-b 1/1; b-c ?"},
		{name: "negative count", text: "from,to,count¶a,b,-1", options: Options{Values: Counts}, fails: "line 2&--values signs"},
		{name: "categories", text: "from,to,answer¶a,b,like¶b,a,dislike¶a,c,none", options: Options{Direction: Directed}, pairs: "a>b 1/1(like); b>a 1/1(dislike)"},
		{name: "ranks as categories", text: "from,to,rank¶a,b,2.0¶a,c,1", options: Options{Values: Categories}, pairs: "a-b 1/1(2); a-c 1/1(1)"},
		{name: "decimal comma shown late", text: "from;to;count¶a;b;2,000¶b;c;1,0", pairs: "a-b 2~1; b-c 1~1"},
		{name: "thousands points", text: "from;to;count¶a;b;1.200¶b;c;3", pairs: "a-b 1200~1; b-c 3~1", warns: "--decimal"},
		{name: "three decimals throughout", text: "from;to;count¶a;b;2,000¶b;c;1,000", pairs: "a-b 2~1; b-c 1~1"},
		{name: "unclear mark", text: "from\tto\tcount¶a\tb\t1.234", fails: "line 2&1.234&--decimal"},
		{name: "chosen mark", text: "from\tto\tcount¶a\tb\t1.234", options: Options{Decimal: ","}, pairs: "a-b 1234~1"},
	})
}

func TestOccasions(t *testing.T) {
	const visits = "a,b,day¶Ida,Max,1¶Ida,Una,2¶Max,Kit,3¶Kit,Una,3¶Ida,,3"
	runSamples(t, []sample{
		{name: "spellings of a date", text: "a,b,date¶x,y,2024-05-13¶y,x,13 May 2024¶x,y,\"May 14, 2024\"¶x,z,14.5.24", pairs: "x-y 2/2; x-z 1/2"},
		{name: "year, month and day", text: "a,b,year,month,day¶x,y,2024,1,11¶x,y,2024,11,1", pairs: "x-y 2/2"},
		{name: "a day that saw nothing", text: "a,b,day¶x,y,1¶,,2", pairs: "x-y 1/2"},
		{name: "not measured that day", text: "a,b,day,count¶x,y,1,1¶x,y,2,NA¶x,z,2,1", pairs: "x-y 1/1; x-z 1/2"},
		{name: "counts on a day", text: "a,b,day,count¶x,y,1,5¶x,y,2,1", pairs: "x-y 2/2", warns: "--values counts"},
		{name: "counts kept", text: "a,b,day,count¶x,y,1,5¶x,y,2,1", options: Options{Values: Counts}, pairs: "x-y 6~2"},
		{name: "numbered trials", text: "a,b,trial¶x,y,1¶x,y,2¶x,z,3", pairs: "x-y 2/3; x-z 1/3"},
		{name: "days are no occasion", text: "a,b,days¶x,y,4¶x,z,3", pairs: "x-y 4~1; x-z 3~1", warns: "read as the count"},
		{name: "no day", text: "a,b,day¶x,y,1¶x,z,", pairs: "x-y 1/1", warns: "no occasion"},
		{name: "stated trials", text: "a,b,day¶x,y,1", options: Options{Trials: trials(5)}, pairs: "x-y 1/5"},
		{name: "seconds", text: "10 x y¶50 y x¶70 x y¶200 y z", options: Options{Window: "1m"}, pairs: "x-y 2/3; y-z 1/3", warns: "1 as the time"},
		{name: "time last", text: "1 2 1700000000¶2 3 1700100000¶1 2 1700200000", options: Options{Window: "24h"}, pairs: "1-2 2/3; 2-3 1/3", warns: "3 as the time"},
		{name: "milliseconds", text: "a,b,timestamp¶x,y,1700000000000¶x,y,1700000001000", options: Options{Window: "1h"}, pairs: "x-y 1/1", warns: "one window"},
		{name: "date and time apart", text: "date,time,a,b¶2024-05-01,9:10 PM,x,y¶2024-05-01,21:50,x,y¶2024-05-02,21:00,x,y", options: Options{Window: "1h"}, pairs: "x-y 2/2"},
		{name: "weeks from the first day", text: "a,b,date¶x,y,2024-05-08¶x,z,2024-05-07¶x,y,2024-05-01", options: Options{Window: "7d"}, pairs: "x-y 2/2; x-z 1/2"},
		{name: "numbered days", text: "a,b,day¶x,y,1¶x,y,7¶x,z,8", options: Options{Window: "1w"}, pairs: "x-y 1/2; x-z 1/2"},
		{name: "window guessed", text: "a,b,time¶x,y,2024-05-01 09:00¶x,y,2024-05-01 09:30¶x,y,2024-05-01 15:00", pairs: "x-y 2/2", warns: "each 1h"},
		{name: "month first shown late", text: "a,b,date¶x,y,05/01/2024¶x,y,05/02/2024¶x,z,05/13/2024", options: Options{Window: "1w"}, pairs: "x-y 1/2; x-z 1/2"},
		{name: "order of no account", text: "a,b,date¶x,y,01/02/2024¶x,y,01/03/2024", pairs: "x-y 2/2"},
		{name: "order unclear", text: "a,b,date¶x,y,01/02/2024¶x,y,01/03/2024", options: Options{Window: "1w"}, fails: "line 2&--dates dmy"},
		{name: "not a time", text: "a,b,time¶x,y,5¶x,y,noon", options: Options{Window: "1h"}, fails: `line 3&"noon"`},
		{name: "window without times", text: "a,b¶x,y", options: Options{Window: "1h"}, fails: "--time"},
		{name: "both present", text: visits, options: Options{Effort: BothPresent}, pairs: "Ida-Max 1/2; Ida-Una 1/2; Max-Kit 1/1; Una-Kit 1/1", unlisted: "Max-Una 0/1"},
		{name: "either seen", text: visits, options: Options{Effort: EitherSeen}, pairs: "Ida-Max 1/3; Ida-Una 1/3; Max-Kit 1/2; Una-Kit 1/2"},
		{
			name: "attendance list", text: "a,b,day¶x,y,1¶x,z,2", files: map[string]string{"who": "day,name¶1,x¶1,y¶2,x¶2,y¶2,z¶3,x¶3,y"},
			options: Options{Attendance: "who"}, pairs: "x-y 1/3; x-z 1/1",
		},
		{
			name: "attendance table", text: "a,b,day¶x,y,1¶x,z,2", files: map[string]string{"who": "name,1,2,3¶x,1,1,1¶y,1,1,1¶z,0,0,1"},
			options: Options{Attendance: "who"}, pairs: "x-y 1/3; x-z 1/2", warns: `"z"`,
		},
		{name: "a mode's own days", text: "a,b,day,mode¶x,y,1,tag¶x,y,2,tag¶x,y,2,eye", options: Options{Effort: ModeInUse}, pairs: "x-y eye:1/1 tag:2/2"},
		{name: "a mode with fewer days", text: "a,b,day,mode¶x,y,1,tag¶x,y,2,tag¶x,y,2,eye", pairs: "x-y eye:1/2 tag:2/2", warns: "--effort mode"},
	})
}

func TestNodeLists(t *testing.T) {
	with := func(list string) (map[string]string, Options) {
		return map[string]string{"n.csv": list}, Options{Nodes: "n.csv"}
	}
	var samples []sample
	for _, s := range []struct{ name, list, nodes, warns string }{
		{"header", "name¶Cy¶Bo Ng¶Ann Lee", "Cy,Bo Ng,Ann Lee", ""},
		{"no header", "Cy Young¶Bo Ng¶Ann Lee", "Cy Young,Bo Ng,Ann Lee", ""},
		{"no header, attributes", "Cy;f;3¶Bo Ng;m;4¶Ann Lee;f;5", "Cy,Bo Ng,Ann Lee", ""},
		{"ids in a later column", "no,sex,who¶1,f,Cy¶2,m,Bo Ng¶3,f,Ann Lee", "Cy,Bo Ng,Ann Lee", ""},
		{"title", "Class list¶¶id,sex¶Bo Ng,m¶Ann Lee,f", "Bo Ng,Ann Lee", ""},
		{"missing id", "node¶Bo Ng¶Cy", "Bo Ng,Cy,Ann Lee", `missing from the node list&"Ann Lee"`},
		{"listed twice", "node¶Bo Ng¶Ann Lee¶Bo Ng", "Bo Ng,Ann Lee", "already listed"},
	} {
		files, options := with(s.list)
		samples = append(samples, sample{name: s.name, text: "from,to¶Ann Lee,Bo Ng", files: files, options: options, nodes: s.nodes, warns: s.warns})
	}
	files, options := with("species,kind¶bee,animal¶rose,plant¶fly,animal¶oak,plant")
	runSamples(t, append(samples, sample{name: "sides", text: "plant,visitor¶rose,bee", files: files, options: options, nodes: "rose,oak|bee,fly"}))
}

func TestUnlistedPairsAreDoubtedOnlyIfThereAreAny(t *testing.T) {
	const rows = "source,target,count,trials\na,b,2,5\na,c,1,4\n"
	t.Chdir(t.TempDir())
	for text, want := range map[string]bool{rows: true, rows + "b,c,0,1\n": false} {
		write(t, "pairs.csv", text)
		out := must(Read(t.Context(), Options{Files: []string{"pairs.csv"}}))
		if got := strings.Contains(fmt.Sprint(out.Report.Warnings), "each unlisted pair"); got != want {
			t.Errorf("%q gives the warnings %v", text, out.Report.Warnings)
		}
	}
}

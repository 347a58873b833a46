package importer

import "testing"

func TestMatrices(t *testing.T) {
	const abc, numbered = "A-B 2~1; B-C 1~1", "1-2 2~1; 2-3 1~1"
	files := map[string]string{"mon.csv": ",A,B,C¶A,0,1,0¶B,1,0,1¶C,0,1,0", "tue.csv": ",B,A,C¶B,0,1,0¶A,1,0,0¶C,0,0,0", "wed.csv": ",A,B¶A,0,1¶B,1,0"}
	runSamples(t, []sample{
		{name: "labelled", text: "name,A,B,C¶A,0,2,0¶B,2,0,1¶C,0,1,0", pairs: abc},
		{name: "no corner", text: "A B C¶A 0 2 0¶B 2 0 1¶C 0 1 0", pairs: abc},
		{name: "column labels only", text: "Al,Bo,Cy¶0,2,0¶2,0,1¶0,1,0", pairs: "Al-Bo 2~1; Bo-Cy 1~1"},
		{name: "row labels only", text: "A,0,2,0¶B,2,0,1¶C,0,1,0", pairs: abc},
		{name: "labels last", text: "C,B,A,¶0,2,0,A¶1,0,2,B¶0,1,0,C", pairs: abc},
		{name: "no labels", text: "0 2 0¶2 0 1¶0 1 0", pairs: numbered},
		{name: "two by two", text: "0,1¶1,0", pairs: "1-2 1/1"},
		{name: "numbers as labels", text: ",1,2,3¶1,0,2,0¶2,2,0,1¶3,0,1,0", pairs: numbered},
		{name: "numbers as labels, with a corner", text: "id,1,2,3¶1,0,2,0¶2,2,0,1¶3,0,1,0", pairs: numbered},
		{name: "numbered columns", text: "0,1,2¶0,1,1¶1,0,0¶1,0,0", pairs: "0-1 1/1; 0-2 1/1"},
		{name: "labels as R writes them", text: `"","X1","X2","X3"¶"1",0,2,0¶"2",2,0,1¶"3",0,1,0`, pairs: numbered},
		{name: "labels in another case", text: ",a,b,c¶A,0,2,0¶B,2,0,1¶C,0,1,0", pairs: abc},
		{name: "labels like column names", text: ",I,J,N¶I,0,1,0¶J,1,0,0¶N,0,0,0", pairs: "I-J 1/1"},
		{name: "row numbers", text: "no,name,A,B,C¶1,A,0,2,0¶2,B,2,0,1¶3,C,0,1,0", pairs: abc},
		{name: "title and units", text: "Grooming, May¶¶,A,B,C¶,-,-,-¶A,-,2,0¶B,2,-,1¶C,0,1,-", pairs: abc},
		{name: "totals and remarks", text: ",A,B,C,Total,Notes¶A,0,2,0,2,ok¶B,2,0,1,3,ok¶C,0,1,0,1,ok¶Total,2,3,1,6,", pairs: abc, nodes: "A,B,C", warns: "total"},
		{name: "upper triangle", text: ",A,B,C¶A,,2,0¶B,,,1¶C,,,", pairs: abc},
		{name: "lower triangle among NA", text: ",A,B,C¶A,NA,NA,NA¶B,2,NA,NA¶C,0,1,NA", pairs: abc},
		{name: "lower triangle, trimmed", text: ",A,B¶B,2,¶C,0,1", nodes: "B,C,A", pairs: "B-C 1~1; B-A 2~1"},
		{name: "lower triangle, row labels", text: "A¶B,2¶C,0,1¶D,0,0,0", pairs: abc, nodes: "A,B,C,D"},
		{name: "upper triangle, flush left", text: "A B C¶A 0 2 0¶B 0 1¶C 0", pairs: abc},
		{name: "bare triangle", text: "0¶2 0¶0 1 0", pairs: numbered, warns: "--diagonal absent"},
		{name: "bare triangle, unclear", text: "2¶0 1¶0 0 0", fails: "3 nodes or of 4&--diagonal"},
		{name: "bare triangle, no diagonal", text: "2¶0 1¶0 0 0", options: Options{Diagonal: "absent"}, pairs: numbered, nodes: "1,2,3,4"},
		{name: "crosses", text: ",A,B,C¶A,,x,¶B,x,,x¶C,,x,", pairs: "A-B 1/1; B-C 1/1"},
		{name: "not measured", text: ",A,B,C¶A,0,1,NA¶B,1,0,NA¶C,NA,1,0", pairs: "A-B 1/1; A-C ?; B-C 1/1"},
		{name: "directed", text: ",A,B¶A,0,1¶B,0,0", options: Options{Direction: Directed}, pairs: "A>B 1/1"},
		{name: "transposed", text: ",A,B¶A,0,1¶B,0,0", options: Options{Direction: Directed, Transpose: true}, pairs: "B>A 1/1"},
		{name: "halves added", text: ",A,B¶A,0,1¶B,2,0", options: Options{Direction: Undirected, Trials: trials(3)}, pairs: "A-B 3/3"},
		{name: "roster wider than the respondents", text: ",A,B,C¶A,0,1,1¶B,0,0,0", options: Options{Direction: Reports}, pairs: "A-B A=1/1 B=0/1; A-C A=1/1", warns: `"C"`},
		{name: "asymmetric", text: "0,1,0¶0,0,1¶1,1,0", fails: "line 1&--directed&--reports"},
		{name: "lost cell", text: "0 1 0 0¶1 0 1¶0 1 0 0¶0 0 0 0", fails: "line 2&3 cells"},
		{name: "slip", text: ",A,B,C¶A,0,1,0¶B,1,0,l¶C,0,1,0", fails: `line 3, column 4 (C)&"l"`},
		{name: "label twice", text: ",A,B,C¶A,0,1,0¶B,1,0,0¶B,0,0,0", options: Options{Shape: Matrix}, fails: `two rows&"B"`},
		{name: "named by the node list", text: "0,1¶1,0", files: map[string]string{"n": "name¶Al¶Bo"}, options: Options{Nodes: "n"}, pairs: "Al-Bo 1/1"},
		{name: "files as trials", files: files, options: Options{Files: []string{"mon.csv", "tue.csv"}}, pairs: "A-B 2/2; B-C 1/2", warns: "--layers modes"},
		{name: "files as modes", files: files, options: Options{Files: []string{"tue.csv", "mon.csv"}, Layers: AsModes}, pairs: "B-A tue:1/1 mon:1/1; B-C tue:0/1 mon:1/1"},
		{name: "a node absent from a trial", files: files, options: Options{Files: []string{"mon.csv", "wed.csv"}}, pairs: "A-B 2/2; B-C 1/1", unlisted: "A-C 0/1", warns: "--effort all"},
		{name: "a node absent from a mode", files: files, options: Options{Files: []string{"mon.csv", "wed.csv"}, Layers: AsModes}, unlisted: "A-C mon:0/1", warns: "--effort all"},
		{
			name: "likes and dislikes", files: map[string]string{"like": ",A,B¶A,0,3¶B,0,0", "dislike": ",A,B¶A,0,0¶B,2,0"},
			options: Options{Files: []string{"like", "dislike"}, Negative: []string{"dislike"}, Direction: Directed}, pairs: "A>B 1/1(positive); B>A 1/1(negative)", warns: "weights",
		},
		{
			name: "likes twice and dislikes", files: map[string]string{"may": ",A,B¶A,0,3¶B,1,0", "june": ",A,B¶A,0,1¶B,0,0", "foes": ",A,B¶A,0,0¶B,0,0"},
			options: Options{Files: []string{"may", "june", "foes"}, Negative: []string{"foes"}, Direction: Directed}, pairs: "A>B 2/3(positive); B>A 1/3(positive)", warns: "weights",
		},
		{
			name: "effort", text: ",A,B,C¶A,0,2,0¶B,2,0,1¶C,0,1,0", files: map[string]string{"e": ",C,B,A¶C,0,4,0¶B,4,0,5¶A,0,5,0"},
			options: Options{EffortMatrix: "e"}, pairs: "A-B 2/5; B-C 1/4", unlisted: "A-C ?",
		},
		{name: "effort without labels", text: ",A,B¶A,0,7¶B,7,0", files: map[string]string{"e": "0,2.5¶2.5,0"}, options: Options{EffortMatrix: "e"}, pairs: "A-B 7~2.5"},
		{name: "too little effort", text: ",A,B¶A,0,7¶B,7,0", files: map[string]string{"e": "0,2¶2,0"}, options: Options{EffortMatrix: "e"}, fails: "7 times in 2 trials&--unbounded"},
	})
}

func TestTwoModeTables(t *testing.T) {
	runSamples(t, []sample{
		{name: "labelled", text: "plant,bee,fly,ant¶rose,3,0,0¶oak,0,0,1", nodes: "rose,oak|bee,fly,ant", pairs: "rose-bee 3~1; oak-ant 1~1"},
		{name: "square", text: ",bee,fly¶rose,1,0¶oak,1,1", nodes: "rose,oak|bee,fly", warns: "two kinds of node"},
		{name: "letters", text: ",A,B,C¶rose,1,0,0¶oak,1,1,0", nodes: "rose,oak|A,B,C"},
		{name: "numbered columns", text: "plant,sp1,sp2¶rose,1,0¶oak,1,1¶ash,0,0", nodes: "rose,oak,ash|sp1,sp2"},
		{name: "numbered rows", text: "site,a1,a2,a3,a4,a5¶1,0,0,1,0,0¶2,1,0,0,0,0¶3,0,0,0,0,0¶4,0,0,0,1,0", nodes: "1,2,3,4|a1,a2,a3,a4,a5", warns: "two kinds"},
		{name: "family beside the name", text: "plant,family,bee,fly,ant,moth¶rose,Rosaceae,1,0,0,0¶oak,Fagaceae,0,0,1,0", nodes: "rose,oak|bee,fly,ant,moth"},
		{name: "no labels", text: "0 0 3¶1 0 0", nodes: "R1,R2|C1,C2,C3", warns: "two kinds of node"},
		{name: "square by choice", text: "0 1¶1 0", options: Options{Shape: TwoMode}, pairs: "R1-C2 1/1; R2-C1 1/1"},
		{name: "transposed", text: "plant,bee,fly,ant¶rose,1,0,0¶oak,0,0,1", options: Options{Transpose: true}, nodes: "bee,fly,ant|rose,oak"},
		{name: "no direction", text: "plant,bee,fly,ant¶rose,1,0,0¶oak,0,0,1", options: Options{Direction: Directed}, fails: "no direction"},
	})
}

func TestSurveys(t *testing.T) {
	roster := map[string]string{"r.csv": "id,responded¶1,yes¶2,yes¶3,no¶4,yes"}
	runSamples(t, []sample{
		{name: "long", text: "ego,alter¶a,b¶b,a¶a,b¶a,c", pairs: "a-b a=1/1 b=1/1; a-c a=1/1 c=0/1"},
		{name: "wide", text: "id,sex,friend1,friend2¶1,f,2,3¶2,m,NA,NA", pairs: "1-2 1=1/1 2=0/1; 1-3 1=1/1", warns: `"3"&--respondents all`},
		{name: "wide, any headings", text: "pupil,q1_1,q1_2¶11,12,13¶12,11,¶13,14,11¶14,,", options: Options{Direction: Directed}, pairs: "11>12 1/1; 11>13 1/1; 12>11 1/1; 13>11 1/1; 13>14 1/1"},
		{name: "wide, in words", text: "Your name,First choice,Second choice¶Al,Bo,Cy¶Bo,Al,¶Cy,,Bo", options: Options{Direction: Directed}, pairs: "Al>Bo 1/1; Al>Cy 1/1; Bo>Al 1/1; Cy>Bo 1/1"},
		{name: "ragged", text: "Al,Bo,Cy¶Bo,Al¶Cy¶Di,Al,Bo,Cy", options: Options{Direction: Directed}, pairs: "Al>Bo 1/1; Al>Cy 1/1; Bo>Al 1/1; Di>Al 1/1; Di>Bo 1/1; Di>Cy 1/1"},
		{name: "names in one cell", text: "respondent,friends¶Al,Bo; Cy¶Bo,Al¶Cy,", options: Options{Direction: Directed}, pairs: "Al>Bo 1/1; Al>Cy 1/1; Bo>Al 1/1"},
		{name: "commas in names", text: `respondent,friend¶"Lee, Al","Ng, Bo"¶"Ng, Bo","Lee, Al"`, nodes: "Lee, Al,Ng, Bo", pairs: "Lee, Al-Ng, Bo Lee, Al=1/1 Ng, Bo=1/1"},
		{
			name: "two questions", text: "name,friend1,friend2,help1,help2¶Al,Bo,,,¶Bo,,,Al,", options: Options{Direction: Directed},
			pairs: "Al>Bo friend:1/1 help:0/1; Bo>Al friend:0/1 help:1/1",
		},
		{
			name: "an online form", options: Options{Direction: Directed}, pairs: "Al>Bo Who are your friends?:1/1 Whom do you ask?:0/1; Al>Cy Who are your friends?:1/1 Whom do you ask?:1/1",
			text: `Timestamp,What is your name?,Who are your friends?,Whom do you ask?¶2024/05/01 9:00,Al,"Bo, Cy",Cy¶2024/05/01 9:05,Bo,,¶2024/05/02 9:05,Cy,,`,
		},
		{
			name: "codes above the questions", options: Options{Direction: Directed}, pairs: "Al>Bo 1/1",
			text: `StartDate,Q1,Q2_1,Q2_2¶Start Date,Your name,Friend 1,Friend 2¶"{""ImportId"":""s""}",x,y,z¶2024-05-01,Al,Bo,¶2024-05-02,Bo,,`,
		},
		{name: "dates of interviews", text: "ego,alter,date¶a,b,2024-05-01¶b,a,2024-05-02", pairs: "a-b a=1/1 b=1/1"},
		{name: "code for nobody", text: "id,friend1,friend2¶11,12,0¶12,0,0", warns: `--missing "0"`},
		{name: "roster", text: "ego,alter¶1,3¶2,1", files: roster, options: Options{Nodes: "r.csv"}, pairs: "1-2 1=0/1 2=1/1; 1-3 1=1/1", unlisted: "3-4 4=0/1"},
		{name: "a non-respondent's row", text: "ego,alter¶1,3¶3,1", files: roster, options: Options{Nodes: "r.csv"}, pairs: "1-3 1=1/1", warns: "line 3&not having answered"},
		{name: "asked from both ends", text: "respondent,i,j¶a,a,b¶b,a,b¶c,a,c", pairs: "a-b a=1/1 b=1/1; a-c a=0/1 c=1/1"},
		{name: "directed, asked from both ends", text: "respondent,i,j¶b,a,b¶b,b,a", options: Options{Direction: Directed}, pairs: "a>b a=0/1 b=1/1; b>a b=1/1 a=0/1"},
		{name: "observers", text: "observer,from,to¶a,a,b¶c,a,b¶c,b,c", pairs: "a-b a:1/1 c:1/1; b-c a:0/1 c:1/1"},
		{name: "waves", text: "ego,alter,wave¶a,b,1¶b,,1¶a,b,2¶b,a,2", pairs: "a-b a=2/2 b=1/2"},
	})
}

func TestSightings(t *testing.T) {
	const three = "Ida-Max 2/2; Ida-Una 1/3; Max-Una 1/3"
	runSamples(t, []sample{
		{name: "list", text: "flock,bird¶1,Ida¶1,Max¶2,Max¶2,Ida¶2,Una¶3,Una", pairs: three},
		{name: "table", text: "group,Ida,Max,Una¶1,1,1,0¶2,1,1,1¶3,0,0,1", pairs: three},
		{name: "table by individual", text: "individual,g1,g2,g3¶Ida,1,1,0¶Max,1,1,0¶Una,0,1,1", options: Options{Shape: Sightings}, pairs: three},
		{name: "table without group labels", text: "Ida,Max,Una¶1,1,0¶1,1,1¶0,0,1", options: Options{Shape: Sightings}, pairs: three},
		{name: "members in one cell", text: "group,members¶1,Ida Max¶2,Ida Max Una¶3,Una", pairs: three},
		{name: "members in columns", text: "group,member 1,member 2,member 3¶1,Ida,Max,¶2,Ida,Max,Una¶3,Una,,", pairs: three},
		{name: "a group a line", text: "Ida,Max¶Max,Ida,Una¶Una", options: Options{Shape: Sightings}, pairs: three},
		{name: "any headings", text: "p,q¶1,Ida¶1,Max¶2,Max¶2,Ida¶2,Una¶3,Una", options: Options{Shape: Sightings}, pairs: three},
		{name: "all groups as trials", text: "flock,bird¶1,Ida¶1,Max¶2,Una", options: Options{Effort: AllOccasions}, pairs: "Ida-Max 1/2"},
		{
			name: "groups within days", text: "date,group,id¶2024-05-01,1,Ida¶2024-05-01,1,Max¶2024-05-01,2,Ida¶2024-05-01,2,Max¶2024-05-02,1,Ida¶2024-05-02,2,Max¶2024-05-03,1,Una",
			pairs: "Ida-Max 1/2", unlisted: "Ida-Una 0/3",
		},
		{name: "table with days", text: "group,day,Ida,Max,Una¶1,1,1,1,0¶2,1,1,1,0¶3,2,1,0,1", pairs: "Ida-Max 1/2; Ida-Una 1/2"},
		{name: "table by date", text: "Date,A,B,C¶2024-05-01,1,1,0¶2024-05-01,0,0,1¶2024-05-02,1,0,1", pairs: "A-B 1/2; A-C 1/2"},
		{name: "groups by time", text: "date,time,bird¶2024-05-01,9:00,Ida¶2024-05-01,9:00,Max¶2024-05-01,9:30,Una", options: Options{Shape: Sightings}, pairs: "Ida-Max 1/1", warns: `"date", "time"`},
		{name: "labels used again", text: "site,group,bird¶N,1,Ida¶N,1,Max¶S,1,Ida¶S,1,Una", warns: "--group"},
		{name: "both present needs days", text: "flock,bird¶1,Ida¶1,Max", options: Options{Effort: BothPresent}, fails: "--occasion"},
	})
}

func TestNetworkFiles(t *testing.T) {
	runSamples(t, []sample{
		{name: "DL half", text: "dl n=3 format=lowerhalf diagonal absent¶labels: \"A a\" B C¶data:¶1¶0 1", pairs: "A a-B 1/1; B-C 1/1"},
		{name: "DL upper half", text: "DL N=3, FORMAT=UH¶DATA:¶0 1 0¶0 1¶0", pairs: "1-2 1/1; 2-3 1/1"},
		{name: "DL names with spaces", text: "dl n=2¶labels:¶Ann Lee¶Bo¶data:¶0 1 1 0", pairs: "Ann Lee-Bo 1/1"},
		{name: "DL levels", text: "dl n=2 nm=2 format=edgelist1¶matrix labels: x y¶data:¶1 2¶!¶2 1", pairs: "1>2 x:1/1 y:0/1; 2>1 x:0/1 y:1/1"},
		{name: "DL levels as trials", text: "dl n=2 nm=3¶data:¶0 1 1 0¶0 0 0 0¶0 1 1 0", options: Options{Layers: AsTrials}, pairs: "1-2 2/3"},
		{name: "DL one level", text: "dl n=2 nm=2¶data:¶0 0 1 0¶0 1 0 0", options: Options{Sheets: []string{"2"}}, pairs: "1>2 1/1"},
		{name: "DL two-mode list", text: "dl nr=2 nc=2 format=edgelist2¶labels embedded¶data:¶rose bee¶oak bee¶oak fly", nodes: "rose,oak|bee,fly"},
		{name: "DL events as groups", text: "dl nr=3 nc=2¶row labels: a b c¶col labels: e f¶data:¶1 1¶1 0¶0 1", options: Options{Shape: Sightings}, nodes: "a,b,c", pairs: "a-b 1/2; a-c 1/2"},
		{name: "DL cut short", text: "dl n=3¶data:¶0 1 0¶1 0", fails: "line 4&3 × 3"},
		{name: "DL too long", text: "dl n=2¶data:¶0 1¶1 0¶1 1", fails: "line 5&past the end"},
		{name: "DL node out of range", text: "dl n=2 format=el1¶data:¶1 3", fails: "line 3&from 1 to 2"},
		{name: "Pajek arcs and edges", text: "*Vertices 3¶1 \"a b\"¶*Arcs¶1 2¶*Edges¶2 3 1", pairs: "a b>2 1/1; 2>3 1/1; 3>2 1/1"},
		{name: "Pajek relations", text: "*Vertices 2¶*Edges :1 \"kin\"¶1 2¶*Edges :2 \"trade\"", pairs: "1-2 kin:1/1 trade:0/1"},
		{name: "Pajek two-mode", text: "*Vertices 3 1¶*Edges¶3 1", nodes: "1|2,3", pairs: "1-3 1/1"},
		{name: "Pajek labels alike", text: "*Vertices 2¶1 a¶2 a¶*Edges¶1 2", nodes: "a,a (2)", warns: "same label"},
		{name: "GML", text: "graph [ directed 1 edge [ source 1 target 0 value 2 ] node [ id 0 label \"Zo&#235;\" graphics [ x 1 ] ] node [ id 1 label \"Bo\" ] ]", pairs: "Bo>Zoë 2~1", warns: "weights"},
		{name: "GML cut short", text: "graph [¶node [ id 0 ]¶node [ id", fails: "line 3&cut short"},
		{
			name: "GraphML with trials",
			text: `<graphml><key id="a" for="edge" attr.name="count"/><key id="b" for="edge" attr.name="trials"><default>4</default></key>` +
				`<graph edgedefault="undirected"><node id="x"/><node id="y"/><edge source="x" target="y"><data key="a">3</data></edge></graph></graphml>`,
			pairs: "x-y 3/4",
		},
		{
			name: "GEXF spells",
			text: `<gexf><graph><nodes><node id="0" label="x"/><node id="1" label="y"/></nodes><edges><edge source="0" target="1">` +
				`<spells><spell start="2024-05-01"/><spell start="2024-05-02"/></spells></edge></edges></graph></gexf>`,
			pairs: "x-y 2/2",
		},
		{
			name: "Network Canvas interviews", unlisted: "Al-Cy ?", pairs: "Al-Bo 1/1; Bo-Cy 1/1", warns: "no respondent",
			text: `<graphml><key id="n" for="node" attr.name="name"/><key id="t" for="all" attr.name="networkCanvasType"/><key id="u" for="all" attr.name="networkCanvasUUID"/>` +
				`<graph caseId="x"><node id="1"><data key="n">Al</data></node><node id="2"><data key="n">Bo</data><data key="u">b</data></node><edge source="1" target="2"/></graph>` +
				`<graph caseId="y"><node id="1"><data key="n">Bo</data><data key="u">b</data></node><node id="2"><data key="n">Cy</data></node><edge source="1" target="2"/></graph></graphml>`,
		},
		{name: "XML cut short", text: "<graphml>¶<graph><node id=\"a\">", fails: "line 2&damaged"},
		{name: "XML entities stay unexpanded", text: `<!DOCTYPE graphml [<!ENTITY a "aaaa">]><graphml><graph><node id="&a;"/></graph></graphml>`, fails: "damaged"},
		{name: "web page", text: "<!DOCTYPE html><html></html>", fails: "web page"},
	})
}

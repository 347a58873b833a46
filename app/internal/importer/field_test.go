package importer

import (
	"fmt"
	"math/rand/v2"
	"strings"
	"testing"
)

var directed = Options{Direction: Directed}

// rows returns n lines, each from its number.
func rows(n int, line func(i int) string) (text string) {
	for i := range n {
		text += "¶" + line(i)
	}
	return text
}

func TestUnusedColumnsOfYesAndNo(t *testing.T) {
	runSamples(t, []sample{
		{name: "a heading that says so", text: "day,a,b,detected¶1,x,y,TRUE¶1,x,z,FALSE¶2,x,z,TRUE", pairs: "x-y 1/2; x-z 1/2"},
		{name: "any heading", text: "day,a,b,groomed¶1,x,y,yes¶1,x,z,no¶2,x,y,yes", warns: `"groomed"&--count groomed&--ignore groomed`, answered: "x-y 2/2"},
		{name: "counts with zeros", text: "day,a,b,grooms¶1,x,y,3¶1,x,z,0¶2,x,y,2", warns: "--count grooms"},
		{name: "a slip among the answers", text: "day,a,b,present¶1,x,y,1¶1,x,z,0¶2,x,y,#REF!", fails: "line 4&#REF!"},
		{name: "beside a mode", text: "a,b,method,hit¶x,y,eye,1¶x,z,eye,0", warns: "--count hit", answered: "x-y eye:1/1"},
		{name: "several", text: "from,to,friend of,advice¶x,y,1,0¶x,z,0,1", warns: `--count "friend of"&--count advice`, answered: "x-y 1/1"},
		{name: "absent members", text: "meeting,person,status¶1,Al,present¶1,Bo,present¶1,Cy,absent¶2,Al,present¶2,Cy,present", pairs: "Al-Bo 1/2; Al-Cy 1/2"},
		{name: "no in words", text: "day,a,b,outcome¶1,x,y,seen¶1,x,z,not seen¶2,x,y,seen", warns: "--count outcome", answered: "x-y 2/2"},
		{name: "ticks", text: "day,a,b,groomed¶1,x,y,x¶1,x,z,¶2,x,y,x", warns: "--count groomed --blank zero", answered: "x-y 2/2"},
		{name: "P and A", text: "meeting,name,attendance¶1,Al,P¶1,Bo,P¶1,Cy,A", pairs: "Al-Bo 1/1"},
		{name: "who was absent", text: "flock,bird,absent¶1,Al,0¶1,Bo,0¶1,Cy,1", pairs: "Al-Bo 1/1"},
		{name: "a register of days", text: "day,id,present¶1,Al,1¶1,Bo,1¶1,Cy,0", pairs: "Al-Bo 1/1", warns: "one group"},
		{name: "members under any heading", text: "Gruppe,Tier,anwesend¶1,Al,ja¶1,Bo,ja¶1,Cy,nein", pairs: "Al-Bo 1/1"},
		{name: "a distance of 0", text: "day,a,b,distance (m)¶1,x,y,0¶1,x,z,2¶2,x,y,5", pairs: "x-y 2/2; x-z 1/2"},
		{name: "a node's own", text: "day,a,b,tagged" + rows(30, func(i int) string { return fmt.Sprintf("%d,n%d,n%d,%d", i, i%4, 4+i%3, i%2) })},
		{name: "sex", text: "flock,bird,male¶1,Al,1¶1,Bo,0", pairs: "Al-Bo 1/1"},
	})
}

func TestUnusedColumnsOfNames(t *testing.T) {
	const focal = "Al>Bo 1/1; Al>Cy 1/1; Bo>Cy 1/1; Cy>Al 1/1"
	runSamples(t, []sample{
		{name: "three neighbours", text: "focal,nn1,nn2,nn3¶Al,Bo,Cy,¶Bo,Cy,,¶Cy,Al,,", options: directed, pairs: focal},
		{name: "by distance", text: "time of day,Focal ID,within 1m,within 5m¶am,Al,Bo,Cy¶am,Bo,Cy,¶pm,Cy,,Al", options: directed, pairs: focal},
		{name: "members beside the focal", text: "scan,focal,ind1,ind2,ind3¶1,Al,Bo,Cy,¶2,Bo,Cy,,¶3,Cy,Al,,", options: directed, pairs: focal},
		{name: "subject", text: "date,subject,n1,n2¶2024-05-01,Al,Bo,Cy¶2024-05-01,Bo,Cy,¶2024-05-01,Cy,Al,", options: directed, pairs: focal},
		{name: "numbered nodes", text: "day,focal,nn1,nn2¶1,11,12,13¶1,12,13,¶1,13,11,", options: directed, pairs: "11>12 1/1; 11>13 1/1; 12>13 1/1; 13>11 1/1"},
		{name: "nearest and second nearest", text: "day,Focal animal,nearest,second nearest¶1,Al,Bo,Cy¶1,Bo,Cy,¶1,Cy,Al,", options: directed, pairs: focal},
		{name: "neighbours in one cell", text: "focal,neighbours¶Al,Bo; Cy¶Bo,Cy¶Cy,Al", options: directed, pairs: focal},
		{name: "a focal who is nobody's neighbour", text: "day,focal,id1,id2¶1,Al,Bo,Cy¶2,Al,Bo,", options: directed, pairs: "Al>Bo 2/2; Al>Cy 1/2", warns: "without a row"},
		{name: "partners who are never followed", text: "day,group,ID,partner¶1,N,F1,M1¶1,N,F2,M2", pairs: "F1-M1 1/1; F2-M2 1/1"},
		{name: "n1, n2 and n3", text: "day,subject,n1,n2,n3¶1,Al,Bo,Cy,¶1,Bo,Cy,,¶1,Cy,,,Al¶1,Al,Bo,,", options: directed, pairs: focal},
		{name: "lettered neighbours", text: "focal,Neighbour A,Neighbour B,Neighbour C¶Al,Bo,Cy,Di", options: directed, pairs: "Al>Bo 1/1; Al>Cy 1/1; Al>Di 1/1", warns: "without a row"},
		{name: "few rows of many nodes", text: "troop,id,with¶N,Al,Bo¶N,Cy,Di¶N,Ed,Fa¶N,Gil,Al", warns: `"with"`},
		{name: "a troop and a partner", text: "troop,animal,nearest¶N,Al,Bo¶N,Bo,Cy¶N,Cy,Di", pairs: "Al-Bo 1/1; Bo-Cy 1/1; Cy-Di 1/1", warns: `"nearest"`},
		{name: "a third party", text: "actor,recipient,supporter¶Al,Bo,Cy¶Bo,Cy,", pairs: "Al-Bo 1/1; Bo-Cy 1/1", warns: "--target supporter&--ignore supporter"},
		{name: "one of the two", text: "day,id1,id2,initiator¶1,Al,Bo,Al¶1,Bo,Cy,Cy", pairs: "Al-Bo 1/1; Bo-Cy 1/1"},
		{name: "mothers", text: "group,id,mother¶1,Al,Bo¶1,Bo,Cy¶2,Cy,¶2,Al,Bo", pairs: "Al-Bo 1/2; Al-Cy 1/2"},
	})
}

func TestUnusedColumnsThatSplit(t *testing.T) {
	const apart = "Al-Bo 1/1; Cy-Di 1/1"
	runSamples(t, []sample{
		{name: "groups at two sites", text: "site,group,bird¶N,1,Al¶N,1,Bo¶S,1,Cy¶S,1,Di", pairs: apart, warns: "--group group --group site", answered: apart},
		{name: "groups at two times", text: "date,time,flock,id¶2024-05-01,9:00,A,Al¶2024-05-01,9:00,A,Bo¶2024-05-01,9:30,A,Cy¶2024-05-01,9:30,A,Di¶2024-05-02,9:00,A,Ed", pairs: apart},
		{name: "groups within a window", text: "time,flock,id¶2024-05-01 9:00,A,Al¶2024-05-01 9:00,A,Bo¶2024-05-01 9:30,A,Cy¶2024-05-01 9:30,A,Di¶2024-05-02 9:00,A,Ed¶2024-05-02 9:00,A,Fa", options: Options{Window: "24h"}, pairs: apart + "; Ed-Fa 1/1"},
		{name: "any heading", text: "watcher,group,id¶P,1,Al¶P,1,Bo¶P,2,Ed¶Q,1,Cy¶Q,1,Di", pairs: apart, warns: `"watcher"`, answered: apart},
		{name: "each member's own time", text: "flock,time,bird¶1,9:00,Al¶1,9:01,Bo¶2,9:30,Cy¶2,9:31,Di", options: Options{Named: named("ignore", "time")}, pairs: apart},
		{name: "each member's behaviour", text: "group,id,doing¶1,Al,rest¶1,Bo,feed¶2,Cy,feed¶2,Di,rest", pairs: apart},
		{name: "party in a community", text: "Community,Party,Chimp¶K,p1,Al¶K,p1,Bo¶K,p2,Cy¶K,p2,Di", pairs: apart},
		{name: "scans in each troop", text: "Group,Scan,ID¶A,1,Al¶A,1,Bo¶A,2,Ed¶B,1,Cy¶B,1,Di¶B,2,Fa", pairs: apart, warns: `"Group"`},
		{name: "an encounter of two pods", text: "Pod,Encounter,Whale¶J,e1,J1¶K,e1,K1¶J,e2,J1¶J,e2,J2¶L,e3,L1¶L,e4,L1", pairs: "J1-K1 1/2; J1-J2 1/2"},
		{name: "days of two periods", text: "phase,day,a,b¶before,1,x,y¶after,1,x,y¶before,2,x,z", pairs: "x-y 2/3; x-z 1/3"},
		{name: "days of a field season", text: "field season,day,a,b¶wet,1,x,y¶dry,1,x,y", pairs: "x-y 2/2"},
		{name: "a clock that never goes back", text: "Tag,Uhrzeit,a,b¶1,9:05,x,y¶2,9:10,x,y¶2,9:20,x,y", options: Options{Window: "1h"}, warns: "--occasion Tag", answered: "x-y 2/2"},
		{name: "sites in rows sorted by member", text: "id,study site,group¶Al,N,1¶Cy,S,1¶Bo,N,1¶Di,S,1", pairs: apart, warns: "study site"},
		{name: "days under any heading", text: "diet,day,a,b¶lean,1,x,y¶lean,2,x,z¶rich,1,x,y", warns: "--occasion day --occasion diet", answered: "x-y 2/3; x-z 1/3"},
		{name: "days at two sites", text: "lake,day,a,b¶N,1,x,y¶N,2,x,y¶S,1,v,w", pairs: "x-y 2/2; v-w 1/2"},
		{name: "clock on named days", text: "day,time,a,b¶Mon,9:05,x,y¶Tue,9:10,x,y¶Tue,9:50,x,y¶Tue,10:00,x,z", options: Options{Window: "1h"}, pairs: "x-y 2/3; x-z 1/3"},
		{name: "clock chosen alone", text: "date,at,a,b¶2024-05-01,9:05,p,q¶2024-05-02,9:10,p,q", options: Options{Window: "1h", Named: named("time", "at")}, pairs: "p-q 2/2"},
		{name: "year, month, day and clock", text: "year,month,day,time,a,b¶2024,5,1,9:05,x,y¶2024,6,1,9:10,x,y", options: Options{Window: "1h"}, pairs: "x-y 2/2"},
		{name: "seconds of each session", text: "session,seconds,a,b¶1,5,x,y¶1,70,x,y¶2,10,x,y", options: Options{Window: "1m"}, pairs: "x-y 3/3"},
		{name: "clock under any heading", text: "outing,time,a,b¶A,9:05,x,y¶A,11:00,x,z¶B,9:10,x,y", options: Options{Window: "1h"}, warns: "--occasion outing", answered: "x-y 2/3; x-z 1/3"},
		{name: "day numbers of a spreadsheet", text: "timestamp,a,b¶45413.375,x,y¶45413.5,x,y¶45414.375,x,y", pairs: "x-y 2/2", warns: "each 24h"},
		{name: "day numbers in windows", text: "Date,a,b¶45413.375,x,y¶45413.38,x,y¶45413.5,x,y", options: Options{Window: "1h"}, pairs: "x-y 2/2"},
		{name: "ids in each class", text: "class,ego,alter¶A,1,2¶A,2,1¶B,1,2", warns: "--within class", answered: "A 1-A 2 A 1=1/1 A 2=1/1; B 1-B 2 B 1=1/1 B 2=0/1"},
		{name: "ids in each numbered class", text: "klas,id,friend1,friend2¶1,1,2,¶1,2,,¶2,1,,¶2,2,1,", options: directed, warns: "--within klas", answered: "1 1>1 2 1/1; 2 2>2 1 1/1"},
		{
			name: "classes in the node list", text: "class,from,to¶A,1,2¶B,1,2", files: map[string]string{"n": "class,id,sex¶A,1,f¶A,2,m¶B,1,f¶B,2,f¶B,3,m"},
			options: Options{Nodes: "n", Named: named("within", "class")}, nodes: "A 1,A 2,B 1,B 2,B 3", unlisted: "A 1-B 3 ?",
		},
		{name: "genus and epithet", text: "HostGenus,HostSpecies,parasite,n¶Mus,alba,flea,1¶Rattus,alba,flea,1", nodes: "Mus alba,Rattus alba|flea"},
		{name: "genus beside the whole name", text: "plant genus,plant species,visitor¶Salix,Salix alba,bee", nodes: "Salix alba|bee"},
		{name: "genus in a table", text: "Genus,Species,bee,fly,ant,moth¶Salix,alba,1,0,0,2¶Rosa,alba,0,3,1,0", nodes: "Salix alba,Rosa alba|bee,fly,ant,moth"},
		{name: "an epithet alone", text: "plant,kind of bee,bee¶rose,Andrena,sp.¶oak,Bombus,sp.", warns: "--prefix"},
	})
}

func TestValuesOnABlocksFirstRow(t *testing.T) {
	runSamples(t, []sample{
		{name: "dates", text: "date,a,b¶2024-05-01,x,y¶,x,z¶2024-05-02,x,y", warns: "--fill-down date&--fill-down none", answered: "x-y 2/2; x-z 1/2"},
		{name: "respondents", text: "ego,alter¶x,y¶,z¶y,x", options: directed, warns: "--fill-down ego", answered: "x>y 1/1; x>z 1/1; y>x 1/1"},
		{name: "groups and their site", text: "site,group,bird¶N,1,Al¶,,Bo¶,2,Ed¶S,1,Cy¶,,Di", warns: "--fill-down group --fill-down site", answered: "Al-Bo 1/1; Cy-Di 1/1"},
		{name: "nothing is left", text: "flock,bird¶1,Al¶,Bo¶2,Cy¶,Di", fails: "5). Fill each value down"},
		{name: "plants", text: "plant,visitor,visits¶rose,bee,3¶,fly,2¶oak,bee,1", warns: "--fill-down plant", answered: "rose-bee 3~1; rose-fly 2~1; oak-bee 1~1"},
	})
}

func TestRowsAndColumnsUnlikeTheRest(t *testing.T) {
	const web, abc = "rose,oak|bee,fly,ant", "Al-Bo 1/1; Bo-Cy 1/1"
	runSamples(t, []sample{
		{name: "sums under any name", text: "plant,Σ,bee,fly,ant¶rose,4,3,0,1¶oak,2,0,2,0¶alle,6,3,2,1", nodes: web, warns: `"Σ"&"alle"&--keep`},
		{name: "sums without a name", text: "plant,bee,fly,ant,¶rose,3,0,1,4¶oak,0,2,0,2¶,3,2,1,6", nodes: web, warns: "sums"},
		{name: "sums of a square", text: ",Al,Bo,Cy,All¶Al,0,1,0,1¶Bo,1,0,1,2¶Cy,0,1,0,1¶All,1,2,1,4", pairs: abc, warns: "sums", answered: abc},
		{name: "size of a group", text: "group,Al,Bo,Cy,N¶1,1,1,0,2¶2,0,1,1,2¶3,1,0,0,1", nodes: "Al,Bo,Cy", warns: "sums"},
		{name: "effort as a row", text: `"","bee","fly","ant"¶"Frequency of occurrences",9,8,9¶"rose",3,0,1¶"oak",0,2,0`, nodes: web, warns: "Frequency", answered: "rose-bee 3~1; rose-ant 1~1; oak-fly 2~1"},
		{name: "effort on both sides", text: `,Abundance,bee,fly,ant¶Number of flowers,,9,8,9¶rose,50,3,0,1¶oak,70,0,2,0`, nodes: web, warns: "Abundance&Number of flowers"},
		{name: "effort in few words", text: "plant,N flowers,bee,fly,ant,hours¶rose,50,3,0,1,4¶oak,70,0,2,0,6", nodes: web, warns: "N flowers&hours"},
		{name: "sums of ones", text: ",Al,Bo,Cy,Alle¶Al,0,1,0,1¶Bo,1,0,0,1¶Cy,0,0,0,0¶Alle,1,1,0,2", nodes: "Al,Bo,Cy", warns: "sums"},
		{name: "no grand total", text: "plant,bee,fly,ant,Overall¶rose,3,0,1,4¶oak,0,2,0,2¶Overall,3,2,1,", nodes: web, warns: "sums"},
		{name: "sums in the second column", text: "plant,visitor,visits¶rose,bee,2¶rose,fly,3¶,Sum,5¶oak,ant,1¶n = 3", nodes: web, warns: "total or remark"},
		{name: "a note below a table", text: "plant,bee,fly,ant¶rose,3,0,1¶oak,0,2,0¶Checked by Ann,,,", nodes: web, warns: "total or remark"},
		{name: "all as a partner", text: "plant,visitor,visits¶rose,bee,2¶rose,All,2", warns: "--exclude All"},
		{name: "the family in any language", text: "Familie,Art,bee,fly,ant¶Rosaceae,rose,3,0,1¶Fagaceae,oak,0,2,0", options: Options{Shape: TwoMode}, nodes: web},
		{name: "numbers and names", text: "No,Name,1,2,3¶1,Al,0,1,0¶2,Bo,1,0,1¶3,Cy,0,1,0", options: Options{Shape: Matrix}, pairs: abc},
		{name: "a row of any code", text: ",Al,Bo,Cy¶Al,0,1,1¶Bo,6,6,6¶Cy,1,0,0", options: directed, warns: `--missing "6"`},
		{name: "a row of -1", text: ",Al,Bo,Cy¶Al,0,1,1¶Bo,-1,-1,-1¶Cy,1,0,0", options: directed, warns: `ties. Read "-1" as missing`},
		{name: "lettered groups", text: "name,party C,party D,party E¶Al,1,1,0¶Bo,1,0,0¶Cy,0,1,1", options: Options{Shape: Sightings}, nodes: "Al,Bo,Cy"},
		{name: "far above the rest", text: "host,caught,a,b,c" + rows(6, func(i int) string { return fmt.Sprintf("h%c,%d,%d,0,1", 'a'+i, 40+i, i) }), warns: "--exclude caught"},
		{name: "subtotals in a table", text: "plant,bee,fly,ant¶rose,3,0,1¶Rosaceae total,3,0,1¶oak,0,2,0", nodes: web, warns: "Rosaceae total"},
		{name: "subtotals under any name", text: "plant,visitor,visits¶rose,bee,2¶rose,fly,3¶all roses,,5¶oak,ant,1", nodes: web, warns: "all roses"},
		{name: "a total as a partner", text: "plant,visitor,visits¶rose,bee,2¶rose,Total,2", warns: "--exclude Total", answered: "rose-bee 2~1"},
		{name: "a closing note", text: "plant,visitor,visits¶rose,bee,2¶Collected by JS,,", warns: "Collected by JS"},
		{name: "a total in the node list", text: "a,b¶Al,Bo¶Bo,Cy", files: map[string]string{"n": "name,age¶Al,3¶Bo,4¶Cy,5¶Total,12"}, options: Options{Nodes: "n"}, nodes: "Al,Bo,Cy", warns: "Total"},
		{name: "attributes first", text: "name,sex,weight,Al,Bo,Cy¶Al,f,31,0,1,0¶Bo,m,40,1,0,1¶Cy,f,28,0,1,0", pairs: abc, warns: "--attribute weight", answered: abc},
		{name: "an attribute of numbered nodes", text: "id,1,2,3,male¶1,0,1,0,1¶2,1,0,1,0¶3,0,1,0,1", nodes: "1,2,3", warns: `"male"`},
		{name: "an attribute like the cells", text: ",Al,Bo,Cy,tagged¶Al,0,1,0,1¶Bo,1,0,1,0¶Cy,0,1,0,1", warns: "--exclude tagged", answered: abc},
		{name: "an attribute as a row", text: ",Al,Bo,Cy¶Al,0,1,0¶Bo,1,0,1¶Cy,0,1,0¶age,4,6,2", warns: "--exclude age", answered: abc},
		{name: "a label mistyped", text: ",Cyril,Al,Bo¶Al,0,0,1¶Bo,1,1,0¶Cyrill,0,0,1", nodes: "Al,Bo,Cyrill", warns: `"Cyrill" and "Cyril"`},
		{name: "a nickname", text: ",Al,Robert,Cy¶Al,0,1,0¶Bo,1,0,1¶Cy,0,1,0", pairs: abc, warns: `"Bo" and "Robert"`},
		{name: "numbered columns", text: ",1,2,3¶Al,0,1,0¶Bo,1,0,1¶Cy,0,1,0", pairs: abc, warns: "same order", answered: abc},
		{name: "numbered rows", text: ",Al,Bo,Cy¶0,0,1,0¶1,1,0,1¶2,0,1,0", options: Options{Shape: Matrix}, pairs: abc},
		{name: "columns from 1, rows from 0", text: ",1,2,3¶0,0,1,0¶1,1,0,1¶2,0,1,0", options: Options{Shape: Matrix}, pairs: "0-1 1/1; 1-2 1/1"},
		{name: "the family after the name", text: "Species,Order,bee,fly,ant¶rose,Rosales,3,0,1¶oak,Fagales,0,2,0", nodes: web},
		{name: "a time before the name", text: "Timestamp,Your name,Al,Bo,Cy¶2024-05-01 9:00,Al,,Yes,No¶2024-05-01 9:10,Bo,Yes,,Yes¶2024-05-01 9:20,Cy,No,Yes,", pairs: abc},
		{name: "a row of nines", text: ",Al,Bo,Cy¶Al,0,4,2¶Bo,9,9,9¶Cy,5,3,0", options: directed, warns: `--missing "9"`},
		{name: "a code among counts", text: "a,b,count¶x,y,3¶x,z,999¶y,z,12", warns: `--missing "999"`, answered: "x-y 3~1; x-z ?; y-z 12~1"},
		{name: "a count of nine", text: "a,b,count¶x,y,3¶x,z,9¶y,z,1", pairs: "x-y 3~1; x-z 9~1; y-z 1~1"},
		{name: "dates as columns", text: "id,2024-05-01,2024-05-02¶Al,1,1¶Bo,1,0¶Cy,0,1", options: Options{Shape: Sightings}, nodes: "Al,Bo,Cy"},
		{name: "numbered columns as groups", text: ",s1,s2,s3¶Al,1,1,0¶Bo,1,0,0¶Cy,0,1,1", options: Options{Shape: Sightings}, warns: "--transpose", answered: "Al-Bo 1/2; Al-Cy 1/3"},
	})
}

func TestImplausibleNetworks(t *testing.T) {
	runSamples(t, []sample{
		{name: "no partner", text: "focal,partner¶Al,Bo¶Al,alone¶Bo,Cy", warns: `--missing "alone"`, answered: "Al-Bo 1/1; Bo-Cy 1/1"},
		{name: "an unknown male", text: "group,id¶1,Al¶1,Bo¶1,Unk male", warns: "Unk male", answered: "Al-Bo 1/1"},
		{name: "an unknown as a column", text: "group,Al,Bo,unid¶1,1,1,1¶2,1,0,1", warns: "--exclude unid", answered: "Al-Bo 1/2"},
		{name: "0 for nobody", text: "day,id1,id2¶1,11,12¶1,13,0", warns: `--missing "0"`},
		{name: "a hub", text: "a,b" + rows(12, func(i int) string { return fmt.Sprintf("n%d,ZZ¶n%d,n%d", i, i, i+1) }), warns: `"ZZ" was seen with 12`},
		{name: "both sides numbered", text: "host,parasite¶1,1¶1,2¶2,2", nodes: "1,2 (host)|1 (parasite),2", warns: "--shape two-mode"},
		{name: "both sides numbered, any headings", text: "author,paper¶1,1¶2,1¶2,3", warns: "--shape two-mode", answered: "1-1 (paper) 1/1; 2-1 (paper) 1/1; 2-3 1/1"},
		{name: "ids with decimals", text: "from,to¶1,2.0¶2,3.0¶3,1.0", nodes: "1,2,3"},
		{name: "decimals in the node list", text: "from,to¶1,2", files: map[string]string{"n": "id¶1.0¶2.0¶3.0"}, options: Options{Nodes: "n"}, nodes: "1,2,3"},
		{name: "decimals beside ages", text: "from,to¶1,2¶2,3", files: map[string]string{"n": "id,age¶1.0,3¶2.0,4¶3.0,5"}, options: Options{Nodes: "n"}, nodes: "1,2,3"},
		{name: "spellings made one", text: "from,to¶Ida,Max¶IDA,Una", warns: "--spelling loose", answered: "Ida-Max 1/1; Ida-Una 1/1"},
		{name: "odd spaces", text: ",Al\u00a0Ng,Bo¶Al\u202fNg,0,1¶B\u200bo,1,0", nodes: "Al Ng,Bo"},
	})
}

func TestSeveralMatricesInASheet(t *testing.T) {
	const twice = "A-B 2/2; B-C 1/2"
	one, two := "A,0,1,0¶B,1,0,1¶C,0,1,0", "A,0,1,0¶B,1,0,0¶C,0,0,0"
	bare := strings.NewReplacer("A,", "", "B,", "", "C,", "").Replace
	numbers := strings.NewReplacer("A", "1", "B", "2", "C", "3").Replace
	runSamples(t, []sample{
		{name: "titles", text: "Day 1¶,A,B,C¶" + one + "¶¶Day 2¶,A,B,C¶" + two, pairs: twice, warns: "--layers trials", answered: twice},
		{name: "years as titles", text: "2023¶,A,B,C¶" + one + "¶¶2024¶,A,B,C¶" + two, pairs: twice, warns: "2 tables"},
		{name: "titles as modes", text: "groom,A,B,C¶" + one + "¶play,A,B,C¶" + two, options: Options{Layers: AsModes}, pairs: "A-B groom:1/1 play:1/1; B-C groom:1/1 play:0/1"},
		{name: "one picked", text: "Day 1,,,¶,A,B,C¶" + one + "¶Day 2,,,¶,A,B,C¶" + two, options: Options{Sheets: []string{"Day 2"}}, pairs: "A-B 1/1"},
		{name: "one header", text: ",A,B,C¶" + one + "¶" + two, pairs: twice, warns: "2 tables"},
		{name: "a column of days", text: "day,name,A,B,C¶1," + strings.ReplaceAll(one, "¶", "¶1,") + "¶2," + strings.ReplaceAll(two, "¶", "¶2,"), pairs: twice, warns: "2 tables"},
		{name: "numbered nodes", text: numbers(",A,B,C¶" + one + "¶¶,A,B,C¶" + two), pairs: "1-2 2/2; 2-3 1/2", warns: "2 tables"},
		{name: "no labels", text: bare(one + "¶¶" + two), pairs: "1-2 2/2; 2-3 1/2", warns: "2 tables"},
		{name: "pages of one table", text: "plant,bee,fly,ant¶rose,1,0,0¶oak,0,1,0¶plant,bee,fly,ant¶ash,0,0,1¶elm,1,0,0", nodes: "rose,oak,ash,elm|bee,fly,ant"},
	})
}

func TestSurveyExports(t *testing.T) {
	const named = "Al>Bo 1/1; Bo>Al 1/1; Bo>Cy 1/1"
	const qualtrics = `StartDate,EndDate,ResponseId,Q1,Q2_1,Q2_2,Q2_3¶Start Date,End Date,Response ID,What is your name?,Who helps you? - Al,Who helps you? - Bo,Who helps you? - Cy¶`
	runSamples(t, []sample{
		{name: "questions below Q1 and Q2", text: "Q1,Q2¶What is your name?,Who are your friends?¶Al,Bo¶Bo,Al;Cy¶Cy,", options: directed, pairs: named},
		{name: "a question for each person", text: "Name,Do you know Al?,Do you know Bo?,Do you know Cy?¶Al,,Yes,No¶Bo,Yes,,Yes¶Cy,No,No,", options: directed, pairs: named},
		{name: "two answers in words", text: "Name,Talk [Al],Talk [Bo],Talk [Cy]¶Al,,Weekly,Never¶Bo,Weekly,,Weekly¶Cy,Never,Never,", options: directed, pairs: named},
		{name: "two lettered ends", text: "Animal A,Animal B,count,pen¶x,y,1,A¶x,z,1,B", pairs: "x-y 1/1; x-z 1/1"},
		{name: "Qualtrics", text: qualtrics + "2024-05-01,2024-05-01,R_1,Al,,Bo,¶2024-05-01,2024-05-01,R_2,Bo,Al,,Cy¶2024-05-02,2024-05-02,R_3,Cy,,,", options: directed, pairs: named},
		{name: "REDCap codes", text: "record_id,help___1,help___2,help___3,form_complete¶1,0,1,0,2¶2,1,0,1,2¶3,0,0,0,2", options: directed, pairs: "1>2 1/1; 2>1 1/1; 2>3 1/1"},
		{name: "REDCap names", text: "record_id,name,help___al,help___bo,help___cy¶1,Al,0,1,0¶2,Bo,1,0,1¶3,Cy,0,0,0", options: directed, pairs: named},
		{
			name: "REDCap labels", options: directed, pairs: named,
			text: "Record ID,Name,Help (choice=Al),Help (choice=Bo),Help (choice=Cy)¶1,Al,Unchecked,Checked,Unchecked¶2,Bo,Checked,Unchecked,Checked¶3,Cy,Unchecked,Unchecked,Unchecked",
		},
		{name: "a grid of tick boxes", text: "Name,Ties [Al],Ties [Bo],Ties [Cy]¶Al,,Friend,¶Bo,Friend,,Friend", options: directed, pairs: named, warns: `"Cy"`},
		{
			name: "two questions", options: directed, pairs: "Al>Bo Know:1/1 Like:0/1; Bo>Al Know:1/1 Like:1/1",
			text: "Name,Know [Al],Know [Bo],Like [Al],Like [Bo]¶Al,No,Yes,No,No¶Bo,Yes,No,Yes,No",
		},
		{name: "a scale", text: "Name,Meet [Al],Meet [Bo]¶Al,,Often¶Bo,Seldom,", fails: "line 2&--values categories"},
		{name: "a wave skipped", text: "wave,id,friend1,friend2¶1,a,b,¶1,b,a,¶2,a,b,", pairs: "a-b a=2/2 b=1/1", warns: `"b"&--effort all`, answered: "a-b a=2/2 b=1/1"},
		{name: "a wave skipped, and a non-respondent", text: "wave,ego,alter¶1,a,b¶1,b,c¶2,a,", options: Options{Direction: Directed, Respondents: WithRow, Effort: Asked}, pairs: "a>b 1/2; b>c 1/1", unlisted: "c>a ?"},
		{
			name: "a wave's file skipped", files: map[string]string{"may": "ego,alter¶a,b¶b,a", "june": "ego,alter¶a,b"},
			options: Options{Files: []string{"may", "june"}, Layers: AsTrials}, pairs: "a-b a=2/2 b=1/1", warns: "not asked",
		},
	})
}

func TestOneOffNominations(t *testing.T) {
	// Each names the next, and every third the one before too.
	arcs := func(separator, value string) string {
		return rows(24, func(i int) string {
			row := fmt.Sprint(i+1, separator, (i+1)%24+1, value)
			if i%3 == 1 {
				row += fmt.Sprint("¶", i+1, separator, i, value)
			}
			return row
		})
	}
	runSamples(t, []sample{
		{name: "a list", text: "from,to" + arcs(",", ""), unlisted: "1-5 1=0/1 5=0/1", warns: "as in a survey&--directed"},
		{name: "a list with ranks", text: "from,to,rank" + arcs(",", ",2"), warns: "added. Read it as a survey"},
		{name: "a network file", text: "dl n=24 format=edgelist1¶data:" + arcs(" ", " 3"), warns: "50% are returned. Read it as a survey"},
		{name: "events", text: "from,to¶1,2" + arcs(",", ""), warns: "added. Read it as a directed"},
		{name: "a food web", text: "from,to¶2,1" + rows(40, func(i int) string { return fmt.Sprint(i+1, ",", i+2) }), warns: "added. Read it as a directed"},
	})
}

func TestGroupsInOneCell(t *testing.T) {
	const pairs = "Al-Bo 2/2; Al-Cy 1/3; Bo-Cy 1/3"
	runSamples(t, []sample{
		{name: "names", text: "Lat,Long,ID¶1.5,2.5,Al Bo Cy¶1.6,2.4,Al Bo¶1.7,2.2,Cy", pairs: pairs},
		{name: "semicolons", text: "Date,IDs¶2024-05-01,Al;Bo;Cy¶2024-05-02,Al;Bo¶2024-05-03,Cy", pairs: pairs},
		{name: "codes in twos", text: "Date,Behav,ID¶2024-05-01,rest,A1 A2¶2024-05-02,feed,A1 B7", pairs: "A1-A2 1/2; A1-B7 1/2"},
		{name: "under the heading of the group", text: "Date,Depth,Group¶2024-05-01,20,8 11¶2024-05-02,30,8 13", pairs: "8-11 1/2; 8-13 1/2"},
		{name: "never alone", text: "Date,Depth,Individuals¶2024-05-01,20,Al Bo Cy¶2024-05-02,30,Al Bo", pairs: "Al-Bo 2/2; Al-Cy 1/2; Bo-Cy 1/2"},
		{name: "codes that never recur", text: "Date,Behav,ID¶2024-05-01,rest,A1 A2¶2024-05-02,feed,B1¶2024-05-03,feed,C1 C2 C3", nodes: "A1,A2,B1,C1,C2,C3"},
		{name: "whole names", text: "group,person¶1,Al Ng¶1,Bo Ng¶2,Al Ng", nodes: "Al Ng,Bo Ng"},
	})
}

func TestAttributesOfNodes(t *testing.T) {
	t.Chdir(t.TempDir())
	write(t, "ties.csv", "a,b\nAl,Bo\n")
	write(t, "web.csv", "plant,family,bee,fly,ant\nAbundance,,9,8,7\nrose,Rosaceae,3,0,1\noak,Fagaceae,0,2,0\n")
	write(t, "people.dl", "dl nr=3 nc=2\nrow labels: Al Bo Cy\ncolumn labels: sex age\ndata:\n0 12\n1 -99\n0 0\n")
	for want, options := range map[string]Options{
		`["Al" "Bo" "Cy"] [{"sex" ["0" "1" "0"]} {"age" ["12" "" "0"]}]`:                                                   {Files: []string{"ties.csv"}, Nodes: "people.dl", Missing: []string{"-99"}},
		`["rose" "oak" "bee" "fly" "ant"] [{"family" ["Rosaceae" "Fagaceae" "" "" ""]} {"Abundance" ["" "" "9" "8" "7"]}]`: {Files: []string{"web.csv"}},
	} {
		out, err := Read(t.Context(), options)
		if err != nil {
			t.Fatal(err)
		}
		if got := fmt.Sprintf("%q %q", out.Dataset.Nodes, out.Dataset.Attributes); got != want {
			t.Errorf("got %s, want %s", got, want)
		}
	}
}

func TestSecondsBesideACountAreEffort(t *testing.T) {
	runSamples(t, []sample{
		{name: "a row for each pair", text: "a,b,contacts,seconds¶x,y,2,30.5¶x,z,0,20¶y,z,9,4", pairs: "x-y 2~30.5; x-z 0~20; y-z 9~4", warns: "watched", answered: "x-y 2~30.5; x-z 0~20; y-z 9~4"},
	})
}

// Columns that describe a node, a day or a sighting are in most field sheets, and change nothing.
func TestOrdinaryColumnsRaiseNoQuestion(t *testing.T) {
	for seed := range uint64(40) {
		random := rand.New(rand.NewPCG(seed, 0))
		nodes, pick := 12+random.IntN(30), func(words ...string) string { return words[random.IntN(len(words))] }
		name := func(i int) string { return fmt.Sprintf([]string{"%d", "W%02d"}[seed%2], i+1) }
		about := func(i int) string { return fmt.Sprintf("%c,%d,%d", "fm"[i%2], 1+i%7, i%3/2) }
		pairs, groups := "date,time,site,rain,actor,recipient,sex,age,tagged,behaviour,minutes", "date,time,site,rain,flock,bird,sex,age,tagged,behaviour,minutes"
		for day := range 12 {
			rain := pick("0", "1")
			for scan := range 2 + random.IntN(4) {
				when := fmt.Sprintf("\n2024-05-%02d,%d:00,%s,%s,", day+1, 8+scan, pick("N", "S", "E"), rain)
				seen := random.Perm(nodes)[:2+random.IntN(5)]
				for k, i := range seen {
					rest := fmt.Sprintf(",%s,%s,%d", about(i), pick("rest", "feed", "move"), 1+random.IntN(9))
					pairs += when + name(i) + "," + name(seen[(k+1)%len(seen)]) + rest
					groups += when + fmt.Sprint(scan+1) + "," + name(i) + rest
				}
			}
		}
		for _, text := range []string{pairs, groups} {
			out, err := Read(t.Context(), Options{Text: text})
			if err != nil || len(out.Report.Warnings) > 0 || out.Report.Occasions != 12 {
				t.Fatalf("seed %d: %s\n%v %v", seed, out.Reading(), err, out.Report.Warnings)
			}
		}
	}
}

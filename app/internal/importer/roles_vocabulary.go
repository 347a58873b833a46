package importer

import (
	"path/filepath"
	"regexp"
	"slices"
	"strings"
	"unicode"
)

type wordSet map[string]bool

func (s wordSet) has(word string) bool { return s[word] }

func words(list string) wordSet {
	s := wordSet{}
	for word := range strings.FieldsSeq(list) {
		s[word] = true
	}
	return s
}

// The words by which columns and sheets are known.
var (
	sourceWords = words("source src from sender giver actor initiator origin caller donor focal winner aggressor groomer " +
		"predator consumer quelle von fuente origen origem")
	targetWords = words("target tgt trg dst dest destination to receiver recipient callee partner companion associate neighbour neighbor " +
		"nn nearestneighbour nearestneighbor contact loser groomee prey resource ziel nach cible destino")
	egoWords   = words("respondent ego nominator interviewee rater chooser yourname yourid")
	alterWords = words("alter friend nominee nomination nominated named choice chosen pick bestfriend advisor adviser confidant")
	// partnerWords head a column of nodes, whatever it holds.
	partnerWords = words("focal partner companion associate neighbour neighbor nn nearestneighbour nearestneighbor")
	// The two sides of a two-mode list.
	lowerWords = words("plant flower host lower tree fruit")
	upperWords = words("pollinator visitor insect parasite parasitoid higher herbivore frugivore disperser bee animal bird ant")

	groupWords  = words("group flock herd pod party school shoal sighting encounter event meeting gathering scan subgroup aggregation troop pack gruppe groupe grupo")
	memberWords = words("individual member animal bird dolphin whale fish person people participant attendee subject student pupil " +
		"child employee user ind indiv tag ring individuum individu individuo")
	idWords = words("id node name label code vertex key pid uid nodeid")

	countWords = words("count n freq frequency times seen timesseen observed timesobserved together sightings observations visits " +
		"interactions contacts encounters total anzahl")
	weightWords = words("weight value w strength score rating rank sign tie gewicht poids peso")
	trialWords  = words("trials ntrials tries attempts outof opportunities")
	// maybeTrialWords name the trials if another column is the count.
	maybeTrialWords = words("n total observations scans samples days sessions surveys possible")
	effortWords     = words("effort exposure hours")
	roleWords       = map[Role]wordSet{
		Mode:     words("mode layer method type relation relationship kind evidence channel network question level"),
		Category: words("category answer response valence sentiment"),
		Occasion: words("occasion trial day date wave session week month year period round survey sample replicate rep night census datum fecha jour"),
		Time:     words("time t timestamp datetime ts seconds start onset starttime when zeit"),
		Reporter: words("reporter reportedby informant observer perceiver coder"),
	}
	waveWords     = words("wave round occasion trial")
	noteWords     = words("note remark comment")
	durationWords = words("seconds secs minutes mins")
	// presenceWords head a column of yes and no that says whether its row was seen.
	presenceWords = words("present presence attended attendance detected sighted seen observed interaction interacted associated together occurred " +
		"anwesend gesehen présent presente")
	absenceWords = words("absent absence abwesend ausente")
	// measureWords head a quantity whose 0 is a value like any other.
	measureWords = words("distance dist height depth length duration latency temp temperature wind cloud angle lat lon x y")
	// Labels may start again in each place, period or class. A trait describes a node.
	placeWords = words("site location loc locality place plot feeder station area transect patch colony roost enclosure room " +
		"reef lake pond bay beach island zone tank pen cage ort standort lieu sitio")
	periodWords = words("season phase trip campaign term semester visit block saison")
	classWords  = words("class classroom klasse classe school village community cohort")
	traitWords  = words("sex gender female male age ageclass agesex stage rank status mass size grade race ethnicity religion caste role " +
		"mother father matriline family order tribe guild taxon")
	unknownWords = words("unk unkn unkwn unknown unid unident unidentified unmarked unringed unbanded untagged unnamed noid uid indet notidentified " +
		"unbekannt onbekend inconnu desconocido desconhecido " +
		"none nobody noone nopartner noneighbour noneighbor alone solitary other others nil xx xxx")
	respondedWords = words("responded respondent didsurv surveyed answered participated interviewed")
	rowNumberWords = words("row index no nr n x id unnamed obs line rowid rowname")
	totalWords     = words("total totals sum sums grandtotal summe gesamt rowsum colsum rowtotal columntotal subtotal totale totaal gesamtergebnis ergebnis")
	nothingWords   = words("0 none nothing no never neither neutral nobody noone")

	nodeSheetWords   = words("nodes node nodelist vertices attributes roster people individuals metadata meta actors")
	effortSheetWords = words("effort trials")
)

// wordPairs name two ends, whatever other columns are called.
var wordPairs = [][2]string{
	{"source", "target"}, {"from", "to"}, {"sender", "receiver"}, {"sender", "recipient"}, {"actor", "receiver"}, {"actor", "recipient"},
	{"predator", "prey"}, {"consumer", "resource"}, {"winner", "loser"},
}

// letterPairs name two ends only when both are there.
var letterPairs = [][2]string{{"i", "j"}, {"a", "b"}, {"u", "v"}, {"tail", "head"}, {"row", "col"}, {"row", "column"}, {"x", "y"}}

// tokens cuts a name into lower-case words and numbers: "FromNode_2" gives from, node and 2.
func tokens(name string) []string {
	var all []string
	var word []rune
	var previous rune
	for _, r := range clip(name, 200) + " " {
		plain := unicode.IsLetter(r) || unicode.IsDigit(r)
		if len(word) > 0 && (!plain || unicode.IsDigit(r) != unicode.IsDigit(previous) || unicode.IsLower(previous) && unicode.IsUpper(r)) {
			all, word = append(all, string(word)), nil
		}
		if previous = r; plain {
			word = append(word, unicode.ToLower(r))
		}
	}
	return all
}

// heading is a column's name, taken apart.
type heading struct {
	// word is the name without its number and without words such as "id", and
	// mark is that number or letter: "Friend_ID 2" gives friend and 2.
	word, mark string
	// whole is the name with only its letters and digits.
	whole string
	// last is its last word, which in "study day" or "field site" says what it holds.
	last string
	// question says that the name is a survey's question that asks for other people.
	question bool
}

var (
	fillerWords = words("id ids name node code species epithet sp of the no nr number num n your my")
	ordinals    = words("first second third fourth fifth sixth seventh eighth ninth tenth")
	endMarks    = words("a b c d e i j one two three")
)

func parseHeading(name string) heading {
	if i := strings.IndexAny(name, "(["); i > 0 { // a unit
		name = name[:i]
	}
	parts := tokens(name)
	h := heading{whole: strings.Join(parts, "")}
	if len(parts) >= 4 {
		has := func(list string) bool { return slices.ContainsFunc(parts, words(list).has) }
		if h.question = has("who whom friend friends colleagues classmates people") && has("you your") && !strings.HasSuffix(h.whole, "whoareyou"); h.question {
			h.word = "alter"
			return h
		} else if has("your") && has("name id") {
			h.word = "ego"
			return h
		}
	}
	if kept := slices.DeleteFunc(slices.Clone(parts), fillerWords.has); len(kept) > 0 && !isMark(kept[0]) {
		parts = kept
	}
	if n := len(parts); n > 1 && isMark(parts[n-1]) {
		h.mark, parts = parts[n-1], parts[:n-1]
	} else if n > 1 && ordinals[parts[0]] {
		h.mark, parts = parts[0], parts[1:]
	}
	if len(parts) == 2 && parts[0] == "focal" && memberWords[parts[1]] {
		parts = parts[:1]
	}
	if h.word = strings.Join(parts, ""); len(parts) > 0 {
		h.last = parts[len(parts)-1]
	}
	return h
}

func isMark(token string) bool { return endMarks.has(token) || unicode.IsDigit(rune(token[0])) }

// in reports whether the heading is one of the words, in the singular or the
// plural, or one of them run together with "id" or "name".
func (h heading) in(s wordSet) bool {
	for _, ending := range []string{"", "s", "id", "name", "nodeid", "node", "species"} {
		if word, ok := strings.CutSuffix(h.word, ending); ok && s[word] && (ending == "" || len(word) > 1) {
			return true
		}
	}
	return false
}

// is reports whether the heading is one of the words, and not its plural: a "day"
// is an occasion, and "days" a number of them.
func (h heading) is(s wordSet) bool { return s[h.word] || h.in(s) && !strings.HasSuffix(h.word, "s") }

// known reports whether the heading is one that columns usually have.
func (h heading) known() bool {
	for _, s := range roleWords {
		if h.in(s) {
			return true
		}
	}
	return slices.ContainsFunc([]wordSet{
		sourceWords, targetWords, egoWords, alterWords, lowerWords, upperWords, groupWords, memberWords,
		idWords, countWords, weightWords, trialWords, effortWords, respondedWords,
	}, h.in)
}

// describes reports whether the heading is that of a fact about a node or its setting.
func (h heading) describes() bool {
	return h.in(traitWords) || h.in(placeWords) || h.in(periodWords) || h.in(classWords) || h.in(groupFacts)
}

// isTotal reports whether a cell labels a total, or a subtotal such as "Salix total".
func isTotal(cell string) bool {
	if len(cell) < 3 || !strings.ContainsAny(cell, "TtSs") || !totalHint.MatchString(cell) {
		return false
	}
	parts := tokens(cell)
	names := func(word string) bool { return totalWords[word] && word != "sum" }
	return totalWords[strings.Join(parts, "")] || names(parts[0]) || names(parts[len(parts)-1])
}

var totalHint = regexp.MustCompile(`(?i)total|sum|gesamt|ergebnis`)

// describesMargin reports whether the label of a row or a column is that of a summary or
// of sampling effort, such as Web of Life's "Num. of hosts sampled" and "Abundance".
func describesMargin(label string) bool {
	parts := tokens(label)
	return isTotal(label) || slices.ContainsFunc(parts, marginWords.has) ||
		len(parts) > 1 && numberWords[parts[0]] && (parts[1] == "of" || strings.HasSuffix(parts[1], "s") && parseHeading(parts[1]).known())
}

var (
	marginWords = words("abundance abundances effort hours minutes size sampled sampling frequency frequencies occurrences analysed analyzed examined richness mean average percent")
	numberWords = words("num number numbers no nr n")
)

// isTaxonFamily reports whether a name ends as those of the families of plants and animals do.
func isTaxonFamily(name string) bool {
	return strings.HasSuffix(name, "aceae") || strings.HasSuffix(name, "idae")
}

// denies reports whether an answer is a no in words, such as "never" or "not seen".
func denies(answer string) bool {
	parts := tokens(answer)
	return len(parts) > 0 && (len(parts) == 1 && nothingWords[parts[0]] || parts[0] == "no" || slices.ContainsFunc(parts, negations.has))
}

var negations = words("not don didn nicht pas")

// isProse reports whether a cell reads like a title or a remark, rather than a name.
func isProse(cell string) bool {
	return strings.Count(cell, " ") >= 4 || strings.Contains(cell, ": ") || strings.Contains(cell, " = ") || strings.HasSuffix(cell, ":") ||
		strings.Contains(cell, " ") && (strings.ContainsAny(cell[:1], "*(©") || slices.ContainsFunc(tokens(cell), remarkWords.has))
}

var remarkWords = words("exported generated created printed downloaded report rows records end page copyright note notes data table by")

func isReadme(name string) bool {
	return slices.ContainsFunc(tokens(stem(name)), words("readme read license licence codebook notes legend about citation info").has) ||
		words(".md .json .r .rmd .py .do .html .bib .log")[strings.ToLower(filepath.Ext(name))]
}

func isDataFile(name string) bool {
	return slices.Contains(Extensions, strings.ToLower(filepath.Ext(name)))
}

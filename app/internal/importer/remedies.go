package importer

import (
	"slices"
	"strconv"
	"strings"

	"edgewise/app/internal/importer/value"
)

// The remedies that several problems share.
var (
	asDirected   = Remedy{"Read it as a directed network", "--directed", func(o *Options) { o.Direction = Directed }}
	asUndirected = Remedy{"Add the two orders of each pair", "--undirected", func(o *Options) { o.Direction = Undirected }}
	asReports    = Remedy{"Read it as each end's report on one tie", "--reports", func(o *Options) { o.Direction = Reports }}
	asPresence   = Remedy{"Count any value above 0 as seen once", "--values presence", func(o *Options) { o.Values = Presence }}
	asCounts     = Remedy{"Read the values as counts", "--values counts", func(o *Options) { o.Values = Counts }}
	asSigns      = Remedy{"Read the values as negative and positive ties", "--values signs", func(o *Options) { o.Values = Signs }}
	asCategories = Remedy{"Read the values as categories", "--values categories", func(o *Options) { o.Values = Categories }}
	asEffort     = Remedy{"Let counts exceed the trials, as effort", "--unbounded", func(o *Options) { o.Unbounded = true }}
	keepLargest  = Remedy{"Keep each pair's largest count", "--repeats largest", func(o *Options) { o.Repeats = Largest }}
	poolRepeats  = Remedy{"Add up the trials too", "--repeats pool", func(o *Options) { o.Repeats = Pool }}
	addRepeats   = Remedy{"Add the counts", "--repeats add", func(o *Options) { o.Repeats = Add }}
	blankAsZero  = Remedy{"Read it as not seen", "--blank zero", func(o *Options) { o.Blank = BlankZero }}
	noHeader     = Remedy{"Read that row as data", "--header none", func(o *Options) { o.Header = NoHeader }}

	stateTrials    = Remedy{Text: "Say how often each pair was measured", Flag: "--trials N"}
	nameColumns    = Remedy{Text: "Choose the columns of the two nodes", Flag: "--source, --target"}
	nameGroup      = Remedy{Text: "Choose the columns that tell groups apart", Flag: "--group"}
	nameSeparator  = Remedy{Text: "Choose the separator", Flag: "--separator"}
	nameEncoding   = Remedy{Text: "Choose the encoding", Flag: "--encoding"}
	nameHeader     = Remedy{Text: "Choose the header row", Flag: "--header"}
	nameSheet      = Remedy{Text: "Choose the sheets", Flag: "--sheet"}
	nameWindow     = Remedy{Text: "Choose the window", Flag: "--window"}
	nameNodeColumn = Remedy{Text: "Choose the node list's column of ids", Flag: "--node-column"}
	correctIt      = Remedy{Text: "Correct the file"}
)

func asShape(shape Shape) Remedy {
	text := map[Shape]string{
		List: "a list of pairs", Matrix: "a square matrix", TwoMode: "two kinds of node",
		Nominations: "nominations", Sightings: "group sightings",
	}[shape]
	return Remedy{"Read it as " + text, "--shape " + string(shape), func(o *Options) { o.Shape = shape }}
}

func asMissing(code string) Remedy {
	return Remedy{"Read " + quote(code) + " as missing", "--missing " + quote(code), func(o *Options) {
		o.Missing = append(slices.Clone(o.Missing), code)
	}}
}

func withEffort(text string, rule Effort) Remedy {
	return Remedy{text, "--effort " + string(rule), func(o *Options) { o.Effort = rule }}
}

func withSpelling(text string, rule Spelling) Remedy {
	return Remedy{text, "--spelling " + string(rule), func(o *Options) { o.Spelling = rule }}
}

func exclude(text string, names ...string) Remedy {
	return Remedy{text, flags("exclude", names...), func(o *Options) { o.Exclude = slices.Concat(o.Exclude, names) }}
}

func keep(names ...string) Remedy {
	return Remedy{"Read that as a node", flags("keep", names...), func(o *Options) { o.Keep = slices.Concat(o.Keep, names) }}
}

// assign is the remedy of giving some columns a role.
func (l *layout) assign(text string, role Role, columns ...*column) Remedy {
	var names []string
	for _, c := range columns {
		names = append(names, l.reference(c))
	}
	at := positions(columns)
	return Remedy{text, flags(role.Flag(), names...), func(o *Options) {
		o.Columns = slices.Concat(o.Columns, make([]Role, max(0, slices.Max(at)+1-len(o.Columns))))
		for _, i := range at {
			o.Columns[i] = role
		}
	}}
}

// reference returns a column's name, or its number if the name would not find it.
func (l *layout) reference(c *column) string {
	if found, _ := l.column(c.name); found != c || c.name == "" || len(c.name) > 40 || c.name == None || value.IsNumber(c.name) {
		return strconv.Itoa(c.index + 1)
	}
	return c.name
}

// flags writes a flag once for each value, as it would be typed.
func flags(name string, values ...string) string {
	var all []string
	for _, v := range values {
		if strings.ContainsFunc(v, func(r rune) bool { return r < '0' || r > 'z' || strings.ContainsRune(";<>?[\\]^`", r) }) {
			v = strconv.Quote(v)
		}
		all = append(all, "--"+name, v)
	}
	return strings.Join(all, " ")
}

package importer

import "slices"

// The remedies that several problems share.
var (
	asDirected   = Remedy{"Read it as a directed network", "--directed", func(o *Options) { o.Direction = Directed }}
	asReports    = Remedy{"Read it as each end's report on one tie", "--reports", func(o *Options) { o.Direction = Reports }}
	asPresence   = Remedy{"Count any value above 0 as seen once", "--values presence", func(o *Options) { o.Values = Presence }}
	asCounts     = Remedy{"Read the values as counts", "--values counts", func(o *Options) { o.Values = Counts }}
	asSigns      = Remedy{"Read the values as negative and positive ties", "--values signs", func(o *Options) { o.Values = Signs }}
	asCategories = Remedy{"Read the values as categories", "--values categories", func(o *Options) { o.Values = Categories }}
	asEffort     = Remedy{"Let counts exceed the trials, as effort", "--unbounded", func(o *Options) { o.Unbounded = true }}
	keepLargest  = Remedy{"Keep each pair's largest count", "--repeats largest", func(o *Options) { o.Repeats = Largest }}
	poolRepeats  = Remedy{"Add up the trials too", "--repeats pool", func(o *Options) { o.Repeats = Pool }}
	addRepeats   = Remedy{"Add the counts", "--repeats add", func(o *Options) { o.Repeats = Add }}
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

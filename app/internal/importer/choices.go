package importer

// Choice is a value of an option, with the words to show for it.
type Choice[T ~string] struct {
	Value T
	Title string
}

// The choices for each option, in the order in which to offer them.
var (
	Shapes = []Choice[Shape]{
		{List, "List of pairs"},
		{Matrix, "Square matrix"},
		{TwoMode, "Two kinds of node, such as plants × pollinators"},
		{Nominations, "Survey nominations"},
		{Sightings, "Group sightings"},
	}
	Roles = []Choice[Role]{
		{Ignore, "Not used"},
		{Source, "Source"},
		{Target, "Target"},
		{Count, "Count or value"},
		{Trials, "Trials"},
		{Mode, "Mode (method or question)"},
		{Category, "Category"},
		{Occasion, "Occasion"},
		{Time, "Time"},
		{Reporter, "Who reported"},
		{Group, "Group"},
		{Member, "Group member"},
		{Label, "Row labels"},
		{Cells, "Matrix cells"},
		{Kind, "Direction"},
		{Attribute, "About the row's node"},
		{Prefix, "First part of the next name"},
		{Within, "Ids start again in each"},
	}
	Spellings = []Choice[Spelling]{
		{Exact, "Different nodes"},
		{Loose, "One node"},
	}
	Directions = []Choice[Direction]{
		{Undirected, "Undirected"},
		{Directed, "Directed"},
		{Reports, "Each end reports on one tie"},
	}
	ValueReadings = []Choice[Values]{
		{Counts, "Counts"},
		{Presence, "Seen or not seen"},
		{Categories, "Categories"},
		{Signs, "Negative or positive"},
	}
	Blanks = []Choice[Blank]{
		{BlankZero, "Not seen"},
		{BlankMissing, "Not measured"},
	}
	RepeatRules = []Choice[Repeats]{
		{Add, "Add the counts"},
		{Pool, "Add the counts and the trials"},
		{Largest, "Keep the largest count"},
	}
	LayerMeanings = []Choice[Layers]{
		{AsTrials, "Repeated trials"},
		{AsModes, "Modes: methods with their own error rates"},
		{AsCategories, "Categories of answer"},
		{AsOne, "Parts of one table"},
	}
	EffortRules = []Choice[Effort]{
		{AllOccasions, "All occasions"},
		{EitherSeen, "Occasions when at least one was seen"},
		{BothPresent, "Occasions when both were present"},
		{ModeInUse, "Occasions when the mode has a record"},
		{Asked, "Occasions when the respondent has a row"},
	}
	RespondentRules = []Choice[Respondents]{
		{Everyone, "Everyone"},
		{WithRow, "Those who have a row"},
		{Marked, "As marked in the node list"},
	}
	Separators = []Choice[string]{
		{",", "Comma"}, {";", "Semicolon"}, {"\t", "Tab"}, {" ", "Spaces"},
		{"|", "Vertical bar"}, {"-", "Hyphen"}, {":", "Colon"}, {None, "None"},
	}
	Diagonals  = []Choice[string]{{"present", "Includes the diagonal"}, {"absent", "Leaves the diagonal out"}}
	Decimals   = []Choice[string]{{".", "Point (1,200.5)"}, {",", "Comma (1.200,5)"}}
	DateOrders = []Choice[string]{{"dmy", "Day first"}, {"mdy", "Month first"}}
	Encodings  = []Choice[string]{
		{"utf-8", "Unicode (UTF-8)"},
		{"utf-16le", "Unicode (UTF-16)"},
		{"utf-16be", "Unicode (UTF-16, big-endian)"},
		{"windows-1252", "Western (Windows)"},
		{"macintosh", "Western (Mac)"},
		{"ibm850", "Western (DOS)"},
		{"windows-1250", "Central European"},
		{"windows-1251", "Cyrillic"},
		{"windows-1253", "Greek"},
		{"windows-1254", "Turkish"},
		{"windows-1255", "Hebrew"},
		{"windows-1256", "Arabic"},
		{"windows-1257", "Baltic"},
		{"shift_jis", "Japanese"},
		{"gb18030", "Chinese (simplified)"},
		{"big5", "Chinese (traditional)"},
		{"euc-kr", "Korean"},
	}
)

// Extensions lists the usual endings of the files that can be read, for a file
// picker. Formats are told by their contents, so any other ending works too.
var Extensions = []string{
	".csv", ".tsv", ".tab", ".txt", ".dat", ".edges", ".xlsx", ".xlsm", ".gz", ".zip",
	".dl", ".net", ".paj", ".graphml", ".gexf", ".gml", ".xml",
}

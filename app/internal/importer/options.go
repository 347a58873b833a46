package importer

import "edgewise/app/internal/dataset"

// Options say what to read and how. A field left at its zero value is guessed,
// and [Outcome.Options] has the guesses filled in. Keep the user's own choices
// apart from those, so that changing one choice lets the others be guessed anew.
type Options struct {
	// Files are the paths to read. Several files are several [Layers].
	Files []string `json:"files,omitempty"`
	// Text is pasted text, which is read when there are no Files.
	Text string `json:"text,omitempty"`
	// Kept holds files that are read in place of those on the disk. It may be nil.
	Kept *Originals `json:"-"`
	// Sheets picks sheets, members of an archive or levels of a network file, by
	// name or 1-based number, from [Preview.Sheets].
	Sheets []string `json:"sheets,omitempty"`

	// Encoding is one of [Encodings], or any other name that browsers know.
	Encoding string `json:"encoding,omitempty"`
	// Separator is one character, "tab", "space" or [None]. A space stands for any run of blanks.
	Separator string `json:"separator,omitempty"`
	// Header is the 1-based line or row that names the columns, or [NoHeader].
	Header int `json:"header,omitempty"`
	// Decimal is "." or ",". It settles only numbers such as 1,200 and 1.200.
	Decimal string `json:"decimal,omitempty"`
	// Dates is "dmy" or "mdy". It settles only dates such as 01/02/2024.
	Dates string `json:"dates,omitempty"`

	Shape Shape `json:"shape,omitempty"`
	// Columns gives the role of each column by position; "" is guessed.
	Columns []Role `json:"columns,omitempty"`
	// Named gives roles to columns by name or 1-based number.
	Named map[Role][]string `json:"named,omitempty"`
	// Transpose exchanges the rows and the columns of a table of cells.
	Transpose bool `json:"transpose,omitempty"`
	// Diagonal is "present" or "absent". It settles only a triangle without labels.
	Diagonal string `json:"diagonal,omitempty"`
	// Missing lists codes, such as -99, that stand for no name or no value.
	Missing []string `json:"missing,omitempty"`
	// Split is the text between several names in one cell, or [None].
	Split string `json:"split,omitempty"`
	// FillDown names the columns whose empty cells repeat the value above, or is [None].
	FillDown []string `json:"fill_down,omitempty"`
	// Exclude lists names that are no nodes, which is short for a first edit. Keep names that are, however they look.
	Exclude  []string `json:"exclude,omitempty"`
	Keep     []string `json:"keep,omitempty"`
	Spelling Spelling `json:"spelling,omitempty"`

	Direction Direction `json:"direction,omitempty"`
	Values    Values    `json:"values,omitempty"`
	Blank     Blank     `json:"blank,omitempty"`
	Repeats   Repeats   `json:"repeats,omitempty"`
	Layers    Layers    `json:"layers,omitempty"`
	// SelfPairs has each node's pair with itself measured. UndirectedModes names the modes of a directed network that see no direction.
	SelfPairs       bool     `json:"self_pairs,omitempty"`
	UndirectedModes []string `json:"undirected_modes,omitempty"`
	// Negative names the sheets or levels that hold negative ties. The others
	// then hold positive ones.
	Negative []string `json:"negative,omitempty"`

	// Trials is how often a pair was measured where the file does not say; 0 is
	// "not measured". It stays nil when not stated: [Report.Trials] has what was found.
	Trials *float64 `json:"trials,omitempty"`
	// Unbounded says that trials are effort, such as hours, which counts may exceed.
	Unbounded bool `json:"unbounded,omitempty"`
	// Window cuts times into occasions: "20s", "15m", "24h", "7d", "2w".
	Window string `json:"window,omitempty"`
	Effort Effort `json:"effort,omitempty"`
	// EffortMatrix is the file, or the sheet, with the trials of each pair.
	EffortMatrix string `json:"effort_matrix,omitempty"`
	// Attendance is the file, or the sheet, that says who was present on each occasion.
	Attendance string `json:"attendance,omitempty"`
	// ModeNames is the file, or the sheet, that gives a name to each mode's code.
	ModeNames string `json:"mode_names,omitempty"`
	// Pairs are the files, sheets or results folders with values for pairs, such as kinship.
	Pairs []string `json:"pairs,omitempty"`

	// Nodes is the file, or the sheet, with the node list, or [None].
	Nodes string `json:"nodes,omitempty"`
	// NodeHeader is to the node list what Header is to the data.
	NodeHeader int `json:"node_header,omitempty"`
	// NodeColumn is the node list's column of ids, by name or 1-based number.
	NodeColumn string `json:"node_column,omitempty"`
	// AttributeNames name the node list's other columns, in order, as where it has no header.
	AttributeNames []string `json:"attribute_names,omitempty"`
	// Responded is the node list's column that marks who answered, or [None].
	Responded   string      `json:"responded,omitempty"`
	Respondents Respondents `json:"respondents,omitempty"`

	// Edits change the study, in this order, while it is read.
	Edits []dataset.Edit `json:"edits,omitempty"`
}

const (
	// NoHeader says that no row names the columns.
	NoHeader = -1
	// None turns off an option that would otherwise be guessed.
	None = "none"
)

// Shape is the kind of table.
type Shape string

// The shapes.
const (
	List        Shape = "list"
	Matrix      Shape = "matrix"
	TwoMode     Shape = "two-mode"
	Nominations Shape = "nominations"
	Sightings   Shape = "sightings"
)

// Role is what a column holds.
type Role string

// The roles.
const (
	Ignore   Role = "ignore"
	Source   Role = "source"
	Target   Role = "target"
	Count    Role = "count"
	Trials   Role = "trials"
	Mode     Role = "mode"
	Category Role = "category"
	Occasion Role = "occasion"
	Time     Role = "time"
	Reporter Role = "reporter"
	Group    Role = "group"
	Member   Role = "member"
	Label    Role = "label"
	Cells    Role = "cells"
	// Kind says of each row whether it is directed.
	Kind Role = "direction"
	// Attribute describes the row's node, in a matrix or a survey's wide form.
	Attribute Role = "attribute"
	// Prefix holds the first part of the names in the next column, such as the genus.
	Prefix Role = "prefix"
	// Within holds the class or the site in which the ids start again.
	Within Role = "within"
)

// Spelling says whether ids that look alike are one node.
type Spelling string

// The rules for spelling.
const (
	Exact Spelling = "exact"
	Loose Spelling = "loose"
)

// Direction says what the order of a pair's two nodes means.
type Direction string

// The directions.
const (
	Undirected Direction = "undirected"
	Directed   Direction = "directed"
	Reports    Direction = "reports"
)

// Values says how the numbers in a table are read.
type Values string

// The readings of values.
const (
	Counts     Values = "counts"
	Presence   Values = "presence"
	Categories Values = "categories"
	Signs      Values = "signs"
)

// Blank says what an empty cell among the values means.
type Blank string

// The meanings of an empty cell.
const (
	BlankZero    Blank = "zero"
	BlankMissing Blank = "missing"
)

// Repeats says what to do with several rows about one pair.
type Repeats string

// The ways to join rows.
const (
	Add     Repeats = "add"
	Pool    Repeats = "pool"
	Largest Repeats = "largest"
)

// Layers says what several files, sheets or levels are to each other.
type Layers string

// The meanings of layers.
const (
	AsTrials     Layers = "trials"
	AsModes      Layers = "modes"
	AsCategories Layers = "categories"
	AsOne        Layers = "one"
)

// Effort says which occasions count as a pair's trials.
type Effort string

// The rules for effort.
const (
	AllOccasions Effort = "all"
	EitherSeen   Effort = "either"
	BothPresent  Effort = "both"
	ModeInUse    Effort = "mode"
	Asked        Effort = "asked"
)

// Respondents says who answered a survey.
type Respondents string

// The rules for who answered.
const (
	Everyone Respondents = "all"
	WithRow  Respondents = "with-row"
	Marked   Respondents = "marked"
)

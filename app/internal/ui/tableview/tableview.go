// Package tableview shows the ties and the nodes as tables that sort, filter
// and copy, and that share their selection with the pictures.
package tableview

import (
	"context"
	"fmt"
	"slices"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/container"
	"fyne.io/fyne/v2/theme"

	"edgewise/app/internal/prose"
	"edgewise/app/internal/ui/editview"
	"edgewise/app/internal/ui/grid"
	"edgewise/app/internal/ui/kit"
	"edgewise/app/internal/wording"
	"edgewise/app/internal/workspace"
	"edgewise/app/internal/workspace/table"
	"edgewise/app/internal/workspace/task"
)

// mostCopied is as many rows as a spreadsheet takes below a header.
const mostCopied = 1<<20 - 1

// View is one table.
type View struct {
	content *fyne.Container
	work    *workspace.Workspace
	subject subject

	// table and query are what was asked for; shown and rows are what has arrived.
	table, shown *table.Table
	query        table.Query
	rows         []int32
	sorting      *task.Slot
	// study names the data of the table, and resume is the row to select once they have been edited from it, or -1.
	study  string
	resume int

	grid            *grid.Grid
	filter          *kit.Entry
	subset          *kit.Select[int]
	count           *kit.Text
	subsetBox, none fyne.CanvasObject
	plot            *kit.Button
}

// subject is what differs between the two tables.
type subject struct {
	// noun is the word for one row.
	noun, hint string
	// subsetWidth suits the names of its subsets.
	subsetWidth float32
	make        func() *table.Table
	// selection and row convert between the table's rows and what they stand for.
	selection func(row int) workspace.Selection
	row       func(workspace.Selection) (int, bool)
	plot      func(kind, parameter string)
}

// Ties returns the table of pairs. It needs a result.
func Ties(work *workspace.Workspace) *View {
	return newView(work, subject{
		noun: "pair", hint: "Filter by name", subsetWidth: 290,
		make: func() *table.Table { return table.Ties(work.Data(), work.Result()) },
		selection: func(row int) workspace.Selection {
			return workspace.Pair(int(work.Result().Ties.Source[row]), int(work.Result().Ties.Target[row]))
		},
		row: func(s workspace.Selection) (int, bool) {
			if s.Nodes != 2 || work.Result() == nil {
				return 0, false
			}
			return workspace.TieRow(&work.Result().Ties, s.A, s.B)
		},
	})
}

// Nodes returns the table of nodes. plot is to offer the ranked figure of a node value, or of the usual one.
func Nodes(work *workspace.Workspace, plot func(kind, parameter string)) *View {
	v := newView(work, subject{
		plot: plot, noun: "node", hint: "Filter by name or attribute", subsetWidth: 170, selection: workspace.Node,
		make: func() *table.Table { return table.Nodes(work.Data(), work.Result()) },
		row:  func(s workspace.Selection) (int, bool) { return s.A, s.Nodes == 1 },
	})
	v.grid.OnKey, v.grid.OnMenu = v.editByKey, v.editByMenu
	return v
}

// selectedNodes returns the editor and the nodes of the selected rows, unless those are of data that have since changed.
func (v *View) selectedNodes() (e editview.Editor, nodes []int) {
	if from, to := v.grid.Selection(); v.shown == v.table {
		for _, node := range v.rows[from:to] {
			nodes = append(nodes, int(node))
		}
		v.resume = from
	}
	return editview.Editor{Canvas: kit.CanvasOf(v.grid), Work: v.work}, nodes
}

func (v *View) editByKey(key *fyne.KeyEvent) {
	switch key.Name {
	case fyne.KeyF2, fyne.KeyDelete, fyne.KeyBackspace:
		if e, nodes := v.selectedNodes(); nodes != nil && key.Name == fyne.KeyF2 {
			e.Rename(nodes)
		} else if nodes != nil {
			e.LeaveOut(nodes)
		}
	default:
		kit.PassEscape(v.grid, key)
	}
}

func (v *View) editByMenu(row, column int, at fyne.Position) {
	e, nodes := v.selectedNodes()
	if row < 0 {
		nodes = nil
	}
	attributes := len(v.work.Data().Attributes)
	attribute := column - (len(v.table.Columns) - attributes) // They are the last columns.
	if actions := e.NodeActions(nodes, min(max(attribute, 0), attributes-1)); len(actions) > 0 && v.shown == v.table {
		e.Menu(at, actions...)
	}
}

func newView(work *workspace.Workspace, s subject) *View {
	v := &View{work: work, subject: s, resume: -1, sorting: work.Tasks.Slot(), count: kit.Note("").Limit(1)}
	v.count.Align = fyne.TextAlignTrailing
	v.grid = grid.New(v.cell)
	v.grid.OnHeader, v.grid.OnCopy = v.sortBy, func() { v.copy(v.grid.Selection()) }
	v.grid.OnSelect = func(row int) {
		if v.shown == v.table {
			work.Select(s.selection(int(v.rows[row])))
		}
	}
	v.filter = kit.NewEntry("", s.hint, func(text string) { v.query.Filter = text; v.ask() })
	v.filter.OnSubmitted = func(string) { kit.Focus(v.grid) }
	v.subset = kit.NewSelect(func(i int) { v.query.Subset = i; v.ask() })
	v.subsetBox = kit.Wide(s.subsetWidth, v.subset)
	v.none = kit.Empty("No "+s.noun+" matches", "Change the filter above to see more.")
	v.none.Hide()
	v.plot = kit.NewButton("Figure…", nil, func() { s.plot("ranked", v.table.Columns[v.query.Sort].Ranked) }).Quiet()
	bar := kit.Wrap(s.subsetWidth+144, kit.Row(nil, v.filter, v.subsetBox), container.NewHBox(kit.Wide(176, v.count), v.plot, kit.NewButton("Copy", theme.ContentCopyIcon(), v.Copy).Quiet()))
	v.content = kit.Frame(kit.Inset(10, 6, bar), nil, nil, nil, container.NewStack(v.grid, v.none))
	return v
}

// Content returns the view's widgets.
func (v *View) Content() fyne.CanvasObject { return v.content }

// Find puts the keyboard on the filter.
func (v *View) Find() { kit.Focus(v.filter) }

// Update shows what has changed.
func (v *View) Update(c workspace.Change) {
	if c.Has(workspace.Result) {
		v.renew(c.Has(workspace.Data) && v.study != v.work.Data().Name)
	} else if c.Has(workspace.Selected) {
		v.follow()
	}
}

// renew makes the table anew. For the same study it keeps the filter and, if the
// column is still there, the order.
func (v *View) renew(otherData bool) {
	old, asked := v.table, v.query
	v.table, v.study = v.subject.make(), v.work.Data().Name
	if v.query = v.table.Default; old != nil && !otherData {
		v.query.Filter, v.query.Subset = asked.Filter, min(asked.Subset, len(v.table.Subsets)-1)
		if i := slices.IndexFunc(v.table.Columns, func(c table.Column) bool { return c.Title == old.Columns[asked.Sort].Title }); i >= 0 {
			v.query.Sort, v.query.Descending = i, asked.Descending
		}
	}
	var subsets []kit.Choice[int]
	for i, s := range v.table.Subsets {
		subsets = append(subsets, kit.Choice[int]{Value: i, Label: s.Title})
	}
	v.subset.Offer(v.query.Subset, subsets...)
	kit.SetVisible(v.plot, slices.ContainsFunc(v.table.Columns, func(c table.Column) bool { return c.Ranked != "" }))
	kit.SetVisible(v.subsetBox, len(subsets) > 1)
	v.content.Refresh()
	v.filter.Display(v.query.Filter)
	v.ask()
}

func (v *View) sortBy(column int, _ fyne.Position) {
	if v.shown != v.table {
		return
	}
	descending := v.table.Columns[column].Number != nil
	if column == v.query.Sort {
		descending = !v.query.Descending
	}
	v.query.Sort, v.query.Descending = column, descending
	v.ask()
}

func (v *View) ask() {
	t, q := v.table, v.query
	v.count.SetText("Sorting…")
	task.Replace(v.sorting, func(ctx context.Context) ([]int32, error) { return t.Rows(ctx, q) }, func(rows []int32, err error) {
		if err != nil {
			v.work.OnError("The table could not be made", err)
			return
		}
		v.shown, v.rows = t, rows
		v.grid.Set(v.columns(), len(rows))
		count := prose.Of(t.Len, v.subject.noun)
		if len(rows) < t.Len {
			count = fmt.Sprintf("%s of %s", wording.Number(float64(len(rows))), count)
		}
		v.count.SetText(count)
		kit.SetVisible(v.none, len(rows) == 0)
		if row := min(v.resume, len(rows)-1); row >= 0 && t == v.table && v.work.Selection().Nodes == 0 {
			v.work.Select(v.subject.selection(int(rows[row])))
		}
		v.resume = -1
		v.follow()
	})
}

func (v *View) columns() []grid.Column {
	columns := make([]grid.Column, len(v.shown.Columns))
	for i, c := range v.shown.Columns {
		var sample []string
		for row := 0; row < v.shown.Len; row += 1 + v.shown.Len/40 {
			sample = append(sample, c.Text(row))
		}
		columns[i] = grid.Column{Title: c.Title, Width: grid.WidthFor(c.Title, sample...), Grow: 80, Number: c.Number != nil}
	}
	columns[v.query.Sort].Order = map[bool]int{false: 1, true: -1}[v.query.Descending]
	return columns
}

func (v *View) cell(row, column int) grid.Cell {
	c, i := v.shown.Columns[column], int(v.rows[row])
	cell := grid.Cell{Text: c.Text(i)}
	if c.Share {
		cell.Bar = c.Number(i)
	}
	return cell
}

// follow moves the table's selection to the workspace's.
func (v *View) follow() {
	if v.shown != v.table {
		return
	}
	row, ok := v.subject.row(v.work.Selection())
	if at := v.grid.Row(); !ok {
		v.grid.Select(-1)
	} else if at < 0 || int(v.rows[at]) != row {
		v.grid.Select(slices.Index(v.rows, int32(row)))
	}
}

// Copy puts the selected rows on the clipboard if there are several, and else
// all that pass the filter.
func (v *View) Copy() {
	if from, to := v.grid.Selection(); to-from > 1 {
		v.copy(from, to)
	} else {
		v.copy(0, 0)
	}
}

func (v *View) copy(from, to int) {
	t, rows := v.shown, v.rows
	if from < to {
		rows = rows[from:to]
	}
	switch {
	case t == nil:
	case len(rows) > mostCopied:
		v.work.Say("That is more rows than a spreadsheet takes. Filter the table, or export it.")
	default:
		task.Go(v.work.Tasks, func() (string, error) { return t.Copy(rows), nil }, func(text string, err error) {
			if err != nil {
				v.work.OnError("The rows could not be copied", err)
				return
			}
			fyne.CurrentApp().Clipboard().SetContent(text)
			v.work.Say("Copied " + prose.Of(len(rows), v.subject.noun) + ", ready to paste into a spreadsheet.")
		})
	}
}

package table

import (
	"go/ast"
	"go/parser"
	"go/token"
	"math"
	"regexp"
	"slices"
	"strconv"
	"strings"

	"github.com/xuri/excelize/v2"
)

// maxChain is how deep the terms of a formula, and of those that it refers to, may lie. It also ends a circle of references.
const maxChain = 2000

// place is a cell's row and column, from 1.
type place struct{ row, column int }

// formula is one that was stored without its value. Programs that cannot calculate
// store nothing, or store 0 for all formulas and ask for a calculation on opening.
type formula struct {
	place
	text   string
	format numberFormat
	// placeholder says that it has a value, which may only fill the gap.
	placeholder bool
}

// plainFormula matches arithmetic on numbers and on cells of the same sheet, with SUM. No other formula is
// calculated, since a value that differed from a spreadsheet's would be worse than none.
var plainFormula = regexp.MustCompile(`^(SUM\(|\$?[A-Z]{1,3}\$?\d+(:\$?[A-Z]{1,3}\$?\d+)?|[\d.]+|[-+*/(), ])+$`)

// calculate gives the formulas their values, or names the first that it cannot.
func (s *worksheet) calculate() error {
	if !s.stale || s.calculated {
		s.formulas = slices.DeleteFunc(s.formulas, func(f formula) bool { return f.placeholder })
	}
	s.pending = map[place]formula{}
	for _, f := range s.formulas {
		s.pending[f.place] = f
	}
	for _, f := range s.formulas {
		if _, ok := s.resolve(f.place, 0); !ok {
			name, _ := excelize.CoordinatesToCellName(f.column, f.row)
			return Errorf(f.row, "the formula in cell %s has not been calculated; open the workbook in a spreadsheet, recalculate it and save it again", name)
		}
	}
	return nil
}

// resolve returns a cell's text, after calculating any formula that it waits for.
func (s *worksheet) resolve(p place, depth int) (text string, ok bool) {
	f, waits := s.pending[p]
	if !waits {
		return s.at(p), true
	}
	// Such arithmetic is also an expression of Go, once a range is written with an operator.
	code := strings.ToUpper(strings.TrimPrefix(f.text, "="))
	if !plainFormula.MatchString(code) || strings.Contains(code, "//") || strings.Contains(code, "/*") {
		return "", false
	}
	e, err := parser.ParseExpr(strings.NewReplacer("$", "", ":", "&").Replace(code))
	if err != nil {
		return "", false
	}
	if v := s.evaluate(e, depth+1); !math.IsNaN(v) && !math.IsInf(v, 0) {
		delete(s.notNumbers, p)
		text = f.format.number(strconv.FormatFloat(v, 'g', 15, 64), s.from1904) // as many digits as a spreadsheet shows
	} else if other, isCell := reference(e); isCell && !s.gaveUp {
		text = s.at(other) // a copy of a label
		s.notNumbers[p] = true
	}
	if text == "" || s.put(p, text) != nil {
		return "", false
	}
	delete(s.pending, p)
	return text, true
}

func reference(e ast.Expr) (p place, ok bool) {
	name, ok := e.(*ast.Ident)
	if !ok {
		return p, false
	}
	column, row, err := excelize.CellNameToCoordinates(name.Name)
	return place{row, column}, err == nil
}

// evaluate returns NaN for what it cannot calculate.
func (s *worksheet) evaluate(e ast.Expr, depth int) float64 {
	if depth++; depth > maxChain {
		s.gaveUp = true
	}
	if s.gaveUp {
		return math.NaN()
	}
	switch e := e.(type) {
	case *ast.BasicLit:
		if v, err := strconv.ParseFloat(e.Value, 64); err == nil {
			return v
		}
	case *ast.Ident:
		if p, ok := reference(e); ok {
			return s.sum(p, p, depth)
		}
	case *ast.ParenExpr:
		return s.evaluate(e.X, depth)
	case *ast.UnaryExpr:
		return arithmetic(0, e.Op, s.evaluate(e.X, depth))
	case *ast.BinaryExpr:
		return arithmetic(s.evaluate(e.X, depth), e.Op, s.evaluate(e.Y, depth))
	case *ast.CallExpr:
		if name, ok := e.Fun.(*ast.Ident); ok && name.Name == "SUM" {
			total := 0.0
			for _, argument := range e.Args {
				total += s.summand(argument, depth)
			}
			return total
		}
	}
	return math.NaN()
}

func arithmetic(x float64, op token.Token, y float64) float64 {
	switch {
	case op == token.ADD:
		return x + y
	case op == token.SUB:
		return x - y
	case op == token.MUL:
		return x * y
	case op == token.QUO && y != 0:
		return x / y
	}
	return math.NaN()
}

// summand evaluates an argument of SUM, which may be a range.
func (s *worksheet) summand(e ast.Expr, depth int) float64 {
	if r, ok := e.(*ast.BinaryExpr); ok && r.Op == token.AND {
		from, okFrom := reference(r.X)
		if to, okTo := reference(r.Y); okFrom && okTo && from.row <= to.row && from.column <= to.column {
			return s.sum(from, to, depth)
		}
	}
	return s.evaluate(e, depth)
}

// sum adds up a range in which every cell is a number or empty.
func (s *worksheet) sum(from, to place, depth int) (total float64) {
	if s.visits += (to.row - from.row + 1) * (to.column - from.column + 1); s.visits > maxCells {
		s.gaveUp = true
		return math.NaN()
	}
	for row := from.row; row <= to.row; row++ {
		for column := from.column; column <= to.column; column++ {
			text, ok := s.resolve(place{row, column}, depth)
			v, err := strconv.ParseFloat(text, 64)
			if s.gaveUp = s.gaveUp || !ok; !ok || text != "" && (err != nil || s.notNumbers[place{row, column}]) {
				return math.NaN()
			}
			total += v
		}
	}
	return total
}

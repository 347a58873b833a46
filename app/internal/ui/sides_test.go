package ui

import (
	"testing"

	"fyne.io/fyne/v2/test"

	"edgewise/app/internal/project"
)

func TestTheTwoSidesCanBeNamedAndTheRunsAreKept(t *testing.T) {
	s := newSession(t)
	s.w.Open([]string{s.write("web.csv", ",bee,fly,moth,ant\nrose,9,0,1,0\nlily,0,7,0,2\niris,3,0,8,0\n")}, "")
	s.Settle()
	s.Press("Use these data")
	s.Press("Run")
	before := s.w.work.Data().Sides
	s.Press("Name the two sides…")
	s.Fill("The side with rose", "Plants")
	s.Window.Canvas().FocusNext()
	test.Type(s.Window.Canvas().Focused(), "Bees")
	s.Sees("\nBees\n")
	s.Fill("The side with bee", " Visitors ")
	s.Press("Rename")
	s.Menu("View", "Ties")
	s.Sees("Plants", "Visitors", "Raw index")

	want := [2]string{"Plants", "Visitors"}
	s.w.work.Save(s.path("web.edgewise"), func() {})
	s.Settle()
	if p, err := project.Load(s.path("web.edgewise")); err != nil || p.Data.Sides != want || len(p.Runs) != 1 {
		t.Fatalf("saved %+v, %v", p, err)
	}
	s.Press("Change…")
	s.Press("Use these data")
	if got := s.w.work.Data().Sides; got != want {
		t.Errorf("reading the data again left %q", got)
	}
	s.w.work.Undo()
	if s.w.work.Undo(); s.w.work.Data().Sides != before {
		t.Errorf("Undo left %q", s.w.work.Data().Sides)
	}
}

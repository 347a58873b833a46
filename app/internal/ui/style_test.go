package ui

import (
	"fmt"
	"slices"
	"strings"
	"testing"
)

func (s *session) pictureSays(text string) bool {
	var words []string
	for _, t := range s.picture().Frame().Scene.Texts() {
		words = append(words, t.Text)
	}
	return strings.Contains(strings.Join(words, " "), text)
}

func TestEachChoiceUnderMoreChangesThePictureAndCanBeUndone(t *testing.T) {
	s := fitted(t)
	s.Choose("Colour", "roost")
	plain := s.w.work.Style()
	s.Press("More")
	s.Press("Colours")
	s.Choose("Palette", "Muted, magma")
	s.Choose("Group", "south")
	s.Choose("Its colour", "Black")
	s.Choose("Its shape", "Triangle")
	if mark := s.w.work.Style().Own().Mark("attribute:roost", "south"); mark.Colour != "black" || mark.Shape != "triangle" {
		t.Errorf("the group has %+v", mark)
	}
	s.Press("Lines and sizes")
	s.Choose("Tie width", "Times seen")
	s.Choose("Tie colour", "Raw index")
	s.Press("Titles")
	s.Choose("Legend key", "roost")
	s.Fill("Its title", "Home")
	s.Fill("Figure title", "Our birds")
	if s.Menu("Edit", "Undo Change “Figure title”"); s.pictureSays("Our birds") {
		t.Error("Undo does nothing while the keyboard is on the title")
	}
	s.Menu("Edit", "Redo Change “Figure title”")
	s.Press("Names")
	s.Choose("Labels", "None")
	s.tap(s.place("B7"))
	s.Choose("Always name", "Add B7")
	s.Press("Which to draw")
	s.Choose("Draw nodes", "Neighbours of B7")
	want := []string{"Times seen", "Raw index", "Home", "Our birds", "B7 ", "Only B7 and its neighbours"}
	if lacking := slices.DeleteFunc(slices.Clone(want), s.pictureSays); len(lacking) > 0 || s.pictureSays("B8") {
		t.Errorf("the picture lacks %q, or names B8", lacking)
	}
	for steps := 0; s.w.work.Style() != plain; steps++ {
		if s.w.work.Undo(); steps > 10 {
			t.Fatalf("undoing leaves %+v", s.w.work.Style())
		}
	}
	if s.Settle(); slices.ContainsFunc(want[:4], s.pictureSays) {
		t.Error("the picture keeps a choice that was undone")
	}
}

func TestADenseNetworkOffersAllItsTiesAndTheMatrix(t *testing.T) {
	s, rows := newSession(t), "source,target\n"
	for a := range 40 {
		for b := range a {
			rows += fmt.Sprintf("n%d,n%d\n", a, b)
		}
	}
	s.open(s.write("dense.csv", rows))
	s.Press("Use these data")
	if s.Sees("only its backbone"); !s.pictureSays("of the 780 seen") {
		t.Error("the legend does not count the pairs")
	}
	s.Press("Draw all")
	if s.Lacks("only its backbone"); s.picture().Frame().Ties != 780 {
		t.Errorf("%d ties are drawn", s.picture().Frame().Ties)
	}
	s.Menu("Edit", "Undo Draw all ties")
	s.Press("See the matrix")
	if !s.pictureSays("Rows and columns") {
		t.Error("the matrix is not shown")
	}
}

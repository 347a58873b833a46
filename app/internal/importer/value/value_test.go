package value

import (
	"math/rand/v2"
	"testing"
	"time"
)

func TestNumbers(t *testing.T) {
	for cell, want := range map[string]float64{
		"12": 12, "+3": 3, "−2": -2, "2,0": 2, ".5": 0.5, "0,125": 0.125, "1,2E+03": 1200, "3.000000000000000000e+00": 3, "１２": 12,
		"1,234.5": 1234.5, "1.234,5": 1234.5, "1 234,5": 1234.5, "1'234": 1234, "1.234.567": 1234567, "1234,567": 1234.567,
	} {
		n := Numbers{Mark: '.'}
		if got, ok := n.Read(cell); !ok || got != want || n.Doubts > 0 {
			t.Errorf("%q: got %g, %v and %d doubts, want %g", cell, got, ok, n.Doubts, want)
		}
	}
	for _, cell := range []string{"", "-", ".", "inf", "NaN", "1e999", "0x10", "1_000", "1 2", "1,2,3", "1.2.2024", "2024-05-01", "5%", "e5"} {
		if IsNumber(cell) {
			t.Errorf("%q was read as a number", cell)
		}
	}
	for mark, want := range map[byte]float64{'.': 1200, ',': 1.2} {
		n := Numbers{Mark: mark}
		if got, _ := n.Read("1,200"); got != want || n.Doubts != 1 {
			t.Errorf("1,200 with the mark %c: got %g and %d doubts", mark, got, n.Doubts)
		}
	}
}

// The standard library writes the dates.
func TestDates(t *testing.T) {
	rng := rand.New(rand.NewPCG(1, 2))
	for _, layout := range []string{
		time.RFC3339, time.RFC3339Nano, time.DateTime, time.ANSIC, time.UnixDate, time.RFC1123, time.RFC1123Z, time.RFC850,
		"2.1.2006 15:04:05", "02/01/06 3:04:05 PM", "January 2, 2006, 3:04:05pm", "2006/1/2 15:04:05", "20060102 15:04:05", "2006年1月2日 15:04:05",
	} {
		for range 100 {
			want := time.Unix(rng.Int64N(2e9), 0).UTC()
			if got, ok := new(Dates).Read(want.Format(layout)); !ok || got != want.Unix() {
				t.Fatalf("%q: got %v, %v", want.Format(layout), time.Unix(got, 0).UTC(), ok)
			}
		}
	}
	for _, cell := range []string{"1. März 2024", "1st of March 2024", "1 de marzo de 2024", "2024-03-01T00:00+09:00"} {
		if got, _ := new(Dates).Read(cell); got != time.Date(2024, 3, 1, 0, 0, 0, 0, time.UTC).Unix() {
			t.Errorf("%q: got %v", cell, time.Unix(got, 0).UTC())
		}
	}
	for _, cell := range []string{"", "12", "May", "2024-02-30", "13/13/2024", "25:00", "Mary 1 2", "a:b", "1:5"} {
		if IsDate(cell) {
			t.Errorf("%q was read as a date", cell)
		}
	}
}

func TestLength(t *testing.T) {
	for text, want := range map[string]int64{"20s": 20, "1h30m": 5400, "2 weeks": 14 * Day, "0.5d": Day / 2, "300": 300, "": 0, "0h": 0, "-1h": 0, "5ms": 0, "1 month": 0} {
		if got, ok := Length(text); ok != (want > 0) || ok && got != want {
			t.Errorf("%q: got %d, %v, want %d", text, got, ok, want)
		}
	}
}

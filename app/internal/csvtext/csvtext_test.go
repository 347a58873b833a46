package csvtext

import (
	"bytes"
	"encoding/csv"
	"testing"

	"pgregory.net/rapid"
)

func TestGuard(t *testing.T) {
	for text, want := range map[string]string{
		"=1+1": "'=1+1", "@a": "'@a", "-2+3": "'-2+3", "-inf": "'-inf", "'=x": "''=x",
		"-5": "-5", "Ann": "Ann", "'t Hooft": "'t Hooft", "": "",
	} {
		if got := Guard(text); got != want {
			t.Errorf("Guard(%q) = %q, want %q", text, got, want)
		}
	}
}

func TestAFieldReadsBackAsItsText(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		text := rapid.StringOf(rapid.SampledFrom([]rune("'=+-@1a, \"\n\tŁ"))).Draw(t, "text")
		row, err := csv.NewReader(bytes.NewReader(append(AppendField(nil, text), ",x"...))).Read()
		if err != nil || Unguard(row[0]) != text || formula(row[0]) {
			t.Fatalf("read %q, %v", row, err)
		}
	})
}

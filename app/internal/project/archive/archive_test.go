package archive

import (
	"bytes"
	"fmt"
	"math"
	"testing"

	"pgregory.net/rapid"
)

type point struct {
	At    [2]float64
	Label string `json:"label"`
	Tags  []int32
}

type everything struct {
	Floats []float64
	Small  []float32
	Ints   []int
	Flags  []bool
	Bytes  []uint8
	Seeds  []uint64
	Texts  []string
	Lists  [][]float64
	Points []point
	Named  map[string]point
}

// some draws lists on both sides of the length at which columns take over.
func some[T any](t *rapid.T, item *rapid.Generator[T]) []T {
	n := rapid.SampledFrom([]int{0, 2, longList - 1, longList, longList + 9}).Draw(t, "length")
	return rapid.SliceOfN(item, n, n).Draw(t, "items")
}

func TestAnyPlainDataComeBackAsTheyWere(t *testing.T) {
	float := rapid.OneOf(rapid.Float64(), rapid.SampledFrom([]float64{math.NaN(), math.Inf(1), math.Inf(-1)})).Filter(func(x float64) bool { return x != 0 })
	place := rapid.Custom(func(t *rapid.T) point {
		return point{[2]float64{float.Draw(t, "x"), 1}, rapid.StringN(0, 4, -1).Draw(t, "label"), rapid.SliceOfN(rapid.Int32(), 0, 2).Draw(t, "tags")}
	})
	header := Header{"test", 1}
	rapid.Check(t, func(t *rapid.T) {
		in := everything{
			some(t, float), some(t, rapid.Float32()), some(t, rapid.Int()), some(t, rapid.Bool()), some(t, rapid.Uint8()), some(t, rapid.Uint64()),
			some(t, rapid.StringN(0, 5, -1)), some(t, rapid.SliceOfN(float, 0, 2)), some(t, place), rapid.MapOfN(rapid.StringN(0, 3, -1), place, 0, 3).Draw(t, "map"),
		}
		var b bytes.Buffer
		var out everything
		if err := Write(&b, header, &in); err != nil {
			t.Fatal(err)
		}
		if err := Read(bytes.NewReader(b.Bytes()), int64(b.Len()), header, &out); err != nil || fmt.Sprint(out) != fmt.Sprint(in) {
			t.Fatalf("read %v, %v", out, err)
		}
	})
}

func TestWhatIsNotPlainDataIsRefused(t *testing.T) {
	if err := Write(&bytes.Buffer{}, Header{}, &struct{ F func() }{func() {}}); err == nil {
		t.Error("a function was stored")
	}
}

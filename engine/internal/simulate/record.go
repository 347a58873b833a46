package simulate

import (
	"cmp"
	"encoding/binary"
	"fmt"
	"math"
	"slices"

	"edgewise/sdk"
)

// Record returns data that have the design's trials and hold only the given
// sightings, which it sorts. They are unbounded if a count exceeds its trials.
func Record(design *sdk.Data, sightings []sdk.Sighting) (*sdk.Data, error) {
	d := *design
	d.Records, d.Pairs, d.Unlisted = nil, nil, make([][]int32, len(design.Unlisted))
	set := recordSet{data: &d, numbers: map[string]int32{}}
	blanks := make([]int32, len(design.Records))
	for r, record := range design.Records {
		blanks[r] = set.intern(set.blank(record))
	}
	for r, row := range design.Unlisted {
		for _, record := range row {
			d.Unlisted[r] = append(d.Unlisted[r], blanks[record])
		}
	}
	slices.SortFunc(sightings, func(a, b sdk.Sighting) int { return order(pairOf(a), pairOf(b)) })
	for listed := design.Pairs; len(listed) > 0 || len(sightings) > 0; {
		var pair sdk.Pair
		if len(sightings) > 0 {
			pair = pairOf(sightings[0])
		}
		own := len(listed) > 0 && (len(sightings) == 0 || order(listed[0], pair) <= 0)
		if own {
			pair, listed = listed[0], listed[1:]
		}
		usual := d.Unlisted[d.ClassOf(int(pair.Source))][d.ClassOf(int(pair.Target))]
		blank := usual
		if own {
			blank = blanks[pair.Record]
		}
		record := set.blank(d.Records[blank])
		for ; len(sightings) > 0 && order(pairOf(sightings[0]), pair) == 0; sightings = sightings[1:] {
			if err := add(&d, record, sightings[0]); err != nil {
				return nil, err
			}
		}
		if pair.Record = set.intern(record); pair.Record != usual {
			d.Pairs = append(d.Pairs, pair)
		}
	}
	return &d, nil
}

func pairOf(s sdk.Sighting) sdk.Pair { return sdk.Pair{Source: s.Source, Target: s.Target} }

func order(a, b sdk.Pair) int { return cmp.Or(int(a.Source-b.Source), int(a.Target-b.Target)) }

func add(d *sdk.Data, record sdk.Record, s sdk.Sighting) error {
	i := slices.IndexFunc(record, func(t sdk.Tally) bool { return t.Mode == int(s.Mode) && t.Reporter == s.Reporter })
	if i < 0 {
		return fmt.Errorf("the data model simulated a sighting of the pair (%d, %d), which is not measured", s.Source, s.Target)
	}
	t := &record[i]
	if t.Seen += s.Count; len(t.ByCategory) > 0 {
		t.ByCategory[s.Category] += s.Count
	}
	d.Unbounded = d.Unbounded || t.Seen > t.Trials
	return nil
}

// recordSet numbers the distinct records of its data.
type recordSet struct {
	data    *sdk.Data
	numbers map[string]int32

	key     []byte
	scratch sdk.Record
}

// blank returns a record with the same trials and nothing seen. It lasts until
// the next call.
func (b *recordSet) blank(record sdk.Record) sdk.Record {
	b.scratch = append(b.scratch[:0], record...)
	for i := range b.scratch {
		t := &b.scratch[i]
		if t.Seen = 0; len(t.ByCategory) > 0 {
			t.ByCategory = make([]float64, len(t.ByCategory))
		}
	}
	return b.scratch
}

func (b *recordSet) intern(record sdk.Record) int32 {
	b.key = b.key[:0]
	for _, t := range record {
		b.key = binary.AppendUvarint(b.key, uint64(2*t.Mode+int(t.Reporter)))
		for _, x := range append([]float64{t.Trials, t.Seen}, t.ByCategory...) {
			b.key = binary.LittleEndian.AppendUint64(b.key, math.Float64bits(x))
		}
	}
	number, known := b.numbers[string(b.key)]
	if !known {
		number = int32(len(b.data.Records))
		b.numbers[string(b.key)], b.data.Records = number, append(b.data.Records, slices.Clone(record))
	}
	return number
}

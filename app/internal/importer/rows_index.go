package importer

import (
	"hash/maphash"

	"edgewise/app/internal/importer/value"
)

// index finds the number of a text. Looking up ids is most of the work of
// reading a long list, and most of that is waiting for memory, so a usual id is
// found with a single access, which [index.prefetch] can start early.
type index struct {
	// small holds 1 more than the number of each text that is a small whole number.
	small []int32
	// slots is a hash table with open addressing, of a size that is a power of 2.
	slots []slot
	used  int
	long  map[string]int32
}

// slot holds a text and 1 more than its number; 0 marks it as free.
type slot struct {
	number int32
	length uint8
	text   [shortText]byte
}

const shortText = 27

var indexSeed = maphash.MakeSeed()

// smallID reads an id that is a number below ten million, written the usual way.
func smallID(cell string) (int, bool) {
	if len(cell) > 7 || len(cell) > 1 && cell[0] == '0' {
		return 0, false
	}
	v, ok := value.Whole(cell)
	return int(v), ok
}

// find returns the number of a text.
func (x *index) find(text string) (int32, bool) {
	if v, ok := smallID(text); ok {
		if v >= len(x.small) {
			return -1, false
		}
		return x.small[v] - 1, x.small[v] > 0
	}
	if len(text) > shortText || x.slots == nil {
		i, ok := x.long[text]
		return i, ok
	}
	n := x.slotOf(text).number
	return n - 1, n > 0
}

func (x *index) has(text string) bool {
	_, ok := x.find(text)
	return ok
}

// slotOf returns the slot that holds a text, or the free one where it belongs.
func (x *index) slotOf(text string) *slot {
	for i := maphash.String(indexSeed, text); ; i++ {
		if s := &x.slots[i&uint64(len(x.slots)-1)]; s.number == 0 || string(s.text[:s.length]) == text {
			return s
		}
	}
}

// remember gives a number to a text that has none.
func (x *index) remember(text string, number int32) {
	if v, ok := smallID(text); ok {
		if v >= len(x.small) {
			x.small = append(x.small, make([]int32, v+1-len(x.small))...)
		}
		x.small[v] = number + 1
		return
	}
	if len(text) > shortText {
		if x.long == nil {
			x.long = map[string]int32{}
		}
		x.long[text] = number
		return
	}
	if x.used++; 3*x.used > 2*len(x.slots) {
		old := x.slots
		x.slots = make([]slot, max(8, 2*len(old)))
		for i := range old {
			if s := &old[i]; s.number != 0 {
				*x.slotOf(string(s.text[:s.length])) = *s
			}
		}
	}
	s := x.slotOf(text)
	s.number, s.length = number+1, uint8(copy(s.text[:], text))
}

// exceedsCache reports whether the index has outgrown the processor's cache.
func (x *index) exceedsCache() bool { return len(x.small) > 1<<16 || len(x.slots) > 1<<13 }

// prefetch touches the places of some texts in a tight loop, so that the processor
// fetches them together rather than in turn. It appends the numbers found there,
// which are those of the texts but for collisions.
func (x *index) prefetch(texts []string, numbers []int32) []int32 {
	places := make([]*int32, 0, 2*batchRows)
	for _, text := range texts {
		if v, ok := smallID(text); ok && v < len(x.small) {
			places = append(places, &x.small[v])
		} else if !ok && x.slots != nil {
			places = append(places, &x.slots[maphash.String(indexSeed, text)&uint64(len(x.slots)-1)].number)
		}
	}
	for _, place := range places {
		numbers = append(numbers, max(*place-1, 0))
	}
	return numbers
}

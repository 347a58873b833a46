package field

import "slices"

// combinations numbers the distinct ways of choosing one cell in each of some terms.
type combinations struct {
	// terms indexes the plan's terms, and cells has a column for each of them.
	// The cell −1 looks nothing up.
	terms []int
	cells [][]int32
	count int
	// slots is a hash table with open addressing. It holds a number plus 1.
	slots  []int32
	hashed int
}

func (c *combinations) add(term int) {
	c.terms, c.cells = append(c.terms, term), append(c.cells, nil)
}

// push numbers a combination that will not be searched for.
func (c *combinations) push(key []int32) int32 {
	for t, cell := range key {
		c.cells[t] = append(c.cells[t], cell)
	}
	c.count++
	return int32(c.count - 1)
}

// find returns the number of a combination, which is the next one if it is new.
func (c *combinations) find(key []int32) int32 {
	if 2*c.hashed >= len(c.slots) {
		c.grow()
	}
	slot := c.slot(key)
	if *slot == 0 {
		*slot = c.push(key) + 1
		c.hashed++
	}
	return *slot - 1
}

func (c *combinations) slot(key []int32) *int32 {
	hash := uint64(0)
	for _, cell := range key {
		hash = (hash + uint64(cell) + 1) * 0x9e3779b97f4a7c15
	}
	for i := int(hash >> 33); ; i++ {
		if slot := &c.slots[i&(len(c.slots)-1)]; *slot == 0 || c.is(*slot-1, key) {
			return slot
		}
	}
}

func (c *combinations) is(number int32, key []int32) bool {
	for t, cell := range key {
		if c.cells[t][number] != cell {
			return false
		}
	}
	return true
}

func (c *combinations) grow() {
	old := slices.DeleteFunc(c.slots, func(slot int32) bool { return slot == 0 })
	c.slots = make([]int32, max(64, 2*len(c.slots)))
	key := make([]int32, len(c.cells))
	for _, slot := range old {
		for t := range key {
			key[t] = c.cells[t][slot-1]
		}
		*c.slot(key) = slot
	}
}

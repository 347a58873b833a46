// Package memory shares numbers between two processes, where the system has a
// safe way to. That is only Linux, whose sealed files cannot be cut short under
// a process that maps them.
package memory

// Region is mapped for as long as it is reachable. A slice of Values does not
// keep it so.
type Region struct {
	Values []float64
	// Path lets another process of this user open the region, until Withdraw.
	Path string

	withdraw func()
}

// Withdraw ends the offer of a created region. Those who have it keep it.
func (r *Region) Withdraw() { r.withdraw() }

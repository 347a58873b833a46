package sdk

// Ends returns the estimates NAME_low and NAME_high, by which a [Deriver] gives a per-node parameter its 95% intervals
// with all other parameters held. The engine adds the doubt in those, and prefers its own draws where it has any.
func (p Parameter) Ends(low, high []float64) []Estimate {
	ends := []Estimate{{p, low}, {p, high}}
	for i, end := range []string{"low", "high"} {
		ends[i].Name, ends[i].Title, ends[i].Symbol = p.Name+"_"+end, p.Title+", "+end+" end", ""
	}
	return ends
}

package sdk

// Frequencies counts the pairs that have each record.
func (d *Data) Frequencies() []float64 {
	frequency := make([]float64, len(d.Records))
	unlisted := func(r, s int) int32 {
		if !d.Directed && !d.TwoMode() && r > s {
			r, s = s, r
		}
		return d.Unlisted[r][s]
	}
	sources, targets := make([]float64, len(d.Unlisted)), make([]float64, len(d.Unlisted))
	for node := range d.Nodes {
		if !d.TwoMode() || node < d.FirstSide {
			sources[d.ClassOf(node)]++
		}
		if node >= d.FirstSide {
			targets[d.ClassOf(node)]++
		}
	}
	for r, rows := range sources {
		for s, columns := range targets {
			if r == s && !d.TwoMode() {
				columns--
			}
			if !d.Directed && !d.TwoMode() {
				columns /= 2
			}
			if r == s && d.SelfPairs {
				columns++
			}
			frequency[unlisted(r, s)] += rows * columns
		}
	}
	for _, p := range d.Pairs {
		frequency[p.Record]++
		frequency[unlisted(d.ClassOf(int(p.Source)), d.ClassOf(int(p.Target)))]--
	}
	return frequency
}

// SeenShare returns the share of the measured pairs that were seen at least
// once: a first guess at the density of the network.
func (p *Problem) SeenShare() float64 {
	var seen, measured float64
	for i, record := range p.Records {
		if len(record) > 0 {
			measured += p.Frequency[i]
		}
		if count, _ := record.Total(); count > 0 {
			seen += p.Frequency[i]
		}
	}
	return Ratio(seen, measured, 0)
}

package importer

import (
	"slices"

	"edgewise/app/internal/dataset"
	"edgewise/app/internal/prose"
)

var (
	withoutSelfPairs = Remedy{"Set such pairs aside", "without --self-pairs", func(o *Options) { o.SelfPairs = false }}
	withDirection    = Remedy{"Let every mode see direction", "without --undirected-mode", func(o *Options) { o.UndirectedModes = nil }}
)

// noSelfPairs says why no node of these data can pair with itself, if none can.
func (s *study) noSelfPairs() string {
	switch {
	case s.o.Shape == TwoMode:
		return "a pair has a node of each of the two kinds"
	case s.o.Shape == Sightings:
		return "a group says nothing of a node with itself"
	case s.reported:
		return "each end of a pair answers for itself"
	}
	return ""
}

func (s *study) designSelfPairs(d *dataset.Design) error {
	why := s.noSelfPairs()
	if d.SelfPairs = s.o.SelfPairs; !d.SelfPairs || why == "" {
		return nil
	}
	p := problemf(s.name, "no node can pair with itself, since %s", why).try(withoutSelfPairs)
	if s.o.Direction == Reports {
		return p.try(asDirected)
	}
	return p
}

func (r review) reviewSelfPairs() {
	switch links := prose.Of(r.report.SelfPairs, "link"); {
	case r.o.SelfPairs:
		r.report.notef("Each node’s pair with itself counts as measured, like any other.")
	case r.report.SelfPairs > 0 && r.noSelfPairs() == "":
		r.report.notef("Left out %s of a node with itself. If such ties can be real, as cannibalism is, choose “A node can be tied to itself” (--self-pairs).", links)
	case r.report.SelfPairs > 0 && !slices.ContainsFunc(r.report.SetAside, func(c RowCount) bool { return c.Reason == selfPair }):
		r.report.notef("Left out %s of a node with itself.", links)
	}
}

func (s *study) designUndirectedModes(d *dataset.Design) error {
	s.preview.Modes, d.MayMirror = d.Modes, s.given.Repeats == ""
	if len(s.o.UndirectedModes) > 0 && (d.Reported || len(d.Categories) > 0) {
		return problemf(s.name, "a mode that sees no direction needs yes-or-no answers or counts, with no column for who reported").try(withDirection)
	}
	for _, name := range s.o.UndirectedModes {
		switch {
		case slices.Contains(d.Modes, name):
		case len(d.Modes) == 0:
			return problemf(s.name, "there is no mode %s, since no column holds modes", quote(name)).try(Remedy{Text: "Choose that column", Flag: "--mode COLUMN"}, withDirection)
		case len(s.steps) > 0: // An edit may have left all its rows out.
			s.report.warn(problemf(s.name, "no mode %s is left to be read without direction; there are %s", quote(name), some(d.Modes)).try(withDirection))
		default:
			return problemf(s.name, "there is no mode %s; there are %s", quote(name), some(d.Modes)).try(Remedy{Text: "Name one of those", Flag: "--undirected-mode NAME"}, withDirection)
		}
	}
	for mode, name := range d.Modes {
		if slices.Contains(s.o.UndirectedModes, name) {
			d.UndirectedModes = append(d.UndirectedModes, mode)
		}
	}
	return nil
}

func (r review) reviewUndirectedModes() {
	d := r.dataset.Data
	for _, mode := range d.UndirectedModes {
		r.report.notef("The mode %s responds to a tie in either direction, so the order of its two nodes means nothing.", quote(d.Modes[mode]))
		if slices.Contains(r.found.Mirrored, mode) && r.firstGrid == nil && !r.any(Kind) && r.layouts[0].level == nil {
			r.report.warn(problemf(r.name, "the mode %s lists every pair in both orders with the same count, so each was counted once", quote(d.Modes[mode])).try(
				Remedy{"That is right", keepLargest.Flag, keepLargest.Apply}, addRepeats))
		}
	}
	if len(d.UndirectedModes) == len(d.Modes) {
		r.report.warn(problemf(r.name, "no mode sees direction, so the data cannot settle which way a tie points").try(
			Remedy{"Read it as undirected", "--undirected", func(o *Options) { o.Direction, o.UndirectedModes = Undirected, nil }}))
	}
}

package importer

import (
	"slices"
	"strings"

	"edgewise/app/internal/dataset"
	"edgewise/app/internal/importer/table"
	"edgewise/app/internal/importer/value"
	"edgewise/app/internal/prose"
)

// This file asks of the nodes and their ties: is the network implausible?

// nameReview judges the nodes by their names.
type nameReview struct{ *rowReader }

func doubtNodes(rows *rowReader) error {
	r := nameReview{rows}
	if err := r.doubtSpellings(); err != nil {
		return err
	}
	r.doubtNames()
	return nil
}

// doubtSpellings finds ids that look alike. 3.0 and 3 are taken for one, unless they are a pair.
func (r nameReview) doubtSpellings() error {
	s := r.nodes
	if r.o.Spelling != "" {
		return nil
	}
	var alike []string
	first, twin, numbers := map[string]int32{}, map[int32]int32{}, true
	for i, name := range s.names {
		key := looks(name)
		if key == name {
			continue
		}
		other, ok := first[key]
		if !ok {
			other, ok = s.find(key)
		}
		if !ok {
			first[key] = int32(i)
			continue
		}
		alike, twin[int32(i)], twin[other] = append(alike, quote(s.names[other])+" and "+quote(name)), other, int32(i)
		numbers = numbers && withoutDecimals(name) == withoutDecimals(s.names[other])
	}
	if len(alike) == 0 {
		return nil
	}
	r.builder.Each(func(o dataset.Observation) {
		if other, ok := twin[o.Source]; ok && other == o.Target {
			numbers = false
		}
	})
	if numbers && r.plain == nil {
		r.revised.loose = true
		return errAgain
	}
	r.report.warn(problemf(r.name, "these ids differ only by case, spacing, a full stop or the way a number is written, and were kept apart: %s", several(alike)).try(
		withSpelling("Read each two as one node", Loose), withSpelling("They are different nodes", Exact)))
	return nil
}

// doubtNames warns of ids that are probably no nodes, or not one node each.
func (r nameReview) doubtNames() {
	s, report := r.nodes, &r.report
	if strangers := s.names[s.listed:]; s.listed > 0 && len(strangers) > 0 {
		p := problemf(r.name, "%s missing from the node list, and added: %s", prose.Of(len(strangers), "id"), some(strangers))
		if !slices.ContainsFunc(s.facts[:s.listed], func(f nodeFacts) bool { return f&inData != 0 }) {
			p.Message += "; not one id in the list is in the data"
			p = p.try(nameNodeColumn)
		}
		report.warn(p)
	}
	headings := setOf(titles(r.layouts[0].having(Source, Target, Member)))
	asked, split := 0, r.plain == nil && r.given.Split == ""
	for i := s.listed; i < len(s.names) && asked < mostAnswers; i++ {
		name := s.names[i]
		if at := strings.IndexAny(name, ";,|"); at > 0 && split && s.facts[i]&asSource == 0 && s.has(table.Trim(name[:at])) {
			mark := name[at : at+1]
			split = false
			report.warn(problemf(r.name, "ids such as %s were read as one node each", quote(name)).try(
				Remedy{"Read them as several", flags("split", mark), func(o *Options) { o.Split = mark }},
				Remedy{"Each is one node", flags("split", None), func(o *Options) { o.Split = None }}))
		}
		switch {
		case slices.Contains(r.o.Keep, name):
			continue
		case r.isCode(i):
			report.warn(problemf(r.name, "%s was read as the name of a node, though it looks like a code for nobody or for someone unknown", quote(name)).try(
				r.asNobody(name), keep(name)))
		case isTotal(name) || strings.EqualFold(name, "all") || headings[name] && len(name) > 2 && r.layouts[0].level == nil:
			report.warn(problemf(r.name, "%s was read as the name of a node, though it looks like a heading or a total", quote(name)).try(
				exclude("Leave it out", name), keep(name)))
		case name == "sp." || name == "spp.":
			report.warn(problemf(r.name, "%s was read as the name of a node, though it looks like part of a name", quote(name)).try(
				Remedy{Text: "Choose the column of the genus", Flag: "--prefix"}, keep(name)))
		default:
			continue
		}
		asked++
	}
	if i := slices.IndexFunc(s.names, func(name string) bool { return strings.Contains(name, "\n") }); i >= 0 {
		report.warn(problemf(r.name, "the id %s spans several lines; look for a stray quotation mark", quote(s.names[i])))
	}
	if i := slices.IndexFunc(s.names, isRounded); i >= 0 {
		report.warn(problemf(r.name, "the id %s looks like a long number that a spreadsheet has rounded, so several nodes may have become one; "+
			"save the ids as text", quote(s.names[i])))
	}
	switch {
	case r.revised.oneKind && r.given.Direction == "":
		report.warn(problemf(r.name, "the headings name two kinds of node, but some ids stand in both columns, so all were read as one kind").try(asShape(List), asShape(TwoMode)))
	case len(s.doubled) > 0 && r.given.Shape == "":
		report.warn(problemf(r.name, "%s on both sides, and read as two nodes each: %s", prose.Of(len(s.doubled), "id"), some(s.doubled)).try(asShape(TwoMode), r.asOneKind()))
	case len(s.doubled) > 0:
		report.notef("%s on both sides, and read as two nodes each: %s.", prose.Of(len(s.doubled), "id"), some(s.doubled))
	}
}

func isRounded(name string) bool { return strings.Contains(name, "E+") && value.IsNumber(name) }

// isCode reports whether a node's name is one that people write for nobody, or for someone they could not identify.
func (r nameReview) isCode(node int) bool {
	const longest = 24
	s := r.nodes
	name, named := s.names[node], s.facts[node]&(asSource|asTarget) == asTarget
	if n, ok := value.Whole(name); ok {
		return n == 0 && named && (r.o.Shape == Nominations || !s.has("1")) || n >= 99 && strings.Trim(name, "9") == "" && !s.has(name[1:]+"8") && (named || r.o.Shape == Sightings && s.has("1"))
	}
	if len(name) > longest || name[len(name)-1]-'0' <= 9 && name[0] != '-' {
		return false
	}
	if value.Missing(name) || slices.Contains(spreadsheetErrors, name) || strings.Trim(name, "?") == "" || name == "-1" || name[0] == '-' && strings.Trim(name, "-9") == "" {
		return true
	}
	if len(name) == 1 {
		return strings.Contains("UuXx", name) && len(s.names) > 2 && !slices.ContainsFunc(s.names, func(other string) bool { return len(other) == 1 && other != name })
	}
	parts := tokens(name)
	return unknownWords[strings.Join(parts, "")] || len(parts) == 2 && unknownWords[parts[0]] && r.o.Shape != TwoMode
}

package importer

import (
	"slices"
	"strings"

	"golang.org/x/text/unicode/norm"

	"edgewise/app/internal/importer/table"
	"edgewise/app/internal/importer/value"
)

// checkIDs warns of ids that are probably slips.
func (r *reading) checkIDs() {
	s := &r.nodes
	var alike []string
	first := map[string]string{}
	for _, name := range s.names {
		key := looks(name)
		if key == name {
			continue
		}
		if other, ok := first[key]; ok || s.has(key) {
			if !ok {
				other = key
			}
			alike = append(alike, quote(other)+" and "+quote(name))
		} else {
			first[key] = name
		}
	}
	if n := len(alike); n > 0 {
		more := ""
		if n > 5 {
			more = "; and " + grouped(n-5) + " more"
		}
		r.warn(problemf(r.name, "these ids differ only by case, spacing, a full stop or the way a number is written, and were kept apart: %s%s",
			strings.Join(alike[:min(n, 5)], "; "), more).try(Remedy{Text: "Spell them alike if they are one node"}))
	}
	if strangers := s.names[s.listed:]; s.listed > 0 && len(strangers) > 0 {
		p := problemf(r.name, "%s missing from the node list, and added: %s", counted(len(strangers), "id"), some(strangers))
		if !slices.ContainsFunc(s.facts[:s.listed], func(f nodeFacts) bool { return f&inData != 0 }) {
			p.Message += "; not one id in the list is in the data"
			p = p.try(nameNodeColumn)
		}
		r.warn(p)
	}
	for _, code := range slices.Concat(spreadsheetErrors, strings.Fields("NA N/A n/a NaN nan NULL null ? -1 -9 -99 -999 none None nobody unknown Unknown")) {
		if i, ok := s.find(code); ok && int(i) >= s.listed {
			r.warn(problemf(r.name, "%s was read as the name of a node", quote(code)).try(asMissing(code)))
		}
	}
	for i, name := range s.names[s.listed:] {
		f := s.facts[s.listed+i]
		if r.o.Shape == Nominations && f&hasRow == 0 && (name == "0" || len(name) > 1 && strings.Trim(name, "9") == "" && !s.has(name[1:]+"8")) {
			r.warn(problemf(r.name, "%s was read as the name of a node", quote(name)).try(asMissing(name)))
		}
		if at := strings.IndexAny(name, ";,|"); at > 0 && r.plain == nil && r.given.Split == "" && f&asSource == 0 && s.has(table.Trim(name[:at])) {
			mark := name[at : at+1]
			r.warn(problemf(r.name, "ids such as %s were read as one node each", quote(name)).try(
				Remedy{"Read them as several", "--split " + quote(mark), func(o *Options) { o.Split = mark }}))
			break
		}
	}
	if i := slices.IndexFunc(s.names, func(name string) bool { return strings.Contains(name, "\n") }); i >= 0 {
		r.warn(problemf(r.name, "the id %s spans several lines; look for a stray quotation mark", quote(s.names[i])))
	}
	if i := slices.IndexFunc(s.names, isRounded); i >= 0 {
		r.warn(problemf(r.name, "the id %s looks like a long number that a spreadsheet has rounded, so several nodes may have become one; "+
			"save the ids as text", quote(s.names[i])))
	}
	if len(s.doubled) > 0 {
		r.warn(problemf(r.name, "%s on both sides, and read as two nodes each: %s", counted(len(s.doubled), "id"), some(s.doubled)).try(asShape(List), asShape(Matrix)))
	}
}

func isRounded(name string) bool { return strings.Contains(name, "E+") && value.IsNumber(name) }

// looks returns what is left of an id without its case, spacing and idle zeros.
func looks(name string) string {
	if _, ok := smallID(name); ok {
		return name
	}
	if digits := strings.TrimSuffix(name, ".0"); digits != "" && strings.Trim(digits, "0123456789") == "" {
		return strings.TrimLeft(digits[:len(digits)-1], "0") + digits[len(digits)-1:]
	}
	if strings.ContainsAny(name, " \t\u00a0") {
		name = strings.Join(strings.Fields(name), " ")
	}
	return strings.ToLower(strings.Trim(norm.NFKC.String(name), "#."))
}

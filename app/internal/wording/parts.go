package wording

import (
	"cmp"
	"fmt"
	"slices"
	"strings"

	"edgewise/app/internal/prose"
	"edgewise/app/internal/result"
	"edgewise/engine"
	"edgewise/sdk"

	"gonum.org/v1/gonum/stat/distuv"
)

// PartsTitle heads a comparison of parts.
const PartsTitle = "How do the parts differ?"

func partNames(p *result.Parts, c *result.Contrast) (first, second string) {
	return p.Title(p.All[c.First]), p.Title(p.All[c.Second])
}

// Split says how the study was split, as in "by “season”".
func Split(p *result.Parts) string {
	if p.Period != "" {
		return "into periods of " + p.Period
	}
	return "by “" + p.By + "”"
}

// PartValue writes a part's statistic with its interval.
func PartValue(m *result.Metric) string {
	switch {
	case m == nil:
		return Undefined
	case m.Interval == nil:
		return MetricFormat(*m)(m.Mean, 0)
	}
	return MetricFormat(*m).Within(m.Mean, *m.Interval)
}

func differenceValue(m result.Metric, d result.Difference) string {
	switch {
	case d.Interval == nil:
		return MetricFormat(m)(d.Value, 0)
	case m.Name == "edges":
		return MetricFormat(m).Within(d.Value, *d.Interval)
	}
	return Within(sdk.Real, d.Value, *d.Interval)
}

// clearDifferences returns those whose intervals leave out 0 even after Bonferroni's correction for the number of contrasts.
// None is clear if the data leave a parameter of either part open.
func clearDifferences(p *result.Parts, name string) []result.Difference {
	all := p.Differences(name)
	stretch := distuv.UnitNormal.Quantile(1-0.025/float64(max(1, len(all)))) / distuv.UnitNormal.Quantile(0.975)
	return slices.DeleteFunc(all, func(d result.Difference) bool { return !d.Clear(stretch) || unsettled(p, d.Contrast) })
}

func unsettled(p *result.Parts, c *result.Contrast) bool {
	return len(p.All[c.First].Result.Undetermined)+len(p.All[c.Second].Result.Undetermined) > 0
}

// PartWarnings gives each warning of the parts' own runs once, with the parts that it is about.
func PartWarnings(p *result.Parts) (messages []string) {
	about := map[string][]string{}
	for _, part := range p.Fitted() {
		for _, w := range part.Result.Warnings {
			if about[w.Message] = append(about[w.Message], p.Title(part)); len(about[w.Message]) == 1 {
				messages = append(messages, w.Message)
			}
		}
	}
	for i, message := range messages {
		messages[i] = prose.List(about[message], 4) + ": " + message
	}
	return messages
}

// PartsVerdict answers in a sentence or two whether the parts differ.
func PartsVerdict(p *result.Parts) string {
	fitted := p.Fitted()
	if len(fitted) < 2 {
		return "Only " + p.Title(fitted[0]) + " could be fitted, so there is nothing to compare it with."
	}
	var differ, alike []string
	for _, m := range p.Statistics() {
		known := slices.ContainsFunc(p.Differences(m.Name), func(d result.Difference) bool { return d.Interval != nil && !unsettled(p, d.Contrast) })
		if title := inSentence(m.Title); m.Name != "density" && m.Name != "edges" && m.Curve == nil && known {
			if len(clearDifferences(p, m.Name)) > 0 {
				differ = append(differ, title)
			} else {
				alike = append(alike, title)
			}
		}
	}
	verdict := densityVerdict(p)
	if differ != nil {
		verdict += " There is a clear difference in " + prose.List(differ, 8) + "."
	}
	if alike != nil {
		verdict += " No difference is clear in " + strings.Replace(prose.List(alike, 8), " and ", " or ", 1) + "."
	}
	return verdict
}

// inSentence lowers a title's first letter, unless its first word is a name or an abbreviation.
func inSentence(title string) string {
	if first, _, _ := strings.Cut(title, " "); first == "" || strings.Contains(first, "’") || first[1:] != strings.ToLower(first[1:]) {
		return title
	}
	return strings.ToLower(title[:1]) + title[1:]
}

func densityVerdict(p *result.Parts) string {
	all, clear := p.Differences("density"), clearDifferences(p, "density")
	if !slices.ContainsFunc(all, func(d result.Difference) bool { return d.Interval != nil && !unsettled(p, d.Contrast) }) {
		return "The data cannot tell whether the parts differ in density."
	}
	d := all[0]
	if len(clear) > 0 {
		d = slices.MaxFunc(clear, func(a, b result.Difference) int { return cmp.Compare(a.Value*a.Value, b.Value*b.Value) })
	}
	first, second := partNames(p, d.Contrast)
	a, b, write := p.All[d.First].Metric("density"), p.All[d.Second].Metric("density"), Usual(sdk.Real)
	numbers := fmt.Sprintf("%s against %s, a difference of %s.", write(b.Mean, 0), write(a.Mean, 0), differenceValue(*a, d))
	switch {
	case len(clear) == 0 && len(all) > 1:
		return fmt.Sprintf("No two of the %d parts clearly differ in %s.", len(p.Fitted()), inSentence(a.Title))
	case len(clear) == 0:
		return a.Title + " does not clearly differ between " + second + " and " + first + ": " + numbers
	case len(all) == 1:
		return a.Title + " is " + map[bool]string{true: "higher", false: "lower"}[d.Value > 0] + " in " + second + " than in " + first + ": " + numbers
	}
	return fmt.Sprintf("The %d parts differ in %s. The widest clear gap is between %s and %s: %s", len(p.Fitted()), inSentence(a.Title), second, first, numbers)
}

// PartCautions lists what a reader must know before trusting a comparison of parts. stale says that the data have changed since.
func PartCautions(p *result.Parts, stale bool) (notes []string) {
	if stale {
		notes = append(notes, "The data have been edited or read anew since the parts were compared. Compare them again to take that in.")
	}
	add := func(names []string, format string) {
		if names != nil {
			notes = append(notes, fmt.Sprintf(format, list(names)))
		}
	}
	var loose, unknown, unlike, richer []string
	for _, part := range p.All {
		switch name := p.Title(part); {
		case part.Result == nil:
			notes = append(notes, "Left out, because it could not be fitted: "+name+". "+Capital(prose.Sentence(part.Failure)))
		case len(part.Result.Undetermined) > 0:
			loose = append(loose, name)
		case slices.ContainsFunc(part.Result.Metrics, func(m result.Metric) bool { return m.Interval == nil }):
			unknown = append(unknown, name)
		case slices.ContainsFunc(part.Result.Warnings, func(w sdk.Warning) bool { return w.Code == result.RatesDiffer }):
			unlike = append(unlike, name)
		}
	}
	for _, c := range p.Contrasts {
		for side, k := range [2]int{c.First, c.Second} {
			if name := p.Title(p.All[k]); c.Missed[side] > 0.05*float64(len(p.All[k].Data.Nodes)) && !slices.Contains(richer, name) {
				richer = append(richer, name)
			}
		}
	}
	remedy := " Choose larger parts."
	if !p.Share {
		remedy = " Let the parts share their error rates, or choose larger parts."
	}
	add(loose, "The data cannot settle the parameters in %s, as happens with one or two trials, so those numbers may be far off."+remedy)
	add(unknown, "Some statistics of %s have no interval under these models, so their differences cannot be judged. Each part’s own warnings may say why; other models may give them.")
	add(unlike, "Fitted alone, %s gave error rates far from the shared ones. The parts may not have been measured alike; compare them with rates of their own too.")
	add(richer, "More watching found rare nodes in %s that other parts would have missed. The intervals of differences in ties, density and mean degree allow for that; those of other statistics do not.")
	if p.Unshared != "" {
		notes = append(notes, "Each part has its own rates after all: "+prose.Sentence(p.Unshared))
	}
	if fitted := p.Fitted(); result.EffortUnknown(fitted) && p.Shared != nil {
		notes = append(notes, "The data do not say how long each part was watched. Shared rates are right only if that was equally long.")
	}
	return notes
}

// PartTables gives each part's size and statistics, a few statistics to a table.
func PartTables(p *result.Parts) (tables []Table) {
	for statistics := range slices.Chunk(p.Statistics(), 3) {
		titles := []string{"Part"}
		if tables == nil {
			titles = append(titles, "#Nodes", "#Pairs seen")
		}
		for _, m := range statistics {
			titles = append(titles, "#"+m.Title)
		}
		t := NewTable(titles...)
		for _, part := range p.Fitted() {
			row := []string{p.Title(part)}
			if tables == nil {
				row = append(row, prose.Count(len(part.Data.Nodes)), prose.Count(part.Data.PairsSeen()))
			}
			for _, m := range statistics {
				row = append(row, PartValue(part.Metric(m.Name)))
			}
			t.Add(row...)
		}
		tables = append(tables, t)
	}
	return tables
}

// PartNotes say how to read the parts' statistics.
func PartNotes(p *result.Parts) []string {
	notes := []string{"Brackets hold 95% intervals. A node that no row of a part names was not measured there, and enters none of its statistics."}
	bySize := func(a, b *result.Part) int { return len(a.Data.Nodes) - len(b.Data.Nodes) }
	if least, most := len(slices.MinFunc(p.Fitted(), bySize).Data.Nodes), len(slices.MaxFunc(p.Fitted(), bySize).Data.Nodes); 4*most > 5*least {
		notes = append(notes, fmt.Sprintf("The parts have from %s to %s. Larger groups tend to be less dense, so look at the mean degree too.", prose.Count(least), prose.Of(most, "node")))
	}
	if p.Shared != nil {
		notes = append(notes, "The parts share "+list(p.Shared)+", and the intervals cover the doubt about "+map[bool]string{true: "it.", false: "them."}[len(p.Shared) == 1])
	}
	// Rates that are drawn from their posterior are those that can be shared.
	if !p.Share && slices.ContainsFunc(p.Differences("density"), func(d result.Difference) bool {
		first := p.All[d.First]
		return first.Result.Trust.Method == result.Posterior && d.Interval != nil && !d.Clear(1) && max(-d.Interval[0], d.Interval[1]) > first.Metric("density").Mean/4
	}) {
		notes = append(notes, "With rates of their own, the parts leave room for a change in density of a quarter or more. If they were observed in the same way, let them share their error rates, which often narrows that.")
	}
	if p.Fitted()[0].Result.Network.Graded {
		notes = append(notes, PartThreshold(p))
	}
	return notes
}

// PartThreshold says what counts as a tie in graded parts.
func PartThreshold(p *result.Parts) string {
	fitted := p.Fitted()
	if slices.ContainsFunc(fitted, func(part *result.Part) bool { return part.Result.Grading.TieAbove != fitted[0].Result.Grading.TieAbove }) {
		return "The data do not say how long each part was watched, so the strength that counts as a tie is in proportion to each part’s mean count. Counts that are all higher make no more ties."
	}
	return "In every part the ties are the " + Ties(fitted[0].Result) + "."
}

// PartDifferences tables each difference.
func PartDifferences(p *result.Parts) Section {
	s := Section{Title: "How large are the differences?", Table: NewTable("Statistic", "Parts", "#Difference", "Clear?")}
	clearOnes := 0
	for _, m := range p.Statistics() {
		clear := clearDifferences(p, m.Name)
		for _, d := range p.Differences(m.Name) {
			first, second := partNames(p, d.Contrast)
			word := "no"
			switch {
			case d.Interval == nil || unsettled(p, d.Contrast):
				word = "not known"
			case slices.ContainsFunc(clear, func(other result.Difference) bool { return other.Contrast == d.Contrast }):
				word = "yes"
				clearOnes++
			case d.Clear(1):
				word = "by itself"
			}
			s.Table.Add(m.Title, second+" − "+first, differenceValue(m, d), word)
		}
	}
	if rows := len(s.Table.Rows); rows > 0 {
		s.Verdict = fmt.Sprintf("Of %s, %d %s clear.", prose.Of(rows, "difference"), clearOnes, map[bool]string{true: "is", false: "are"}[clearOnes == 1])
	}
	if len(p.Contrasts) > 1 {
		s.Notes = []string{fmt.Sprintf("Among %d contrasts, a few intervals leave out 0 by chance. “Yes” marks those that still do after Bonferroni’s correction, and “by itself” the others.", len(p.Contrasts))}
	}
	return s
}

// matched returns the contrasts that have a turnover.
func matched(p *result.Parts) []*result.Contrast {
	return slices.DeleteFunc(slices.Clone(p.Contrasts), func(c *result.Contrast) bool { return c.Turnover == nil })
}

// Similarity says how alike the parts' networks are.
func Similarity(p *result.Parts) Section {
	s, all := Section{Title: "Are the same pairs tied?"}, matched(p)
	if len(all) == 0 {
		s.Verdict = "No pair that was seen was measured in two parts, so their ties cannot be matched."
		if slices.ContainsFunc(p.Fitted(), func(part *result.Part) bool { return part.Result.Arbitrary() }) {
			s.Verdict = "The parts’ ties cannot be matched while the data do not settle their rates."
		} else if slices.ContainsFunc(p.Fitted(), func(part *result.Part) bool { return len(part.Data.Data.UndirectedModes) > 0 }) {
			s.Verdict = "No pair that was measured in two parts was seen by a mode that sees direction, so their ties cannot be matched."
		}
		return s
	}
	measure, one, meaning := "overlap", "the same ties", "The overlap is the share of the ties in either part that are in both (Jaccard’s index)."
	if p.Fitted()[0].Result.Network.Graded {
		measure, one, meaning = "correlation", "the same order of strengths", "The correlation is that of the pairs’ true strengths, as normal scores. The raw one is that of their sightings for each trial."
	}
	value := func(c *result.Contrast) string {
		t := c.Turnover
		return Fixed(t.Similarity, 2) + " (" + Fixed(t.Interval[0], 2) + " to " + Fixed(t.Interval[1], 2) + ")"
	}
	s.Table = NewTable("Parts", "#Nodes in both", "#"+Capital(measure), "#Raw", "#Kept", "#Formed", "#Ended")
	for _, c := range all {
		first, second := partNames(p, c)
		t := c.Turnover
		s.Table.Add(first+" to "+second, prose.Count(c.Common), value(c), Fixed(t.Raw, 2), Fixed(t.Kept, 0), Fixed(t.Formed, 0), Fixed(t.Ended, 0))
	}
	slices.SortStableFunc(all, func(a, b *result.Contrast) int { return cmp.Compare(a.Turnover.Similarity, b.Turnover.Similarity) })
	between := func(c *result.Contrast) string {
		first, second := partNames(p, c)
		return value(c) + " between " + first + " and " + second
	}
	s.Verdict = "Allowing for errors of measurement, the networks’ " + measure
	if len(all) == 1 {
		s.Verdict += " is " + between(all[0]) + ", where 1 means " + one + ". The raw data give " + Fixed(all[0].Turnover.Raw, 2) + "."
	} else {
		s.Verdict += " runs from " + between(all[0]) + " to " + between(all[len(all)-1]) + ", where 1 means " + one + "."
	}
	s.Notes = []string{meaning + " Only pairs that were measured in both parts count. Kept, formed and ended are expected numbers of ties."}
	return s
}

// Changes tables the ties that most probably formed or ended, up to so many of each.
func Changes(p *result.Parts, most int) Section {
	s := Section{Title: "Which ties formed or ended?", Table: NewTable("Pair", "Parts", "Tie", "#Chance", "#Seen before", "#Seen after")}
	type change struct {
		engine.Change
		*result.Contrast
		chance float64
	}
	var likely [2]int
	for side, word := range [2]string{"formed", "ended"} {
		var all []change
		for _, c := range matched(p) {
			for _, one := range c.Turnover.Changes {
				if chance := [2]float64{one.Formed, one.Ended}[side]; chance >= 0.5 {
					all = append(all, change{one, c, chance})
				}
			}
		}
		slices.SortStableFunc(all, func(a, b change) int { return cmp.Compare(b.chance, a.chance) })
		likely[side] = len(all)
		for _, c := range all[:min(most, len(all))] {
			first, second := partNames(p, c.Contrast)
			row := []string{PairName(p.All[c.First].Data, int(c.Source), int(c.Target)), first + " to " + second, word, Chance(c.chance)}
			for _, record := range p.Records(c.Contrast, c.Change) {
				seen, trials := record.Total()
				if row = append(row, Digits(seen, 4)); !result.EffortUnknown(p.Fitted()) {
					row[len(row)-1] += " in " + Digits(trials, 4)
				}
			}
			s.Table.Add(row...)
		}
	}
	if len(matched(p)) > 0 {
		s.Verdict = "No tie more probably changed than not."
	}
	if len(s.Table.Rows) > 0 {
		s.Verdict = "These ties most probably formed or ended."
	}
	if len(s.Table.Rows) < likely[0]+likely[1] {
		s.Notes = []string{"The exported table of changes lists more."}
	}
	return s
}

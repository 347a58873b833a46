package importer

import (
	"cmp"
	"context"
	"slices"
	"strings"
	"unicode"

	"golang.org/x/text/unicode/norm"

	"edgewise/app/internal/dataset"
	"edgewise/app/internal/importer/value"
	"edgewise/app/internal/prose"
)

// MaxSpellings is the most pairs of names that [Misspellings] returns.
const MaxSpellings = 200

// Misspelling is two nodes that may be one. The one to keep is the one with attributes, or else the one seen more often.
type Misspelling struct {
	Node, Keep int
	// Sure says that the names differ only in case, accents, spacing or punctuation, or as "Lee, Zoe" does
	// from "Zoe Lee", and that the two were never seen together. Colour rings in another order are another bird.
	Sure bool
}

// bare returns the words of a name, without case, accents and punctuation.
func bare(name string) string {
	words := strings.FieldsFunc(strings.Map(func(r rune) rune {
		if unicode.Is(unicode.Mn, r) && r < 0x370 {
			return -1
		}
		return r
	}, norm.NFD.String(looks(name))), func(r rune) bool { return unicode.IsSpace(r) || strings.ContainsRune(`.,_-'’"`, r) })
	return strings.Join(words, " ")
}

// Misspellings finds the names that look alike, or that are one slip of the pen apart, the likeliest first. Names with other numbers,
// and codes of a few letters, are different nodes. So are two with different sides, and two a slip apart that were seen together or about as often.
func Misspellings(ctx context.Context, ds *dataset.Dataset) ([]Misspelling, error) {
	const shortest, longest, rarer, mostInBucket = 4, 60, 2, 20
	seen, bares := ds.TimesSeen(), make([]string, len(ds.Nodes))
	found := map[[2]int]bool{}
	described := func(node int) bool {
		return slices.ContainsFunc(ds.Attributes, func(a dataset.Attribute) bool { return a.Name != dataset.RespondedColumn && a.Values[node] != "" })
	}
	offer := func(a, b int, alike bool) {
		if seen[a] > seen[b] || seen[a] == seen[b] && a < b {
			a, b = b, a
		}
		rare := rarer*seen[a] <= seen[b] || seen[a] <= 1
		if described(a) && !described(b) {
			a, b, rare = b, a, true
		}
		met := ds.Data.Has(a, b) && wasSeen(ds.Data, int32(a), int32(b)) || ds.Data.Has(b, a) && wasSeen(ds.Data, int32(b), int32(a))
		if a != b && a < ds.Data.FirstSide == (b < ds.Data.FirstSide) && (alike || !met && rare) {
			inOrder := strings.ReplaceAll(bares[a], " ", "") == strings.ReplaceAll(bares[b], " ", "")
			found[[2]int{a, b}] = found[[2]int{a, b}] || alike && !met && (inOrder || strings.Contains(ds.Nodes[a], ",") != strings.Contains(ds.Nodes[b], ","))
		}
	}
	// Two names one slip apart agree once each has lost one letter at most.
	alike, near := map[string]int{}, map[string][]int{}
	for node, name := range ds.Nodes {
		if node%1024 == 0 && ctx.Err() != nil {
			return nil, ctx.Err()
		}
		bares[node] = bare(name)
		numbers, keys := numbersIn(name), []string{strings.ReplaceAll(bares[node], " ", ""), strings.Join(slices.Sorted(strings.FieldsSeq(bares[node])), " ")}
		for _, key := range keys {
			if other, ok := alike[numbers+key]; ok {
				offer(node, other, true)
			} else if key != "" {
				alike[numbers+key] = node
			}
		}
		letters := []rune(bares[node])
		if n := len(letters) - len(numbers); n < shortest-1 || n > longest || numbers != "" && n < 2*shortest {
			continue
		}
		for i := range len(letters) + 1 {
			key := numbers + string(letters[:i]) + string(letters[min(i+1, len(letters)):])
			for _, other := range near[key] {
				if max(len(letters), len([]rune(bares[other]))) >= shortest && prose.Distance(bares[node], bares[other]) == 1 {
					offer(node, other, false)
				}
			}
			if len(near[key]) < mostInBucket {
				near[key] = append(near[key], node)
			}
		}
	}
	var all []Misspelling
	for pair, sure := range found {
		all = append(all, Misspelling{pair[0], pair[1], sure})
	}
	doubt := func(m Misspelling) float64 {
		return map[bool]float64{false: 1}[m.Sure] + (seen[m.Node]+1)/(seen[m.Keep]+2)
	}
	slices.SortFunc(all, func(a, b Misspelling) int {
		return cmp.Or(cmp.Compare(doubt(a), doubt(b)), a.Node-b.Node, a.Keep-b.Keep)
	})
	return all[:min(len(all), MaxSpellings)], nil
}

// numbersIn returns the numbers in a name, each with a mark after it.
func numbersIn(name string) (numbers string) {
	if value.IsNumber(name) {
		return looks(name) + "/"
	}
	for digits := range strings.FieldsFuncSeq(looks(name), func(r rune) bool { return r < '0' || r > '9' }) {
		numbers += digits + "/"
	}
	return numbers
}

// Merges returns an edit for each set of names that some misspellings join.
func Merges(ds *dataset.Dataset, chosen []Misspelling) (edits []dataset.Edit) {
	into := map[int]int{}
	last := func(node int) int {
		for next, ok := into[node]; ok; next, ok = into[node] {
			node = next
		}
		return node
	}
	var merged []int
	for _, m := range chosen {
		if node, keep := last(m.Node), last(m.Keep); node != keep {
			into[node], merged = keep, append(merged, node)
		}
	}
	for _, node := range merged {
		e := dataset.Edit{Kind: dataset.Rename, To: ds.Nodes[last(node)]}
		at := slices.IndexFunc(edits, e.Like)
		if at < 0 {
			at, edits = len(edits), append(edits, e)
		}
		edits[at].Values = append(edits[at].Values, ds.Nodes[node])
	}
	return edits
}

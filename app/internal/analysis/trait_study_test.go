package analysis

import (
	"cmp"
	"fmt"
	"math"
	"math/rand/v2"
	"slices"
	"strconv"
	"strings"
	"testing"

	"gonum.org/v1/gonum/stat"
	"gonum.org/v1/gonum/stat/distuv"

	"edgewise/app/internal/dataset"
	"edgewise/app/internal/importer"
	"edgewise/app/internal/result"
	"edgewise/engine"
)

// The ways in which a planted study watches males three times as much as females.
const (
	// byTrials gives two females about 3 trials, a mixed pair 9, and two males 27.
	byTrials = "trials"
	// byNoticing records a male in a group 9 times in 10, and a female 3 times.
	byNoticing = "overlooked"
	// byFinding records whole groups: 9 in 10 of those round a male, and 3 in 10 of those round a female.
	byFinding = "found"
)

// society says how to plant a study of two sexes, and how to fit it.
type society struct {
	nodes int
	watch string
	// graded has ties of every strength, and is fitted so unless it is misfitted with the default models.
	graded, misfitted bool
	// assorted makes the odds of a pair 9 times as high within a sex, and even watches both sexes alike.
	assorted, even bool
	// male is what a male adds to the log odds of a pair, over a female. Nodes of one sex have a spread of 0.5.
	male float64
}

func (s society) String() string {
	word := func(is bool, no, yes string) string { return map[bool]string{false: no, true: yes}[is] }
	return fmt.Sprint(s.nodes, word(s.graded, ",yes-or-no,", ",graded,"), s.watch, word(s.assorted, ",mixed", ",assorted"), word(s.misfitted, "", ",misfitted"), word(s.even, "", ",even"))
}

// chances returns how likely each pair is to be together.
func (s society) chances(rng *rand.Rand) [][]float64 {
	own, chances := make([]float64, s.nodes), make([][]float64, s.nodes)
	for i := range own {
		own[i], chances[i] = 0.5*rng.NormFloat64()+s.male*(float64(i%2)-0.5), make([]float64, s.nodes)
	}
	for i := range own {
		for j := range i {
			odds := math.Exp(own[i]+own[j]) * 1.3 / math.Sqrt(float64(s.nodes))
			if s.assorted {
				odds *= []float64{1.8, 0.2}[(i+j)%2]
			}
			if chances[i][j] = 0.02; s.graded {
				odds *= 0.4 * math.Exp(0.8*rng.NormFloat64())
				chances[i][j] = odds / (1 + odds)
			} else if rng.Float64() < odds/(1+odds) {
				chances[i][j] = 0.5
			}
			chances[j][i] = chances[i][j]
		}
	}
	return chances
}

// plant writes the study as a user would, and imports it.
func (s society) plant(t testing.TB, seed uint64) *dataset.Dataset {
	t.Helper()
	rng := rand.New(rand.NewPCG(seed, 17))
	chances, effort := s.chances(rng), []float64{1, 3}
	if s.even {
		effort = []float64{2, 2}
	}
	var text strings.Builder
	if s.watch == byTrials {
		text.WriteString("source,target,count,trials\n")
		watched := make([]float64, s.nodes)
		for i := range watched {
			watched[i] = effort[i%2] * (0.75 + rng.Float64()/2)
			for j := range i {
				trials := math.Round(3 * watched[i] * watched[j])
				fmt.Fprintf(&text, "n%d,n%d,%g,%g\n", i, j, distuv.Binomial{N: trials, P: chances[i][j], Src: rng}.Rand(), trials)
			}
		}
	} else {
		// On each day everyone is in some group, which gathers round one of them.
		text.WriteString("group,individual\n")
		for day := range 30 {
			for free := rng.Perm(s.nodes); len(free) > 0; {
				centre := free[0]
				found := s.watch == byNoticing || rng.Float64() < 0.3*effort[centre%2]
				free = slices.DeleteFunc(free, func(i int) bool {
					joins := i == centre || rng.Float64() < chances[centre][i]
					if joins && found && (s.watch == byFinding || rng.Float64() < 0.3*effort[i%2]) {
						fmt.Fprintf(&text, "g%d-%d,n%d\n", day, centre, i)
					}
					return joins
				})
			}
		}
	}
	return withColumns(t, importer.Options{Text: text.String()}, map[string]func(int) string{"sex": func(i int) string { return []string{"F", "M"}[i%2] }})
}

// withColumns imports data whose nodes are named n0, n1 and so on, and gives them attributes by those numbers.
func withColumns(t testing.TB, options importer.Options, columns map[string]func(int) string) *dataset.Dataset {
	t.Helper()
	read, err := importer.Read(t.Context(), options)
	if err != nil {
		t.Fatal(err)
	}
	ds := read.Dataset
	for name, value := range columns {
		a := dataset.Attribute{Name: name}
		for _, node := range ds.Nodes {
			number, _ := strconv.Atoi(node[1:])
			a.Values = append(a.Values, value(number))
		}
		ds.Attributes = append(ds.Attributes, a)
	}
	return ds
}

// analyst relates traits in one run, in this process, and fits the thinned data of each column only once.
type analyst struct {
	testing.TB
	ds      *dataset.Dataset
	res     *result.Result
	samples int
	refits  map[string]*engine.Result
}

// analyse fits the default models, or the graded ones.
func analyse(t testing.TB, ds *dataset.Dataset, graded bool, seed uint64, samples int) analyst {
	t.Helper()
	a := analyst{t, ds, &result.Result{Settings: Defaults()}, samples, map[string]*engine.Result{}}
	if a.res.Settings.Seed = seed; graded {
		a.res.Settings.Network, a.res.Settings.Data = "graded", "strength"
	}
	f := a.fit(ds)
	a.res.Network, a.res.Snapshot = f.Study.Network.Description, f.Result.Snapshot()
	return a
}

func (a analyst) fit(ds *dataset.Dataset) engine.Fitted {
	return planted{Dataset: ds}.fit(a, "", "", func(s *result.Settings) { *s = a.res.Settings })
}

func (a analyst) relate(statistic, column string) *result.Trait {
	a.Helper()
	added, err := addTrait(a.Context(), func(thinned *dataset.Dataset) (*engine.Result, error) {
		if err := thinned.Data.Validate(); err != nil {
			return nil, err
		}
		if a.refits[column] == nil {
			a.refits[column] = a.fit(thinned).Result
		}
		return a.refits[column], nil
	}, a.ds, a.res, statistic, column, a.samples, nil)
	if err != nil {
		a.Fatal(err)
	}
	return &added.Traits[0]
}

// rawDiffers is Welch's t-test of the sexes' numbers of partners seen.
func rawDiffers(ds *dataset.Dataset, sex []float64) bool {
	degrees, bySex := make([]float64, len(sex)), [2][]float64{}
	for _, p := range ds.Data.Pairs {
		if seen, _ := ds.Data.Records[p.Record].Total(); seen > 0 {
			degrees[p.Source], degrees[p.Target] = degrees[p.Source]+1, degrees[p.Target]+1
		}
	}
	for node, x := range sex {
		bySex[int(x)] = append(bySex[int(x)], degrees[node])
	}
	var difference, variance, squares float64
	for _, values := range bySex {
		mean, v := stat.MeanVariance(values, nil)
		n := float64(len(values))
		difference, variance, squares = mean-difference, variance+v/n, squares+v*v/(n*n*(n-1))
	}
	return math.Abs(difference) > distuv.StudentsT{Sigma: 1, Nu: variance * variance / squares}.Quantile(0.975)*math.Sqrt(variance)
}

// findings returns how often each statistic is found to be higher in one sex, and how often the raw data seem so.
// A real difference counts only in the right direction.
func (s society) findings(t *testing.T, sets int) (found map[string]*tally, raw tally) {
	found, graded := map[string]*tally{}, s.graded && !s.misfitted
	statistics := []string{"degree", "eigenvector", "betweenness", "strength"}
	for seed := range uint64(sets) {
		a := analyse(t, s.plant(t, seed), graded, seed, 25)
		for k, statistic := range statistics {
			trait := a.relate(statistic, "sex")
			found[statistic] = cmp.Or(found[statistic], &tally{})
			if found[statistic].add(trait.Effects[0].Clear() && trait.Effects[0].Value*s.male >= 0); k == 0 {
				raw.add(rawDiffers(a.ds, trait.X))
			}
		}
	}
	line := fmt.Sprintf("of %d: raw %.1f%%", sets, 100*raw.share())
	for _, statistic := range statistics {
		line += fmt.Sprintf(", %s %.1f%%", statistic, 100*found[statistic].share())
	}
	t.Log(line)
	return found, raw
}

// The sexes are alike but for how much they are watched.
func TestStudyOfFalseTraits(t *testing.T) {
	societies := []society{{nodes: 16, watch: byTrials, assorted: true}, {nodes: 30, watch: byNoticing, assorted: true}}
	if *full {
		societies = nil
		for _, nodes := range []int{16, 60} {
			for _, watch := range []string{byTrials, byNoticing} {
				for kind := range 4 {
					societies = append(societies, society{nodes: nodes, watch: watch, graded: kind > 1, assorted: kind%2 == 1})
				}
				societies = append(societies, society{nodes: nodes, watch: watch, graded: true, misfitted: true, assorted: true})
			}
			societies = append(societies, society{nodes: nodes, watch: byFinding, assorted: true})
		}
	}
	for _, s := range societies {
		t.Run(s.String(), func(t *testing.T) {
			sets := sized(25, 200)
			if s.nodes == 60 && s.graded && !s.misfitted { // These take seconds each.
				sets = 100
			}
			found, raw := s.findings(t, sets)
			for statistic, f := range found {
				if f.share() > 0.08 {
					t.Errorf("%s differs by sex in %.1f%% of the studies", statistic, 100*f.share())
				}
			}
			if raw.share() <= 0.08 {
				t.Error("the raw data meet the target too, so this study shows nothing")
			}
		})
	}
}

func TestStudyOfRealTraits(t *testing.T) {
	societies := []society{{nodes: 60, watch: byTrials}}
	if *full {
		societies = nil
		for _, nodes := range []int{16, 60} {
			for kind := range 8 {
				societies = append(societies, society{nodes: nodes, graded: kind > 3, watch: []string{byTrials, byNoticing}[kind/2%2], even: kind%2 == 0})
			}
		}
	}
	for _, s := range societies {
		t.Run(s.String(), func(t *testing.T) {
			s.male = 1
			if found, _ := s.findings(t, sized(5, 40)); s.nodes == 60 && s.watch == byTrials && found["degree"].share() < 0.8 {
				t.Error("a difference of two standard deviations is missed too often")
			}
		})
	}
}

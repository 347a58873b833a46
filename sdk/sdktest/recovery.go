package sdktest

import (
	"cmp"
	"context"
	"fmt"
	"math"

	"edgewise/sdk"
)

const (
	largeStudy = 240
	// A model that seems to miss after the fewest simulations gets the most.
	fewestSimulations, mostSimulations = 4, 16
	// A value is missed if its mean over the simulations is further from the
	// planted one than this share of it, and than this many standard errors.
	tolerance, standardErrors = 0.25, 4
	// leastCorrelation is what per-node estimates must have with the planted values.
	leastCorrelation = 0.4
)

// checkRecovery fits several simulations of the same planted values.
func checkRecovery(ctx context.Context, model *sdk.Client) (detail string, err error) {
	if !model.Description.Simulates {
		return "", skip("the model does not simulate; give it Plant and, for a data model, Measure")
	}
	_, err = eachScenario(ctx, model, largeStudy, 1, func(first *study) error {
		var fits []sdk.Values
		var missed error
		for seed := uint64(1); seed <= mostSimulations; seed++ {
			s, err := first, error(nil)
			if seed > 1 {
				if s, err = newStudy(ctx, model, first.scenario, seed); err != nil {
					return err
				}
			}
			theta, err := s.fit(ctx)
			if s.close(); err != nil {
				return err
			}
			if !sameSizes(theta, first.planted) {
				return errSizes
			}
			if fits = append(fits, theta); seed == fewestSimulations || seed == mostSimulations {
				if detail, missed = compare(first.session.Layout.Parameters, first.planted, fits); missed == nil {
					break
				}
			}
		}
		return missed
	})
	return detail, err
}

// fit takes the best of a few random starts to the top, and holds its
// objective against that of the planted values. By Wilks's theorem twice the
// gain is about χ², with a degree of freedom for each value.
func (s *study) fit(ctx context.Context) (sdk.Values, error) {
	truth, err := s.at(s.session.Weigh(ctx, clone(s.planted)))
	if err != nil {
		return nil, err
	}
	if err := cmp.Or(s.checkIntercept(truth), s.checkGrades(truth)); err != nil {
		return nil, err
	}
	best := state{objective: math.Inf(-1)}
	for attempt := range uint64(12) {
		if attempt >= 2 && best.objective >= truth.objective {
			break
		}
		end, err := s.at(s.session.Start(ctx, attempt))
		if err == nil {
			end, _, err = s.climb(ctx, end, 300, 2e-3)
		}
		if err != nil {
			return nil, err
		}
		if end.objective > best.objective {
			best = end
		}
	}
	values := 0.0
	for _, v := range s.planted {
		values += float64(len(v))
	}
	switch gain := best.objective - truth.objective; {
	case gain < -2:
		return nil, fmt.Errorf("the best fit, %s, is less probable than the planted %s, by %.3g in log probability; Update stops short of the maximum, or Start begins too far from it",
			s.words(best.Theta), s.words(s.planted), -gain)
	case 2*gain > 1.5*values+8*math.Sqrt(2*values)+30:
		return nil, fmt.Errorf("the data fit %s far better than the planted %s, by %.3g in log probability; the simulation and Weigh do not follow the same equations",
			s.words(best.Theta), s.words(s.planted), gain)
	}
	return best.Theta, nil
}

// compare holds the estimates against the planted values.
func compare(parameters []sdk.Parameter, planted sdk.Values, fits []sdk.Values) (string, error) {
	detail, worst := fmt.Sprintf("over %d simulations", len(fits)), 0.0
	furthest := ""
	for p, parameter := range parameters {
		means := make([]float64, len(planted[p]))
		for i, want := range planted[p] {
			var estimates []float64
			for _, theta := range fits {
				estimates = append(estimates, theta[p][i])
			}
			var sd float64
			if means[i], sd = moments(estimates); parameter.Index == sdk.PerNode {
				continue
			}
			miss, scale := math.Abs(means[i]-want), math.Abs(want)
			if want == 0 {
				scale = 0.1
			}
			words := fmt.Sprintf("%s was planted at %.4g and found at %.4g", parameter.Key(i), want, means[i])
			if miss > tolerance*scale && miss > standardErrors*sd/math.Sqrt(float64(len(fits))) {
				return "", fmt.Errorf("%s; Update does not estimate it, or the data cannot tell it from the other parameters", words)
			}
			if miss/scale >= worst {
				worst, furthest = miss/scale, "; furthest off, "+words
			}
		}
		if r, varies := correlation(planted[p], means); varies && parameter.Index == sdk.PerNode {
			if !(r >= leastCorrelation) {
				return "", fmt.Errorf("the estimates of %s have a correlation of only %.2f with the planted values", parameter.Name, r)
			}
			detail += fmt.Sprintf("; %s has a correlation of %.2f with the planted values", parameter.Name, r)
		}
	}
	return detail + furthest, nil
}

func moments(x []float64) (mean, sd float64) {
	for _, v := range x {
		mean += v / float64(len(x))
	}
	for _, v := range x {
		sd += (v - mean) * (v - mean)
	}
	return mean, math.Sqrt(sd / float64(max(1, len(x)-1)))
}

// correlation is Pearson's. It means nothing unless x varies by a tenth or more.
func correlation(x, y []float64) (r float64, varies bool) {
	meanX, sdX := moments(x)
	meanY, sdY := moments(y)
	for i := range x {
		r += (x[i] - meanX) * (y[i] - meanY)
	}
	return sdk.Ratio(r, sdX*sdY*float64(len(x)-1), 0), sdX > 0.1*math.Abs(meanX)
}

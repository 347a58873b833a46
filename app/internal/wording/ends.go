package wording

import (
	"math"
	"strings"

	"edgewise/sdk"
)

// Format writes a number with so many more digits than it usually has.
type Format func(x float64, more int) string

// Usual is the format of [Value].
func Usual(domain sdk.Domain) Format {
	return func(x float64, more int) string {
		switch x = Cleared(x); {
		case more == 0 || x == 0 || math.IsNaN(x):
			return Value(domain, x)
		case !isShare(domain):
			return Fixed(x, decimals(x, 3+more))
		case x >= 1:
			return "100%"
		}
		return rounded(100*x, 2+more) + "%"
	}
}

// Places is the format that usually has so many decimals.
func Places(places int) Format {
	return func(x float64, more int) string { return Fixed(x, places+more) }
}

// Significant is the format that usually has so many [Digits].
func Significant(digits int) Format {
	return func(x float64, more int) string { return Digits(x, digits+more) }
}

// further returns how many more digits an interval needs for its ends to differ from its middle, and so by at least one in
// the last place. It is 0 where only rounding could give the interval a width, and where whole ends already differ.
func (f Format) further(ends [2]float64) int {
	const most = 4
	low, high := ends[0], ends[1]
	if !(high-low > 1e-6*math.Abs(high)) || isWhole(low) && isWhole(high) && f(low, 0) != f(high, 0) {
		return 0
	}
	for more := range most + 1 {
		if middle := f((low+high)/2, more); f(low, more) != middle && middle != f(high, more) {
			return more
		}
	}
	return 0
}

func isWhole(x float64) bool { return x == math.Trunc(x) }

// For returns how to write the ends of an interval, and the value that it belongs to.
func (f Format) For(ends [2]float64) func(float64) string {
	more := f.further(ends)
	return func(x float64) string { return f(x, more) }
}

// Between writes an interval as "15.9% to 16.4%", or as one number if it has no width to show.
func (f Format) Between(ends [2]float64) string {
	write := f.For(ends)
	if low, high := write(ends[0]), write(ends[1]); low != high {
		return low + " to " + high
	}
	return write(ends[0])
}

// Within writes a value with its interval in brackets, such as "43% (39–46)".
func (f Format) Within(x float64, ends [2]float64) string {
	write := f.For(ends)
	low, high := write(ends[0]), write(ends[1])
	if low == high || !(ends[1]-ends[0] > 1e-6*math.Abs(x)) { // as rounding leaves where the ties are certain
		return write(x)
	}
	bare := strings.NewReplacer("≈0%", "0", ">99.9%", "100", "%", "")
	between := "–"
	if ends[0] < 0 {
		between = " to "
	}
	return write(x) + " (" + bare.Replace(low) + between + bare.Replace(high) + ")"
}

// Within is [Format.Within] for a percentage, or for a number with two digits of its interval's width.
func Within(domain sdk.Domain, x float64, ends [2]float64) string {
	if width := ends[1] - ends[0]; !isShare(domain) && width > 1e-6*max(1, math.Abs(x)) && width < 1e15 {
		return Places(decimals(width, 2)).Within(x, ends)
	}
	return Usual(domain).Within(x, ends)
}

package study

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/stat"

	"unblend/fit/internal/infer/diag"
)

// Estimate is a figure with its counting error. It means nothing when Of is 0.
type Estimate struct {
	Value float64 `json:"value"`
	Error float64 `json:"error"`           // one standard deviation
	Count int     `json:"count,omitempty"` // for a share, the objects that it counts
	Of    int     `json:"of"`              // the objects that it rests on
}

// proportion takes as its error half of Wilson's 68% interval, which stays above zero when the count is none or all.
func proportion(count, of int) Estimate {
	if of == 0 {
		return Estimate{}
	}
	n, p := float64(of), float64(count)/float64(of)
	return Estimate{Value: p, Error: math.Sqrt(n*p*(1-p)+0.25) / (n + 1), Count: count, Of: of}
}

func mean(values []float64) Estimate {
	if len(values) == 0 {
		return Estimate{}
	}
	return Estimate{Value: stat.Mean(values, nil), Error: spread(values).Value / math.Sqrt(float64(len(values))), Of: len(values)}
}

func spread(values []float64) Estimate {
	if len(values) < 2 {
		return Estimate{}
	}
	sd := stat.StdDev(values, nil)
	return Estimate{Value: sd, Error: sd / math.Sqrt(2*float64(len(values)-1)), Of: len(values)}
}

// median takes its error from the order statistics half of √n to either side.
func median(values []float64) Estimate {
	n := len(values)
	if n == 0 {
		return Estimate{}
	}
	sorted, reach := slices.Sorted(slices.Values(values)), int(math.Sqrt(float64(n))/2)
	below, above := (n-1)/2, n/2
	return Estimate{
		Value: (sorted[below] + sorted[above]) / 2,
		Error: (sorted[min(n-1, above+reach)] - sorted[max(0, below-reach)]) / 2, Of: n,
	}
}

// halfWidth is half the distance from the 16th percentile to the 84th, with the error that it has for a normal sample.
func halfWidth(values []float64) Estimate {
	sorted := slices.Sorted(slices.Values(values))
	width := (diag.Quantile(sorted, 0.84) - diag.Quantile(sorted, 0.16)) / 2
	return Estimate{Value: width, Error: 0.96 * width / math.Sqrt(float64(len(values))), Of: len(values)}
}

func rootMeanSquare(values []float64) Estimate {
	squares := make([]float64, len(values))
	for i, v := range values {
		squares[i] = v * v
	}
	e := mean(squares)
	if e.Value > 0 {
		e.Value = math.Sqrt(e.Value)
		e.Error /= 2 * e.Value
	}
	return e
}

// sample is some outcomes to count or measure.
type sample []Outcome

func (s sample) where(keep func(Outcome) bool) (kept sample) {
	for _, o := range s {
		if keep(o) {
			kept = append(kept, o)
		}
	}
	return kept
}

func (s sample) any(holds func(Outcome) bool) bool { return slices.ContainsFunc(s, holds) }

func (s sample) share(counts func(Outcome) bool) Estimate {
	return proportion(len(s.where(counts)), len(s))
}

func (s sample) values(of func(Outcome) float64) []float64 {
	values := make([]float64, len(s))
	for i, o := range s {
		values[i] = of(o)
	}
	return values
}

func (s sample) in(study string, groups ...string) sample {
	return s.where(func(o Outcome) bool { return o.Study == study && (groups == nil || slices.Contains(groups, o.Group)) })
}

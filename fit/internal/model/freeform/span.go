package freeform

import (
	"math"

	"unblend/fit/internal/kernel"
)

// span is a range that is flat in the parameter, or in its logarithm.
type span struct {
	low, width float64
	log        bool
}

func flat(r [2]float64) span { return span{low: r[0], width: r[1] - r[0]} }

func flatInLog(r [2]float64) span {
	low := max(r[0], r[1]/1000)
	return span{math.Log(low), math.Log(r[1] / low), true}
}

func (s span) at(place float64) float64 {
	if s.log {
		return kernel.Exp1(s.low + s.width*place)
	}
	return s.low + s.width*place
}

func (s span) logit(value float64) float64 {
	if s.log {
		value = math.Log(value)
	}
	place := min(max((value-s.low)/s.width, 0.005), 0.995)
	return math.Log(place / (1 - place))
}

package peaks

import (
	"cmp"
	"fmt"
	"math"
	"slices"
)

// The paper's constants, in days.
const (
	usualWidth    = 20 // w80 of an unlensed Type Ia, at most
	widthPerDelay = 1.8
	delayReach    = 30
)

// Band is what the procedure needs from one band.
type Band struct {
	Name  string
	Peaks []Peak  // in time order
	Width float64 // w80 of the tallest peak
}

// Ranges is the outcome of the procedure.
type Ranges struct {
	Delay, Ratio             [2]float64
	DelayReason, RatioReason string
	Shape                    string // a few words for a title
}

// Derive follows the paper's procedure on its two guide bands, normally g and r.
// Where both give a width, a separation or a ratio, it takes their mean.
func Derive(bands []Band) Ranges {
	var singles, doubles []Band
	for _, band := range bands {
		switch {
		case len(band.Peaks) == 1:
			singles = append(singles, band)
		case len(band.Peaks) > 1:
			doubles = append(doubles, band)
		}
	}
	switch {
	case len(doubles) == 0:
		return onePeak(singles, "")
	case len(singles) == 0:
		return twoPeaks(doubles, "")
	}
	disagreement := fmt.Sprintf("; %s shows one and %s more", singles[0].Name, doubles[0].Name)
	if gap, _ := separation(doubles[0]); gap >= delayReach {
		return onePeak(singles, fmt.Sprintf("%s, but %.0f d apart they would show in both", disagreement, gap))
	}
	return twoPeaks(doubles, disagreement+", close enough to merge in one band")
}

func onePeak(bands []Band, remark string) Ranges {
	r := Ranges{
		Delay: [2]float64{0, delayReach}, Ratio: [2]float64{0, 4}, Shape: "no clear peak",
		DelayReason: "no clear peak, so the one-peak range", RatioReason: "the peaks say nothing of the ratio",
	}
	if len(bands) == 0 {
		return r
	}
	var width float64
	for _, band := range bands {
		width += band.Width / float64(len(bands))
	}
	r.Shape = fmt.Sprintf("1 peak, w80 %.0f d", width)
	r.DelayReason = fmt.Sprintf("one peak of usual width (w80 %.1f d), so any delay is short%s", width, remark)
	if width > usualWidth {
		shift := (width - usualWidth) / widthPerDelay
		r.Delay, r.Ratio[0] = [2]float64{shift, shift + delayReach}, 0.25
		r.Shape = fmt.Sprintf("1 wide peak, w80 %.0f d", width)
		r.DelayReason = fmt.Sprintf("one wide peak (w80 %.1f d, over %d), so the range moves up by %.1f d%s", width, usualWidth, shift, remark)
		r.RatioReason = "a faint image could not widen the peak so much"
	}
	return r
}

func twoPeaks(bands []Band, remark string) Ranges {
	var gap, ratio float64
	most := 2
	for _, band := range bands {
		g, r := separation(band)
		gap, ratio = gap+g/float64(len(bands)), ratio+r/float64(len(bands))
		most = max(most, len(band.Peaks))
	}
	which := "two peaks"
	if most > 2 {
		which = fmt.Sprintf("the two most prominent of %d peaks", most)
	}
	return Ranges{
		Delay:       [2]float64{math.Max(0, gap-delayReach/2), gap + delayReach/2},
		Ratio:       [2]float64{ratio / 2, 1.5 * ratio},
		Shape:       fmt.Sprintf("%d peaks, %.0f d apart", most, gap),
		DelayReason: fmt.Sprintf("%s are %.1f d apart%s", which, gap, remark),
		RatioReason: fmt.Sprintf("the later peak is %.2f of the earlier", ratio),
	}
}

// separation gives the days between a band's two most prominent peaks, and the later's height over the earlier's.
func separation(band Band) (gap, ratio float64) {
	peaks := slices.SortedStableFunc(slices.Values(band.Peaks), func(a, b Peak) int { return cmp.Compare(b.Prominence, a.Prominence) })
	early, late := peaks[0], peaks[1]
	if late.MJD < early.MJD {
		early, late = late, early
	}
	return late.MJD - early.MJD, late.Flux / early.Flux
}

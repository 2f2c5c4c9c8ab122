package report

import (
	"strconv"

	"unblend/data"
)

// Resolved holds the delays and ratios of images that have names, against the first name in sort order.
type Resolved struct {
	Reference string          `json:"reference"`
	Images    []ResolvedImage `json:"images"`
}

// ResolvedImage is one image beside the reference. Its delay is negative if it came first.
type ResolvedImage struct {
	Name  string  `json:"name"`
	Delay Summary `json:"delay"`
	Ratio Summary `json:"ratio"`
}

// ImageSuffix ends the names of the parameters of one of the images after the first, counted from 0.
func ImageSuffix(later int) string {
	if later == 0 {
		return ""
	}
	return strconv.Itoa(later + 1)
}

// Apart is one filter of a resolved lens, image by image, at the draw whose curves are shown.
type Apart struct {
	Filter string       `json:"filter"`
	Images []ImageCurve `json:"images"`          // the reference first
	Bands  []string     `json:"bands"`           // the names of those in this filter
	Blend  []data.Point `json:"blend,omitempty"` // the points that hold all images
	Total  []float64    `json:"total"`           // on the images' dates
}

// ImageCurve is one image in one filter. With Delay taken off its dates, and its fluxes divided by Ratio,
// it lies on the reference, but for microlensing.
type ImageCurve struct {
	Name      string       `json:"name"`
	Delay     float64      `json:"delay"`
	Ratio     float64      `json:"ratio"` // in this filter
	MJD       []float64    `json:"mjd"`
	Flux      []float64    `json:"flux"`
	Points    []data.Point `json:"points,omitempty"`    // of this image alone
	Deblended []data.Point `json:"deblended,omitempty"` // blended points where it is the brightest, less the other images' model
}

// Shifted moves the image onto the reference.
func (c ImageCurve) Shifted() ImageCurve {
	move := func(points []data.Point) (moved []data.Point) {
		for _, p := range points {
			moved = append(moved, data.Point{MJD: p.MJD - c.Delay, Flux: p.Flux / c.Ratio, Err: p.Err / c.Ratio})
		}
		return moved
	}
	shifted := ImageCurve{Name: c.Name, Ratio: 1, Points: move(c.Points), Deblended: move(c.Deblended)}
	for i, date := range c.MJD {
		shifted.MJD, shifted.Flux = append(shifted.MJD, date-c.Delay), append(shifted.Flux, c.Flux[i]/c.Ratio)
	}
	return shifted
}

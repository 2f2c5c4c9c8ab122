package figure

import (
	"fmt"
	"io"
	"slices"
	"strings"

	"gonum.org/v1/plot/vg"
	"gonum.org/v1/plot/vg/draw"

	"unblend/data"
	"unblend/fit"
)

// An object's page is as wide as two journal columns. Lengths are in points.
const (
	pageWidth                = 180 * vg.Millimeter
	pageMargin     vg.Length = 8
	posteriorWidth vg.Length = 172
	bandGap        vg.Length = 5
	textHeight     vg.Length = 11
	compactHeight  vg.Length = 78

	mostBands = 12
)

// page is the layout of one object's figure: a heading, then the bands on the left and the posterior on the right.
type page struct {
	curve   *data.Lightcurve
	result  *fit.Result
	bands   []band
	corners []corner
	caption []string
	keys    [][]Key
}

// Subject is what an object's figure shows.
type Subject struct {
	Curve   *data.Lightcurve // may be nil
	Result  *fit.Result
	Stale   string // why the result no longer holds
	Caption bool   // write the verdict and the warnings on the figure
}

// Object writes an object's figure: each band with the model, its images and residuals, and the posterior of delay and ratio.
// It draws what the result holds, so one without curves shows the points alone.
func Object(w io.Writer, format string, subject Subject) error {
	curve, result := subject.Curve, subject.Result
	p := page{curve: curve, result: result, bands: bandsOf(curve, result), corners: cornersOf(result)}
	var caption string
	if subject.Caption {
		caption = sentence(string(result.Verdict), result.Reason)
		for _, warning := range result.Warnings {
			caption += " " + sentence("warning", warning.Text)
		}
	}
	if subject.Stale != "" {
		caption += " " + sentence("stale", subject.Stale)
	}
	if len(p.bands) > mostBands {
		caption += fmt.Sprintf(" The first %d of %d bands are shown.", mostBands, len(p.bands))
		p.bands = p.bands[:mostBands]
	}
	p.caption = wrap(caption, tickSize, pageWidth-leftMargin-pageMargin)
	p.keys = keyRows(p.legend(), p.curveWidth()+leftMargin/2)
	return Write(w, format, pageWidth, p.headHeight()+p.bodyHeight()+bottomMargin, p.draw)
}

func sentence(lead, reason string) string {
	text := strings.ReplaceAll(lead, "-", " ")
	if strings.HasPrefix(strings.ToLower(reason), text) {
		text = reason
	} else if reason != "" {
		text += ": " + reason
	}
	if text == "" {
		return ""
	}
	return strings.ToUpper(text[:1]) + strings.TrimSuffix(text[1:], ".") + "."
}

func (p page) measured() bool { return len(p.result.Delays) > 0 }

func (p page) legend() []Key {
	has := func(test func(band) bool) bool { return slices.ContainsFunc(p.bands, test) }
	var keys []Key
	if has(band.fitted) {
		keys = append(keys, Key{"model", modelPen}, Key{"95%", Pen{Colour: tint(p.bands[0].colour, 0.25), Width: 6}})
		for i := range p.bands[0].model.Images {
			if p.measured() {
				keys = append(keys, Key{fmt.Sprintf("image %d", i+1), imagePen(i)})
			}
		}
	}
	if has(func(b band) bool { return len(b.model.Single) > 0 }) {
		keys = append(keys, Key{"as one image", singlePen})
	}
	if has(func(b band) bool { return len(b.outliers.mjd) > 0 }) {
		keys = append(keys, Key{"outlier", Pen{Colour: grey, Marker: Circle, Hollow: true}})
	}
	dates := p.dates()
	if has(func(b band) bool {
		return slices.ContainsFunc(b.limits.mjd, func(mjd float64) bool { return mjd >= dates.Low && mjd <= dates.High })
	}) {
		keys = append(keys, Key{"upper limit", Pen{Colour: grey, Marker: limitMarker, Hollow: true}})
	}
	return keys
}

func (p page) dates() Axis {
	var dates [][]float64
	for _, b := range p.bands {
		dates = append(dates, b.points.mjd, b.outliers.mjd, b.model.MJD)
	}
	axis := Span("MJD", dates...)
	axis.crowded = len(p.corners) == 0 // by the edge of the page
	return axis
}

func (p page) curveWidth() vg.Length {
	width := pageWidth - leftMargin - pageMargin
	if len(p.corners) > 0 {
		width -= posteriorWidth + leftMargin
	}
	return width
}

func (p page) headHeight() vg.Length {
	return pageMargin + titleSize + textHeight*vg.Length(len(p.caption)) + max(headingHeight+2, 10+keyHeight*vg.Length(len(p.keys)))
}

func (p page) bodyHeight() vg.Length {
	bands := vg.Length(len(p.bands))
	height := max(posteriorWidth+50, bands*max(92, 135-8*bands))
	if n := vg.Length(len(p.corners)); n > 1 {
		height = max(height, n*compactHeight+(n-1)*(bottomMargin+headingHeight))
	}
	return height
}

func (p page) draw(c draw.Canvas) {
	p.drawHead(c)
	top := bottomMargin + p.bodyHeight()
	for i, row := range slices.Backward(p.keys) {
		drawKeyRow(c, row, leftMargin, top+5+keyHeight*vg.Length(len(p.keys)-1-i))
	}
	dates, step := p.dates(), (p.bodyHeight()+bandGap)/vg.Length(max(1, len(p.bands)))
	for i, b := range p.bands {
		dates.unnumbered = i < len(p.bands)-1
		b.draw(frame(c, leftMargin, top-step*vg.Length(i+1)+bandGap, p.curveWidth(), step-bandGap), dates, p.measured())
	}
	p.drawPosterior(frame(c, pageWidth-pageMargin-posteriorWidth, bottomMargin, posteriorWidth, p.bodyHeight()))
}

func (p page) drawHead(c draw.Canvas) {
	y := c.Max.Y - pageMargin - capHeight*titleSize
	id := data.Printable(shorten(p.result.ID, titleSize, pageWidth/2))
	line{{text: id, face: bold, size: titleSize}}.draw(c, at(leftMargin, y, 0), ink)
	facts := []string{p.result.Model + " model"}
	if p.curve != nil && p.curve.Redshift > 0 {
		facts = append(facts, fmt.Sprintf("catalog redshift %.3g", p.curve.Redshift))
	}
	if p.curve != nil && p.curve.Simulated {
		facts = append(facts, "simulated")
	}
	facts = append(facts, fmt.Sprintf("flux zero point %g AB", data.ZeroPoint))
	plain(strings.Join(facts, " · "), tickSize).draw(c, at(c.Max.X-pageMargin, y, 1), grey)
	for i, text := range p.caption {
		label(text, tickSize).draw(c, at(leftMargin, y-2-textHeight*vg.Length(i+1), 0), ink)
	}
}

func (p page) drawPosterior(column draw.Canvas) {
	if len(p.corners) == 1 {
		p.corners[0].draw(frame(column, column.Min.X, column.Max.Y-posteriorWidth, posteriorWidth, posteriorWidth))
		y := column.Max.Y - posteriorWidth - bottomMargin - 10
		for i, text := range wrap(p.footnote(), tickSize, posteriorWidth) {
			label(text, tickSize).draw(column, at(column.Min.X, y-textHeight*vg.Length(i), 0), grey)
		}
		return
	}
	const between = bottomMargin + headingHeight
	step := (column.Size().Y + between) / vg.Length(max(1, len(p.corners)))
	for i, k := range p.corners {
		k.drawCompact(frame(column, column.Min.X, column.Max.Y-step*vg.Length(i+1)+between, posteriorWidth, step-between))
	}
}

func (p page) footnote() string {
	text := "Contours hold 68% and 95% of the posterior."
	if !p.measured() {
		text = "Not a measurement: this is the posterior if it were lensed. " + text
	}
	return text
}

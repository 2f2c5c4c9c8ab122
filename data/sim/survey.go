package sim

import (
	"cmp"
	"math"
	"math/rand/v2"

	"gonum.org/v1/gonum/stat/distuv"

	"unblend/data"
	"unblend/data/sed"
)

// survey is a way of observing.
type survey struct {
	name    string
	start   float64 // the MJD near which seasons open
	season  float64 // days
	depth   float64 // 5σ limiting magnitude in r, with no moon
	filters []filter
	ideal   bool // no weather and no moon: the gaps are random, and the errors all alike
}

type filter struct {
	name    string
	nights  float64 // from one visit to the next, in clear weather
	shallow float64 // magnitudes short of the survey's depth
	moon    float64 // magnitudes lost at full moon
}

// The paper's gaps are those of its authors' simulator (Denissenya et al., arXiv:2109.13282).
var surveys = []survey{
	{name: "ztf", start: 59000, season: 160, depth: 20.7, filters: []filter{
		{"ztfg", 2, -0.1, 1.2}, {"ztfr", 2, 0, 0.8}, {"ztfi", 4, 0.7, 0.5}}},
	{name: "ztf-nightly", start: 59000, season: 160, depth: 20.7, filters: []filter{
		{"ztfg", 1, -0.1, 1.2}, {"ztfr", 1, 0, 0.8}, {"ztfi", 4, 0.7, 0.5}}},
	{name: "lsst", start: 61200, season: 180, depth: 24.2, filters: []filter{
		{"lsstu", 30, 0.8, 1.2}, {"lsstg", 18, -0.4, 1.2}, {"lsstr", 8, 0, 0.7},
		{"lssti", 8, 0.5, 0.4}, {"lsstz", 10, 1.2, 0.2}, {"lssty", 10, 2.1, 0.1}}},
	{name: "paper", start: 54965, season: 162, depth: 20.7, ideal: true, filters: []filter{
		{"ztfg", 1.8, -0.1, 0}, {"ztfr", 1.8, 0, 0}, {"ztfi", 5.2, 0.7, 0}}},
}

// The sky: about a quarter of nights are lost, in spells of two or three.
const (
	cloudsCome   = 0.13 // the chance that a clear night is followed by a lost one
	cloudsGo     = 0.4
	depthScatter = 0.2 // magnitudes, from seeing and haze
	lunarMonth   = 29.530589
	aNewMoon     = 51549.76 // MJD
)

// Cadences names the ways of observing that a Recipe can ask for.
func Cadences() []string {
	var names []string
	for _, s := range surveys {
		names = append(names, s.name)
	}
	return names
}

func surveyNamed(name string) (survey, bool) {
	for _, s := range surveys {
		if s.name == name {
			return s, true
		}
	}
	return survey{}, false
}

// surveyOf applies a recipe's changes to the survey that it names.
func surveyOf(r Recipe) survey {
	s, _ := surveyNamed(r.Cadence)
	s.season, s.depth = cmp.Or(r.Season, s.season), cmp.Or(r.Depth, s.depth)
	return s
}

// observe plans one season from the given date. The points have the sky's noise as their errors, and no flux yet.
func (s survey) observe(start float64, rng *rand.Rand) []data.Band {
	clearSky := weather(int(s.season), rng)
	var bands []data.Band
	for _, f := range s.filters {
		band := data.Band{Name: f.name, Filter: f.name, Wavelength: sed.Wavelength(f.name)}
		band.Points = make([]data.Point, 0, int(s.season/f.nights)+1)
		if s.ideal {
			band.Points = s.idealVisits(band.Points, f, start, rng)
		} else {
			band.Points = s.visits(band.Points, f, start, clearSky, rng)
		}
		if len(band.Points) > 0 {
			bands = append(bands, band)
		}
	}
	return bands
}

func weather(nights int, rng *rand.Rand) []bool {
	clearSky := make([]bool, nights)
	for n := range clearSky {
		if n == 0 || clearSky[n-1] {
			clearSky[n] = rng.Float64() > cloudsCome
		} else {
			clearSky[n] = rng.Float64() < cloudsGo
		}
	}
	return clearSky
}

// visits takes the first clear night on which the filter is due.
func (s survey) visits(points []data.Point, f filter, start float64, clearSky []bool, rng *rand.Rand) []data.Point {
	for night := rng.IntN(int(f.nights)); night < len(clearSky); night++ {
		if !clearSky[night] {
			continue
		}
		mjd := round(start+float64(night)+0.15+0.25*rng.Float64(), 4)
		lit := (1 - math.Cos(2*math.Pi*(mjd-aNewMoon)/lunarMonth)) / 2
		depth := s.depth - f.shallow - f.moon*lit*lit*lit + depthScatter*rng.NormFloat64()
		points = append(points, data.Point{MJD: mjd, Err: fluxOf(depth) / 5})
		night += int(f.nights) - 1
	}
	return points
}

// idealVisits makes each gap about a day, plus a Poisson number of whole days.
func (s survey) idealVisits(points []data.Point, f filter, mjd float64, rng *rand.Rand) []data.Point {
	skipped := distuv.Poisson{Lambda: math.Round(f.nights - 1), Src: rng}
	for range int(s.season / f.nights) {
		mjd += f.nights - skipped.Lambda + skipped.Rand()
		points = append(points, data.Point{MJD: round(mjd, 4), Err: fluxOf(s.depth-f.shallow) / 5})
	}
	return points
}

func fluxOf(magnitude float64) float64 { return math.Pow(10, -0.4*(magnitude-data.ZeroPoint)) }

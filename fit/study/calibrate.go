package study

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"math"
	"slices"
	"strconv"
	"sync"

	"unblend/data"
	"unblend/data/sim"
	"unblend/fit"
)

// DefaultTrials can bound a false-alarm probability at 3%.
const DefaultTrials = 100

// The ordinary supernovae that a candidate is set against. They vary more than the template does,
// or the template model would find them easier than real ones.
var (
	anyRedshift = sim.Range{Low: 0.02, High: 0.6}
	anyStretch  = sim.Range{Low: 0.75, High: 1.25}
)

const variety = 0.08 // magnitudes

// CalibrateOptions says how much work Calibrate does.
type CalibrateOptions struct {
	Trials   int // unlensed supernovae to fit; 0 is DefaultTrials. A third as many blends are injected.
	Jobs     int
	Progress func(done, total int) // may be nil; calls do not overlap
}

// Calibrate simulates supernovae at a candidate's own epochs and errors, and fits them as the candidate was fitted.
// Unlensed ones give its false-alarm probability. Blends with its delays and ratios give the bias and scatter of the delay.
// The result depends on the candidate's seed, and not on Jobs.
func Calibrate(ctx context.Context, curve *data.Lightcurve, result *fit.Result, opts CalibrateOptions) (*fit.Calibration, error) {
	if result.Verdict == fit.Inconclusive {
		return nil, errors.New("the fit is inconclusive, so there is nothing to calibrate")
	}
	trials, injections := cmp.Or(max(0, opts.Trials), DefaultTrials), 0
	if len(result.Delays) > 0 {
		injections = max(2, trials/3)
	}
	unlensed, blends, err := simulatorsFor(curve, result)
	if err != nil {
		return nil, fmt.Errorf("cannot simulate this object: %w", err)
	}

	fits := make([]*fit.Result, trials+injections)
	step := counter(len(fits), opts.Progress)
	err = each(ctx, len(fits), opts.Jobs, func(ctx context.Context, i int) (err error) {
		simulator := unlensed
		if i >= trials {
			simulator = blends
		}
		twin, _ := simulator.Object(strconv.Itoa(i))
		twin.Redshift = curve.Redshift // the fit may know no more than it did of the candidate
		if fits[i], err = fitAs(ctx, twin, result); err == nil {
			step()
		}
		return err
	})
	if err != nil {
		return nil, err
	}
	c := &fit.Calibration{Injections: injections}
	if falseAlarms(c, result, fits[:trials]); c.Trials == 0 {
		return nil, errors.New("no unlensed supernova could be fitted at these epochs and errors")
	}
	recovery(c, result, fits[trials:])
	return c, nil
}

func simulatorsFor(curve *data.Lightcurve, result *fit.Result) (unlensed, blends *sim.Simulator, err error) {
	settings := result.Record.Settings
	r := sim.Default()
	r.Like, r.Images = inWindow(curve, settings), []int{1}
	r.Redshift, r.Stretch, r.Variety = anyRedshift, anyStretch, variety
	if z, err := strconv.ParseFloat(settings.Get("redshift"), 64); err == nil {
		r.Redshift = sim.Fixed(max(z, 0.001))
	} else if curve.Redshift > 0 && settings.Get("redshift") == "" {
		r.Redshift = sim.Fixed(max(curve.Redshift, 0.001))
	}
	if result.Quality != nil {
		r.Excess = result.Quality.ErrorScale
	}
	if unlensed, err = sim.New(r, result.Record.Seed); err != nil {
		return nil, nil, err
	}
	r.Inject(medians(result.Delays), medians(result.Ratios))
	blends, err = sim.New(r, result.Record.Seed)
	return unlensed, blends, err
}

// inWindow leaves out what lies beyond a window that the user set, where a brighter event might draw the simulations.
func inWindow(curve *data.Lightcurve, settings fit.Settings) *data.Lightcurve {
	if settings.Get("window") == "" {
		return curve
	}
	window, cut := fit.Prepare(curve, settings).Window, *curve
	cut.Bands = slices.Clone(curve.Bands)
	for i, band := range cut.Bands {
		cut.Bands[i].Points = slices.DeleteFunc(slices.Clone(band.Points), func(p data.Point) bool { return p.MJD < window.Low || p.MJD > window.High })
	}
	return &cut
}

func medians(summaries []fit.Summary) (values []float64) {
	for _, s := range summaries {
		values = append(values, s.Q50)
	}
	return values
}

func fitAs(ctx context.Context, twin *data.Lightcurve, candidate *fit.Result) (*fit.Result, error) {
	if candidate.Screened {
		return fit.Screen(ctx, twin, candidate.Record.Settings)
	}
	result, err := fit.Fit(ctx, twin, candidate.Record.Settings, 1)
	if err != nil {
		return nil, err
	}
	result.Draws, result.Curves = nil, nil
	return result, nil
}

func counter(total int, progress func(done, total int)) (step func()) {
	if progress == nil {
		return func() {}
	}
	var mu sync.Mutex
	done := 0
	progress(done, total)
	return func() {
		mu.Lock()
		defer mu.Unlock()
		done++
		progress(done, total)
	}
}

// falseAlarms leaves inconclusive trials out, since counting them as quiet would flatter the candidate.
func falseAlarms(c *fit.Calibration, candidate *fit.Result, trials []*fit.Result) {
	ranks := []fit.Verdict{fit.NoEvidence, fit.Marginal, fit.Lensed}
	for _, trial := range trials {
		if trial.Verdict == fit.Inconclusive {
			continue
		}
		c.Trials++
		if cmp.Or(
			cmp.Compare(slices.Index(ranks, trial.Verdict), slices.Index(ranks, candidate.Verdict)),
			cmp.Compare(trial.Strength(), candidate.Strength()),
		) >= 0 {
			c.Extreme++
		}
	}
	if c.FalseAlarm = proportion(c.Extreme, c.Trials).Value; c.Extreme == 0 {
		c.FalseAlarm, c.Bound = 1-math.Pow(0.05, 1/float64(c.Trials)), true
	}
}

func recovery(c *fit.Calibration, candidate *fit.Result, injected []*fit.Result) {
	var misses []float64
	for _, blend := range injected {
		if len(blend.Delays) != len(candidate.Delays) {
			continue
		}
		c.Recovered++
		for i, delay := range blend.Delays {
			misses = append(misses, delay.Q50-candidate.Delays[i].Q50)
		}
	}
	c.Bias, c.Scatter = mean(misses).Value, spread(misses).Value
}

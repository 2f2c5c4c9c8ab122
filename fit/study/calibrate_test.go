package study

import (
	"context"
	"errors"
	"fmt"
	"math"
	"testing"

	"unblend/data/sim"
	"unblend/fit"
)

func TestAClearDoubleGetsABoundAndItsDelayBack(t *testing.T) {
	curve := sim.Demo()[0]
	result, err := fit.Fit(t.Context(), curve, quick, 1)
	if err != nil {
		t.Fatal(err)
	}
	var done, total int
	c, err := Calibrate(t.Context(), curve, result, CalibrateOptions{Trials: 6, Jobs: 2, Progress: func(d, n int) { done, total = d, n }})
	if err != nil {
		t.Fatal(err)
	}
	if !c.Bound || c.Extreme != 0 || c.Trials < 4 || math.Abs(math.Pow(1-c.FalseAlarm, float64(c.Trials))-0.05) > 1e-9 {
		t.Errorf("%+v; want no false alarm, and the rate that would give none 5%% of the time", c)
	}
	if c.Recovered != 2 || math.Abs(c.Bias) > 1.5 || c.Scatter <= 0 || c.Scatter > 2 || done != 8 || total != 8 {
		t.Errorf("%+v after %d of %d; want both injections back to a day or so", c, done, total)
	}
}

func TestFalseAlarmsRankByVerdictAndThenStrength(t *testing.T) {
	result := func(verdict fit.Verdict, delay float64) *fit.Result {
		return &fit.Result{Verdict: verdict, Parameters: []fit.Parameter{{Name: "delay", Summary: fit.Summary{Q50: delay}}}}
	}
	var c fit.Calibration
	falseAlarms(&c, result(fit.Marginal, 11), []*fit.Result{
		result(fit.NoEvidence, 28), result(fit.Marginal, 10.5), result(fit.Marginal, 11.5), result(fit.Lensed, 13), result(fit.Inconclusive, 20),
	})
	if c.Trials != 4 || c.Extreme != 2 || c.FalseAlarm != 0.5 || c.Bound {
		t.Errorf("got %+v, want 2 of 4", c)
	}
}

func TestTwinsKeepToTheUsersWindow(t *testing.T) {
	curve := sim.Demo()[0]
	first := curve.Bands[0].Points[0].MJD
	settings, _ := fit.Settings{}.With("window", fmt.Sprint("0:", first+60))
	points := inWindow(curve, settings).Bands[0].Points
	if last := points[len(points)-1].MJD; last > first+60 || last < first+50 || len(curve.Bands[0].Points) <= len(points) {
		t.Errorf("the copy runs for %g d; want 60, and the original whole", last-first)
	}
}

func TestCalibrateRefusesAndStops(t *testing.T) {
	curve := sim.Demo()[0]
	if _, err := Calibrate(t.Context(), curve, &fit.Result{Verdict: fit.Inconclusive}, CalibrateOptions{}); err == nil {
		t.Error("an inconclusive fit was calibrated")
	}
	ctx, stop := context.WithCancel(t.Context())
	stop()
	if _, err := Calibrate(ctx, curve, &fit.Result{Verdict: fit.NoEvidence}, CalibrateOptions{}); !errors.Is(err, context.Canceled) {
		t.Errorf("got %v after a cancel", err)
	}
}

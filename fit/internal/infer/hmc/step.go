package hmc

import "math"

// firstStep suits a metric that is about right.
const firstStep = 0.25

// stepTuner finds the step size by dual averaging (Hoffman & Gelman, arXiv:1111.4246).
type stepTuner struct {
	aim, centre      float64
	count, shortfall float64
	logStep, logMean float64
}

func (t *stepTuner) restart(logStep, aim float64) {
	*t = stepTuner{aim: aim, centre: logStep, logStep: logStep, logMean: logStep}
}

func (t *stepTuner) observe(accept float64) {
	const delay, shrinkage, forgetting = 10, 0.1, 0.75
	t.count++
	t.shortfall += (t.aim - accept - t.shortfall) / (t.count + delay)
	t.logStep = t.centre - math.Sqrt(t.count)/shrinkage*t.shortfall
	t.logMean += math.Pow(t.count, -forgetting) * (t.logStep - t.logMean)
}

func (t *stepTuner) step() float64 { return math.Exp(t.logStep) }

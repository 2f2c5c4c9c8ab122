package lens

import (
	"math"
	"math/rand/v2"
	"testing"
)

func TestDensitiesCountTheLensesThatDrawMakes(t *testing.T) {
	const zs, draws, step = 0.9, 20000, 0.05
	rng, sight := rand.New(rand.NewPCG(1, 2)), Sight{Shortest: 5, Longest: 60, Faintest: 0.14}
	for _, least := range []float64{1, 4, 15} {
		var one, more, wantOne, wantMore float64
		for range draws {
			s := Draw(rng, zs)
			last := s.Delays[len(s.Delays)-1] * DelayScale(0.4, zs) / DelayScale(s.LensRedshift, zs)
			switch {
			case s.Magnification() < least:
			case last < sight.Shortest || last > sight.Longest || len(s.Delays) == 2 && s.Magnifications[1] < sight.Faintest*s.Magnifications[0]:
				wantOne += 1.0 / draws
			default:
				wantMore += 1.0 / draws
			}
		}
		for mu := 1.0; mu < 1000; mu *= math.Exp(step) {
			for _, way := range sight.AsOne(mu, DelayScale(0.4, zs)) {
				if way.Magnification >= least {
					one += step * way.Density
				}
			}
			for delay := 5.1; delay < sight.Longest && mu >= least; delay *= math.Exp(step) {
				for ratio := 0.15; ratio < 20; ratio *= math.Exp(3 * step) {
					more += 3 * step * step * step * sight.AsTwo(mu, delay, ratio, DelayScale(0.4, zs))
				}
			}
		}
		if math.Abs(math.Log(one/wantOne)) > 0.3 || math.Abs(math.Log(more/wantMore)) > 0.3 {
			t.Errorf("above a magnification of %g: %.3f look single and %.3f do not; Draw gives %.3f and %.3f", least, one, more, wantOne, wantMore)
		}
	}
}

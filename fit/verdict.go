package fit

import "fmt"

func unconverged(result *Result) string {
	if result.Quality.RHat == 0 {
		return "the chains did not move; try a longer warm-up or other priors"
	}
	return fmt.Sprintf("the chains disagree (R-hat %.2f after %d draws); try a longer warm-up, more draws or narrower priors",
		result.Quality.RHat, result.Quality.Draws)
}

func oneImageAsked(result *Result) string {
	return "one image was fitted, as asked, with " + chi2PerDof(result)
}

func chi2PerDof(result *Result) string {
	return fmt.Sprintf("χ²/dof %.2f", result.Quality.Chi2/float64(result.Quality.Dof))
}

// byDelay is the paper's rule, on the delay of the last image. An unlensed supernova fits to a tidy delay near 8 d,
// so one under the cut is never quoted.
func byDelay(result *Result, s Settings) (Verdict, string) {
	delay := result.Delays[len(result.Delays)-1]
	marginal, lensed := s.number("cut.marginal"), s.number("cut.lensed")
	soundness := "chains agree, " + chi2PerDof(result)
	switch {
	case delay.Q50 >= lensed:
		return Lensed, fmt.Sprintf("a delay of %s is above the %g d cut; %s", days(delay), lensed, soundness)
	case delay.Q50 >= marginal:
		return Marginal, fmt.Sprintf("a delay of %s lies between the %g and %g d cuts; %s", days(delay), marginal, lensed, soundness)
	}
	return NoEvidence, fmt.Sprintf("no delay above the %g d cut, and a shorter one cannot be told from a single image; %s", marginal, soundness)
}

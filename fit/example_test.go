package fit_test

import (
	"context"
	"fmt"
	"log"
	"math"

	"unblend/data"
	"unblend/fit"
)

// A Type Ia supernova and its copy 20 days later.
func blend() *data.Lightcurve { return evenDouble(150, 3, 1) }

func ExampleFit() {
	result, err := fit.Fit(context.Background(), blend(), nil, 1)
	if err != nil {
		log.Fatal(err)
	}
	fmt.Printf("%s: %d images, about %.0f d apart\n", result.Verdict, result.Images, 5*math.Round(result.Delays[0].Q50/5))
	// Output: lensed: 2 images, about 20 d apart
}

func ExampleScreen() {
	result, err := fit.Screen(context.Background(), blend(), nil)
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println(result.Model, result.Verdict.Flagged(), result.Draws == nil)
	// Output: template true true
}

func ExamplePrepare() {
	plan := fit.Prepare(blend(), fit.Settings{"prior.delay": "10:30", "bands": "lsstg,lsstr"})
	for _, band := range plan.Bands {
		fmt.Println(band.Name, band.Used)
	}
	fmt.Println(plan.Priors[0].Key, plan.Priors[0].Range, plan.Priors[0].Changed)
	// Output:
	// lsstg true
	// lsstr true
	// lssti false
	// prior.delay 10:30 true
}

func ExampleStart() {
	run := fit.Start(context.Background(), fit.Prepare(blend(), fit.Settings{"chains": "2"}), 1)
	<-run.Done() // until then, Snapshot shows the chains as they go
	snapshot := run.Snapshot()
	fmt.Println(snapshot.Phase, len(snapshot.Draws.Trace("delay")))
	// Output: done 2
}

func ExampleSettings_With() {
	s, _ := fit.Settings{}.With("prior.delay", "5.0 : 20")
	_, err := s.With("images", "3")
	fmt.Println(s.Get("prior.delay"), s.Get("chains"))
	fmt.Println(err)
	// Output:
	// 5:20 4
	// images must be one of auto, 1, 2, 4, not "3"
}

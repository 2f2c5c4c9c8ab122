package ui_test

import (
	"math"
	"os"
	"strings"
	"testing"
)

func TestTheReadmeGoesFromAnAlertToADelay(t *testing.T) {
	d := newDesk(t)
	readme, err := os.ReadFile("../README.md")
	d.must(err)
	_, section, _ := strings.Cut(string(readme), "## From an alert to a delay")
	_, script, _ := strings.Cut(section, "```sh\n")
	script, _, _ = strings.Cut(script, "```")

	var outputs []output
	var last []string
	for line := range strings.Lines(script) {
		command, file, redirected := strings.Cut(line, " > ")
		last = strings.Fields(strings.TrimPrefix(command, "unblend "))
		if outputs = append(outputs, d.run(0, last...)); redirected {
			d.write(strings.TrimSpace(file), outputs[len(outputs)-1].stdout)
		}
	}
	if len(outputs) != 4 {
		t.Fatalf("the example has %d commands", len(outputs))
	}
	if outputs[1].prints("candidate", "too bright", "mag today"); strings.Contains(outputs[1].stdout, "delay (d)") {
		t.Errorf("a delay is claimed early:\n%s", outputs[1].stdout)
	}
	contains(t, d.read("targets.csv"), "\nsim000001,", ",2027-04-21,lsst", ",23,", "second image")
	if delay := d.run(0, append(last, "--json")...).results()[0].Resolved.Images[0].Delay; delay.Q025 > 8 || delay.Q975 < 8 || math.Abs(delay.Q50-8) > 2 {
		t.Errorf("the delay is %+v", delay)
	}
}

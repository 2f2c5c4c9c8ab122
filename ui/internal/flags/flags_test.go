package flags

import (
	"maps"
	"runtime"
	"testing"

	"github.com/spf13/cobra"

	"unblend/fit"
)

func TestDefaultCoresFollowTheAllocation(t *testing.T) {
	defer runtime.GOMAXPROCS(runtime.GOMAXPROCS(16))
	for _, c := range []struct {
		perTask, onNode string
		batch, app      int
	}{
		{"", "", 16, 4},
		{"2", "12", 2, 2},
		{"", "12", 12, 12},
		{"64", "", 16, 16},
		{"many", "0", 16, 4},
	} {
		t.Setenv("SLURM_CPUS_PER_TASK", c.perTask)
		t.Setenv("SLURM_CPUS_ON_NODE", c.onNode)
		if batch, app := *Jobs(&cobra.Command{}), *PoliteJobs(&cobra.Command{}); batch != c.batch || app != c.app {
			t.Errorf("%+v: got %d and %d", c, batch, app)
		}
	}
}

func TestFlagsBecomeSettings(t *testing.T) {
	cmd := &cobra.Command{}
	settings := AddSettings(cmd)
	err := cmd.ParseFlags([]string{"--as-published", "--prior", "delay=0:30.0", "--prior=Ratio=0:4", "--seed", "1", "--set", "bands=r,g", "--images=4"})
	if err != nil {
		t.Fatal(err)
	}
	// The default seed is kept, as it must win over a seed in the workspace.
	want := fit.Settings{"as-published": "true", "prior.delay": "0:30", "prior.ratio": "0:4", "seed": "1", "bands": "g,r", "images": "4"}
	if got, err := settings.Get(); err != nil || !maps.Equal(got, want) {
		t.Errorf("got %v (%v)", got, err)
	}
}

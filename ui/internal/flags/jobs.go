package flags

import (
	"errors"
	"os"
	"runtime"
	"strconv"

	"github.com/spf13/cobra"
)

// politeCores is all that the app takes unasked on a machine that others may be using: one core a chain.
const politeCores = 4

// Jobs adds --jobs. The default is every core that this process has been given.
func Jobs(cmd *cobra.Command) *int {
	cores, _ := availableCores()
	return addJobs(cmd, cores)
}

// PoliteJobs adds --jobs with a default that suits a shared login node, unless Slurm has set cores aside.
func PoliteJobs(cmd *cobra.Command) *int {
	cores, allocated := availableCores()
	if !allocated {
		cores = min(cores, politeCores)
	}
	return addJobs(cmd, cores)
}

func addJobs(cmd *cobra.Command, cores int) *int {
	cmd.Flags().VarP(Count(&cores), "jobs", "j", "cores to use")
	return &cores
}

// availableCores counts the cores within the CPU affinity and the cgroup's quota, both of which GOMAXPROCS
// follows, and within a Slurm allocation, which not every cluster enforces.
func availableCores() (cores int, allocated bool) {
	cores = runtime.GOMAXPROCS(0)
	for _, name := range []string{"SLURM_CPUS_PER_TASK", "SLURM_CPUS_ON_NODE"} {
		if n, err := strconv.Atoi(os.Getenv(name)); err == nil && n > 0 {
			return min(n, cores), true
		}
	}
	return cores, false
}

// CountValue is a flag that takes a whole number from 1 up.
type CountValue int

// Count makes a flag's value of n.
func Count(n *int) *CountValue { return (*CountValue)(n) }

// Set refuses anything but a count.
func (c *CountValue) Set(text string) error {
	n, err := strconv.Atoi(text)
	if err != nil || n < 1 {
		return errors.New("give a whole number, 1 or more")
	}
	*c = CountValue(n)
	return nil
}

func (c *CountValue) String() string { return strconv.Itoa(int(*c)) }

// Type names the value in help.
func (*CountValue) Type() string { return "N" }

package flags

import (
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

// PoliteJobs adds --jobs with PoliteCores as its default.
func PoliteJobs(cmd *cobra.Command) *int { return addJobs(cmd, PoliteCores()) }

// PoliteCores is a number of cores that suits a shared login node, unless Slurm has set cores aside.
func PoliteCores() int {
	cores, allocated := availableCores()
	if allocated {
		return cores
	}
	return min(cores, politeCores)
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

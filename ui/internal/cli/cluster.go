package cli

import (
	"errors"
	"fmt"
	"io"
	"os"
	"slices"

	"github.com/spf13/cobra"
	"github.com/spf13/pflag"

	"unblend/ui/internal/batch"
	"unblend/ui/internal/cluster"
	"unblend/ui/internal/console"
	"unblend/ui/internal/flags"
)

// By default a task has about this many objects a core. Each task lists the whole catalog, so they are kept few.
const (
	objectsPerCore    = 500
	mostDefaultShards = 100
)

type submission struct {
	*fitFlags
	passed    []string // the flags for each task's `unblend fit`, as typed
	shards    int
	resources cluster.Resources
	print     bool
}

func clusterCommand() *cobra.Command {
	cmd := &cobra.Command{
		Use:   "cluster PATH...",
		Short: "Fit a catalog as a Slurm job array",
		Long: "Fit a catalog as a Slurm job array. Each task runs 'unblend fit' on one shard with the flags given here, " +
			"and saves to the catalog's workspace. The nodes must see the catalog, the workspace and this program at the same paths.",
		Example: `  unblend cluster curves --screen -p short -A astro --time 2:00:00
  unblend cluster curves --shards 40 --cpus 8 --print > job.sh
  unblend cluster status curves
  unblend cluster resubmit curves --time 8:00:00`,
		Args: catalogOrCommand(flags.Paths),
	}
	s := &submission{resources: cluster.Resources{CPUs: 1}}
	flags.Group(cmd, "Slurm", func(set *pflag.FlagSet) {
		set.Var(flags.Count(&s.shards), "shards", "tasks in the array (default one for 500 objects a core, at most 100)")
		addResources(set, &s.resources)
		set.BoolVar(&s.print, "print", false, "print the batch script, and submit nothing")
	})
	s.fitFlags = addFitFlags(cmd)
	cmd.Flags().VisitAll(func(flag *pflag.Flag) {
		if flag.Annotations[flags.GroupKey][0] != "Slurm" {
			flag.Value = recorded{flag.Value, flag.Name, &s.passed}
		}
	})
	cmd.RunE = s.run
	cmd.AddCommand(statusCommand(), resubmitCommand(), cancelCommand())
	return cmd
}

// recorded is a flag's value that also keeps what was typed.
type recorded struct {
	pflag.Value
	name  string
	typed *[]string
}

func (r recorded) Set(text string) error {
	*r.typed = append(*r.typed, "--"+r.name+"="+text)
	return r.Value.Set(text)
}

func addResources(set *pflag.FlagSet, r *cluster.Resources) {
	set.StringVarP(&r.Partition, "partition", "p", "", "`NAME` of the partition to run in")
	set.StringVarP(&r.Account, "account", "A", "", "`NAME` of the account to charge")
	set.StringVarP(&r.Time, "time", "t", "", "each task's time `LIMIT` in Slurm's form, such as 2:00:00")
	set.StringVar(&r.Memory, "mem", "", "each task's memory `SIZE` in Slurm's form, such as 2G")
	set.Var(flags.Count(&r.CPUs), "cpus", "cores a task")
	set.Var(flags.Count(&r.AtOnce), "at-once", "most tasks to run at the same time")
	set.StringArrayVar(&r.Options, "sbatch", nil, "any other `OPTION` of sbatch, as in --sbatch=--qos=long; repeatable")
}

func (s *submission) run(cmd *cobra.Command, paths []string) error {
	switch err := s.resources.Check(); {
	case err != nil:
		return flags.Usagef("%w", err)
	case slices.Contains(paths, "-"):
		return flags.Usagef("the nodes cannot read standard input: save it to a file first")
	case s.shards > cluster.MaxShards:
		return flags.Usagef("--shards is above what Slurm can hold in an array")
	}
	fitter, err := s.open(cmd, paths)
	if err != nil {
		return err
	}
	p, err := startPass(cmd, "submitting", s.input, paths, batch.Shard{})
	if err == nil {
		p.progress.Close()
		err = p.finish(s.submit(p, paths, fitter.Store.Dir()))
	}
	return errors.Join(err, fitter.Store.Close())
}

func (s *submission) submit(p *pass, paths []string, workspace string) error {
	switch {
	case p.Objects == 0:
		return errors.New("nothing was submitted, as there is nothing to fit")
	case workspace == "":
		return flags.Usagef("this catalog has no folder to keep results in: give --workspace DIR")
	case s.shards == 0:
		s.shards = min(1+(p.Objects-1)/objectsPerCore/s.resources.CPUs, mostDefaultShards)
	}
	job, err := cluster.NewJob(workspace, paths, s.passed, s.shards, s.resources)
	if err != nil {
		return err
	}
	if err := launch(p.cmd, job, job.AllShards(), p.Objects, s.print); err != nil || s.print {
		return err
	}
	where := "--workspace " + cluster.Quote(workspace)
	if len(paths) == 1 && s.workspace.Dir == "" {
		where = cluster.Quote(paths[0])
	}
	p.say("Follow it with: unblend cluster status %s", where)
	return nil
}

// launch submits an array for these shards, or only prints its script.
func launch(cmd *cobra.Command, job *cluster.Job, shards []int, objects int, printOnly bool) error {
	program, err := os.Executable()
	if err != nil {
		return err
	}
	if last := slices.Max(shards); last > cluster.DefaultMaxShard {
		fmt.Fprintf(cmd.ErrOrStderr(), "Slurm refuses task %d unless the site has raised MaxArraySize from its default of %d, "+
			"which 'scontrol show config' tells. Fewer --shards with more --cpus do the same work.\n", last, cluster.DefaultMaxShard+1)
	}
	if printOnly {
		script, err := job.Script(program, shards)
		if err == nil {
			_, err = io.WriteString(cmd.OutOrStdout(), script)
		}
		return err
	}
	if err := job.Submit(cmd.Context(), program, shards); err != nil {
		return err
	}
	fmt.Fprintf(cmd.OutOrStdout(), "Submitted job %d: %s in %s.\n",
		job.Latest().ID, console.Plural(objects, "object"), console.Plural(len(shards), "task"))
	return nil
}

package cli

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"os"
	"slices"
	"time"

	"github.com/spf13/cobra"
	"github.com/spf13/pflag"

	"unblend/data"
	"unblend/ui/internal/batch"
	"unblend/ui/internal/cluster"
	"unblend/ui/internal/console"
	"unblend/ui/internal/flags"
	"unblend/ui/internal/store"
)

// jobCommand makes a command that acts on a job already submitted.
func jobCommand(name, short string, act func(cmd *cobra.Command, job *cluster.Job) error) *cobra.Command {
	cmd := &cobra.Command{
		Use: name + " [PATH...]", Short: short,
		Long:    short + ". The job is the last one submitted for the catalog at PATH, or for --workspace.",
		Example: fmt.Sprintf("  unblend cluster %s curves\n  unblend cluster %[1]s --workspace run1 --job 81234", name),
	}
	var options store.Options
	var id int
	flags.AddWorkspaceDir(cmd, &options.Dir)
	cmd.Flags().Var(flags.Count(&id), "job", "Slurm's id of an earlier job")
	cmd.RunE = func(cmd *cobra.Command, paths []string) error {
		workspace, err := store.Open(paths, options)
		if err != nil {
			return err
		}
		if err := workspace.Close(); err != nil {
			return err
		}
		if workspace.Dir() == "" {
			return flags.Usagef("%s needs the path of an existing catalog, or --workspace DIR", name)
		}
		job, err := cluster.Find(workspace.Dir(), id)
		if err != nil {
			return err
		}
		return act(cmd, job)
	}
	return cmd
}

func statusCommand() *cobra.Command {
	var asJSON *bool
	cmd := jobCommand("status", "Show which shards are done, running, waiting or stopped", func(cmd *cobra.Command, job *cluster.Job) error {
		queue, queueErr := job.Queue(cmd.Context())
		return withStatus(cmd, job, queue, func(p *pass, shards []cluster.ShardStatus) error {
			if queueErr != nil {
				p.fail(queueErr)
			}
			if !*asJSON {
				return p.print(statusTable(p.out, job, shards))
			}
			for _, shard := range shards {
				if err := p.printJSON(shard); err != nil {
					return err
				}
			}
			return nil
		})
	})
	asJSON = addJSON(cmd, "a shard")
	return cmd
}

func resubmitCommand() *cobra.Command {
	var changed cluster.Resources
	var printOnly bool
	cmd := jobCommand("resubmit", "Submit again the shards that lack results and are not in the queue", func(cmd *cobra.Command, job *cluster.Job) error {
		job.Resources = job.Resources.With(changed)
		if err := job.Resources.Check(); err != nil {
			return flags.Usagef("%w", err)
		}
		queue, err := job.Queue(cmd.Context())
		if err != nil {
			return err
		}
		return withStatus(cmd, job, queue, func(p *pass, shards []cluster.ShardStatus) error {
			stopped, count := inState(shards, cluster.Stopped)
			if len(stopped) == 0 {
				p.say("Nothing to submit: every shard is done or in the queue.")
				return nil
			}
			return launch(cmd, job, stopped, count.Missing, printOnly)
		})
	})
	flags.Group(cmd, "Slurm, where it is to differ from before", func(set *pflag.FlagSet) { addResources(set, &changed) })
	cmd.Flags().BoolVar(&printOnly, "print", false, "print the batch script, and submit nothing")
	return cmd
}

func cancelCommand() *cobra.Command {
	return jobCommand("cancel", "End the job's tasks, and keep the results so far", func(cmd *cobra.Command, job *cluster.Job) error {
		tasks, err := job.Cancel(cmd.Context())
		if err == nil {
			fmt.Fprintf(cmd.OutOrStdout(), "Cancelled %s.\n", console.Plural(tasks, "task"))
		}
		return err
	})
}

// withStatus counts what each shard lacks, as its task would see it: from the same folder, with the same flags.
// The queue is read first, so that a task which ends meanwhile is never taken for one that stopped short.
func withStatus(cmd *cobra.Command, job *cluster.Job, queue map[int]cluster.Task, use func(*pass, []cluster.ShardStatus) error) error {
	task := &cobra.Command{}
	given := addFitFlags(task)
	if err := errors.Join(task.ParseFlags(job.Flags), os.Chdir(job.Directory)); err != nil {
		return fmt.Errorf("cannot follow job %d: %w", job.Latest().ID, err)
	}
	fitter, err := given.open(task, job.Paths)
	if err != nil {
		return err
	}
	p, err := startPass(cmd, "checking", given.input, job.Paths, batch.Shard{})
	if err == nil {
		counts := countShards(p, fitter, job.Shards)
		p.progress.Close()
		if err = cmd.Context().Err(); err == nil {
			err = p.finish(use(p, job.Status(queue, counts)))
		}
	}
	return errors.Join(err, fitter.Store.Close())
}

func countShards(p *pass, fitter *batch.Fitter, shards int) map[int]cluster.Count {
	type object struct {
		shard int
		held  bool
	}
	check := func(_ context.Context, curve *data.Lightcurve) object {
		return object{batch.ShardOf(curve.ID, shards), fitter.Holds(curve)}
	}
	counts := map[int]cluster.Count{}
	for o := range eachCurve(p, flags.PoliteCores(), check) {
		count := counts[o.shard]
		count.Objects++
		if !o.held {
			count.Missing++
		}
		counts[o.shard] = count
	}
	return counts
}

func inState(shards []cluster.ShardStatus, state cluster.State) (numbers []int, sum cluster.Count) {
	for _, shard := range shards {
		if shard.State == state {
			numbers = append(numbers, shard.Shard)
			sum.Objects, sum.Missing = sum.Objects+shard.Objects, sum.Missing+shard.Missing
		}
	}
	return numbers, sum
}

func statusTable(out *console.Console, job *cluster.Job, shards []cluster.ShardStatus) string {
	var rows [][]string
	var all cluster.Count
	var advice string
	fitted := func(c cluster.Count) string { return fmt.Sprintf("%d of %d", c.Objects-c.Missing, c.Objects) }
	for _, state := range []cluster.State{cluster.Done, cluster.Running, cluster.Waiting, cluster.Stopped, cluster.Unknown} {
		numbers, count := inState(shards, state)
		if len(numbers) == 0 {
			continue
		}
		all.Objects, all.Missing = all.Objects+count.Objects, all.Missing+count.Missing
		first, name, which := shards[numbers[0]-1], string(state), cluster.Ranges(numbers)
		switch state {
		case cluster.Done:
			name = out.Good(name)
		case cluster.Waiting:
			which += " (" + data.Printable(cmp.Or(first.Reason, "no reason given")) + ")"
		case cluster.Stopped:
			name = out.Bad(name)
			advice = fmt.Sprintf("\n'unblend cluster resubmit' fits what is missing. The log of shard %d:\n%s\n", first.Shard, data.Printable(first.Log))
		}
		rows = append(rows, []string{name, fitted(count), which})
	}
	if !slices.ContainsFunc(shards, func(s cluster.ShardStatus) bool { return s.State != cluster.Done }) {
		advice = "\n" + out.Hang("", "All done. The app and 'unblend export' have the results.")
	}
	latest := job.Latest()
	title := fmt.Sprintf("%s objects fitted; submitted %s", fitted(all), latest.When.Local().Format(time.DateTime))
	return out.Hang(out.Bold(fmt.Sprintf("Job %d", latest.ID))+"  ", title) + "\n" + out.Rows([]string{"state", "objects", "shards"}, rows) + advice
}

package cluster

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"maps"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"slices"
	"strconv"
	"strings"
	"time"

	"unblend/ui/internal/disk"
)

// Sites wrap sbatch in scripts that print notices of their own, so the id is looked for on every line.
var submittedID = regexp.MustCompile(`(?m)^(?:Submitted batch job )?(\d+)(?:(?:;| on cluster )(.*))?$`)

// Task is a shard's place in Slurm's queue.
type Task struct {
	Array   int
	Waiting bool
	Reason  string // why it waits

	cluster string
}

// Submit queues an array in which program fits the given shards, and records it in the workspace.
func (j *Job) Submit(ctx context.Context, program string, shards []int) error {
	script, err := j.Script(program, shards)
	if err != nil {
		return err
	}
	if _, err := exec.LookPath("sbatch"); err != nil {
		return errors.New("sbatch is not on this machine's PATH: submit from the cluster's login node, or take the script with --print")
	}
	if err := disk.MakeDir(j.Folder()); err != nil {
		return disk.Failure(j.Folder(), err)
	}
	// The options are given again here, where they win over a user's SBATCH_ variables, as a script's do not.
	options := append(j.options(shards, j.logPattern()), "--parsable")
	// Once sbatch has started there may be a job, which must be recorded even after Ctrl-C.
	sbatch := exec.CommandContext(context.WithoutCancel(ctx), "sbatch", options...)
	sbatch.Dir, sbatch.Stdin = j.Folder(), strings.NewReader(script)
	answer, err := output(sbatch)
	if err != nil {
		return err
	}
	match := submittedID.FindStringSubmatch(answer)
	if match == nil {
		return fmt.Errorf("sbatch gave no job id: %q", answer)
	}
	id, _ := strconv.Atoi(match[1])
	cluster := cmp.Or(strings.TrimSpace(match[2]), j.Resources.clusters()) // of several, sbatch names the one it chose
	j.Arrays = append(j.Arrays, Array{ID: id, Shards: shards, When: time.Now().UTC(), Cluster: &cluster})
	if err := j.save(); err != nil {
		return fmt.Errorf("job %d was submitted, but cannot be followed: %w", id, err)
	}
	return nil
}

// logPattern names the logs to Slurm, which expands % anywhere in the path and fails a task whose log it cannot open.
// It has no way to name a folder with a backslash in it.
func (j *Job) logPattern() string {
	if strings.Contains(j.Folder(), `\`) {
		return os.DevNull
	}
	return filepath.Join(strings.ReplaceAll(j.Folder(), "%", "%%"), logName("%A", "%a"))
}

// Queue returns the job's tasks that are waiting or running, by shard.
func (j *Job) Queue(ctx context.Context) (map[int]Task, error) {
	ids := map[string][]int{}
	for _, array := range j.Arrays {
		cluster := *cmp.Or(array.Cluster, new(""))
		ids[cluster] = append(ids[cluster], array.ID)
	}
	tasks := map[int]Task{}
	for _, cluster := range slices.Sorted(maps.Keys(ids)) {
		if err := queueOf(ctx, cluster, ids[cluster], tasks); err != nil {
			return nil, err
		}
	}
	return tasks, nil
}

// on sends a command's arguments to a cluster.
func on(cluster string, args ...string) []string {
	if cluster == "" {
		return args
	}
	return append([]string{"--clusters=" + cluster}, args...)
}

// queueOf adds the tasks of some arrays on one cluster.
func queueOf(ctx context.Context, cluster string, ids []int, tasks map[int]Task) error {
	squeue := exec.CommandContext(ctx, "squeue",
		on(cluster, "--noheader", "--array", "--format=%F %K %T %r", "--jobs="+strings.Join(words(ids), ","))...)
	// A user's SQUEUE_ filters would hide tasks, which would then be submitted twice.
	squeue.Env = slices.DeleteFunc(os.Environ(), func(v string) bool { return strings.HasPrefix(v, "SQUEUE_") })
	answer, err := output(squeue)
	// Slurm forgets a job some minutes after its end.
	if err != nil && !strings.Contains(err.Error(), "Invalid job id") {
		return err
	}
	for line := range strings.Lines(answer) {
		var array, shard int
		var state string
		if _, err := fmt.Sscan(line, &array, &shard, &state); err == nil && slices.Contains(ids, array) {
			_, reason, _ := strings.Cut(line, state)
			tasks[shard] = Task{Array: array, Waiting: state == "PENDING", Reason: strings.TrimSpace(reason), cluster: cluster}
		}
	}
	return nil
}

// Cancel ends the job's tasks, and says how many there were.
func (j *Job) Cancel(ctx context.Context) (int, error) {
	tasks, err := j.Queue(ctx)
	if err != nil || len(tasks) == 0 {
		return 0, err
	}
	ids := map[string][]int{}
	for _, task := range tasks {
		if !slices.Contains(ids[task.cluster], task.Array) {
			ids[task.cluster] = append(ids[task.cluster], task.Array)
		}
	}
	for cluster, arrays := range ids {
		_, failure := output(exec.CommandContext(ctx, "scancel", on(cluster, words(arrays)...)...))
		err = errors.Join(err, failure)
	}
	return len(tasks), err
}

// output runs one of Slurm's commands. Its error is in Slurm's own words.
func output(cmd *exec.Cmd) (string, error) {
	answer, err := cmd.Output()
	if exit, ok := errors.AsType[*exec.ExitError](err); ok {
		err = fmt.Errorf("%s failed: %s", cmd.Args[0], strings.Join(strings.Fields(string(exit.Stderr)), " "))
	}
	return string(answer), err
}

func words(numbers []int) []string {
	texts := make([]string, len(numbers))
	for i, n := range numbers {
		texts[i] = strconv.Itoa(n)
	}
	return texts
}

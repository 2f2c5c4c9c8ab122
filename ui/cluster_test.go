package ui_test

import (
	"fmt"
	"os"
	"path/filepath"
	"slices"
	"strconv"
	"strings"
	"testing"

	"unblend/ui/internal/batch"
	"unblend/ui/internal/cluster"
)

const awkwardFolder = "it's 100%a $(touch gotcha)\n#SBATCH --hold"

func TestPrintedScriptFitsItsShard(t *testing.T) {
	d := newDesk(t)
	d.catalog(awkwardFolder, 4)
	script := d.run(0, append([]string{"cluster", awkwardFolder, "--print", "--shards=2", "-A", "astro", "--seed=9"}, quick...)...)
	script.prints("#SBATCH --array=1-2\n", "#SBATCH --account=astro\n")
	for shard := range 2 {
		task := d.tool("bash", "-c", script.stdout)
		task.Dir, task.Env = t.TempDir(), append(task.Env, fmt.Sprint("SLURM_ARRAY_TASK_ID=", shard+1))
		d.finish(0, task)
	}
	d.fit(0, awkwardFolder, "--seed=9").says("4 results taken from the workspace")
	d.run(1, "cluster", "status", awkwardFolder).says("no job has been submitted")
}

func TestATaskKilledMidwayIsMadeGoodByResubmitting(t *testing.T) {
	if testing.Short() {
		t.Skip("starts Slurm")
	}
	d := newDesk(t)
	d.startSlurm()
	d.env = append(d.env, "SBATCH_ACCOUNT=from-profile")
	const objects = 24
	second := slices.DeleteFunc(d.catalog(awkwardFolder, objects), func(id string) bool { return batch.ShardOf(id, 3) != 2 })
	// The second task will stick at its third object, which is given endless chains.
	d.write(filepath.Join(awkwardFolder, ".unblend", "settings.toml"), "[settings]\nchains = 2\nwarmup = 40\n")
	d.tune(awkwardFolder, second[2], map[string]string{"chains": "64", "warmup": "100000"})
	submit := []string{"cluster", awkwardFolder, "--shards=3", "--time=10", "--account=astro", "--seed=9", "--draws=40", "--set=rhat=2"}
	d.run(1, append(submit, "--partition=none")...).says("invalid partition")
	var id int
	_, err := fmt.Sscanf(d.run(0, append(submit, "--partition=short", "--sbatch=--begin=now+1hour")...).stdout, "Submitted job %d", &id)
	d.must(err)
	d.run(0, "cluster", "status", awkwardFolder).prints("waiting  0 of 24")
	d.run(0, "cluster", "resubmit", awkwardFolder).says("Nothing to submit")
	d.finish(0, d.tool("squeue", "--noheader", "--format=%P %a %l")).prints("short astro 10:00")

	d.finish(0, d.tool("scontrol", "update", fmt.Sprint("JobId=", id), "StartTime=now"))
	d.waitFor("the second task to save something", func() bool {
		shard := d.status()[1]
		return shard.Missing < shard.Objects || shard.State == cluster.Stopped
	})
	d.run(0, "cluster", "status", awkwardFolder).prints("running")
	d.finish(0, d.tool("scancel", "--batch", "--signal=KILL", fmt.Sprintf("%d_2", id)))
	d.tune(awkwardFolder, second[2], map[string]string{"chains": "", "warmup": ""})
	shards := d.settled()
	if killed := shards[1]; killed.State != cluster.Stopped || killed.Missing == 0 || killed.Missing == killed.Objects ||
		shards[0].State != cluster.Done || shards[2].State != cluster.Done {
		t.Fatalf("after the kill: %+v", shards)
	}
	d.run(0, "cluster", "resubmit", awkwardFolder, "--print").prints("--array=2\n")
	d.run(0, "cluster", "resubmit", awkwardFolder, "--sbatch=--begin=now").prints(fmt.Sprintf("%d object", shards[1].Missing), "in 1 task")
	log, err := os.ReadFile(d.settled()[1].Log)
	d.must(err)
	contains(t, string(log), "taken from the workspace")
	d.run(0, "cluster", "status", awkwardFolder).prints("24 of 24 objects fitted", "All done")

	stored := d.fit(0, awkwardFolder, "--seed=9").says("24 results taken from the workspace")
	if local := d.fit(0, awkwardFolder, "--seed=9", "--no-save"); stored.stdout != local.stdout {
		t.Errorf("the cluster gave\n%s\nand a local run\n%s", stored.stdout, local.stdout)
	}
	if saved := d.saved(); saved != objects {
		t.Errorf("%d results were saved for %d objects", saved, objects)
	}

	d.run(0, "cluster", awkwardFolder, "--shards=2", "--partition=short", "--sbatch=--hold")
	d.run(0, "cluster", "cancel", awkwardFolder).prints("Cancelled 2 tasks")
	d.settled()
	d.run(0, "cluster", "status", awkwardFolder).prints("stopped  0 of 24")
	d.run(0, "cluster", "status", awkwardFolder, "--job", strconv.Itoa(id)).prints("All done")
}

// saved counts the results that the workspace's index names, twice if it names one twice.
func (d *desk) saved() (results int) {
	folder := filepath.Join(awkwardFolder, ".unblend", "index")
	journals, _ := os.ReadDir(filepath.Join(d.dir, folder))
	for _, journal := range journals {
		results += strings.Count(d.read(filepath.Join(folder, journal.Name())), `"verdict"`)
	}
	return results
}

// settled waits for the job to leave the queue.
func (d *desk) settled() []cluster.ShardStatus {
	d.waitForEmptyQueue()
	return d.status()
}

func (d *desk) status() []cluster.ShardStatus {
	return lines[cluster.ShardStatus](d.run(0, "cluster", "status", awkwardFolder, "--json"))
}

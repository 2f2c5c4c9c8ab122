package cluster

import (
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"pgregory.net/rapid"
)

func TestAnyTextIsOneWordOnOneLine(t *testing.T) {
	piece := rapid.OneOf(rapid.String(), rapid.SampledFrom([]string{"'", `\`, "$(echo x)", "`", "\n#SBATCH -p x", "\r\n", "\xff", "*", "~", "!", "é"}))
	rapid.Check(t, func(t *rapid.T) {
		text := strings.ReplaceAll(strings.Join(rapid.SliceOf(piece).Draw(t, "pieces"), ""), "\x00", "")
		word := Quote(text)
		got, err := exec.Command("bash", "-c", "printf '[%s]' "+word).Output()
		if err != nil || string(got) != "["+text+"]" || strings.ContainsAny(word, "\r\n") {
			t.Fatalf("bash read %s as %q (%v)", word, got, err)
		}
	})
}

func TestScriptHandsPathsToFitAsTheyWere(t *testing.T) {
	dir := filepath.Join(t.TempDir(), "it's a\n#SBATCH --hold $HOME")
	program := filepath.Join(dir, "un blend")
	if err := os.Mkdir(dir, 0o755); err != nil {
		t.Fatal(err)
	}
	if err := os.WriteFile(program, []byte("#!/bin/bash\nprintf '%s\\0' \"$PWD\" \"$@\" >&2\n"), 0o755); err != nil {
		t.Fatal(err)
	}
	job := &Job{
		Directory: dir, Paths: []string{"-rf", "a;b", "*.csv"}, Flags: []string{"--only=$(id)"}, Shards: 9,
		Resources: Resources{CPUs: 2, Partition: "short", Account: "astro", Time: "1-02:00", AtOnce: 4, Options: []string{"--qos=long"}},
	}
	script, err := job.Script(program, []int{1, 2, 3, 7})
	if err != nil {
		t.Fatal(err)
	}
	for _, want := range []string{"array=1-3,7%4", "cpus-per-task=2", "partition=short", "account=astro", "time=1-02:00", "qos=long"} {
		if !strings.Contains(script, "\n#SBATCH --"+want+"\n") {
			t.Errorf("no --%s in\n%s", want, script)
		}
	}
	if strings.Contains(script, "\n#SBATCH --hold") {
		t.Errorf("a path became a directive in\n%s", script)
	}
	task := exec.Command("bash", "-c", script)
	task.Env = append(os.Environ(), "SLURM_ARRAY_TASK_ID=7")
	out, err := task.CombinedOutput()
	want := []string{dir, "fit", "--shard=7/9", "--only=$(id)", "--", "-rf", "a;b", "*.csv", ""}
	if got := strings.Split(string(out), "\x00"); err != nil || !slices.Equal(got, want) {
		t.Errorf("the task ran %q (%v), want %q", got, err, want)
	}
}

func TestResourcesThatWouldBreakTheScriptAreRefused(t *testing.T) {
	for _, r := range []Resources{
		{Partition: "a\necho"}, {Account: "two words"}, {Time: `"1"`}, {Memory: "1G\n"},
		{Options: []string{"qos=long"}}, {Options: []string{"--array=1-2"}},
	} {
		if _, err := (&Job{Resources: r}).Script("unblend", []int{1}); err == nil {
			t.Errorf("%+v was accepted", r)
		}
	}
}

func TestStatusTrustsTheWorkspace(t *testing.T) {
	job := &Job{Shards: 5, workspace: "w", Arrays: []Array{{ID: 7, Shards: []int{1, 2, 3, 4, 5}}, {ID: 9, Shards: []int{2, 3}}}}
	counts := map[int]Count{1: {10, 0}, 2: {10, 4}, 3: {10, 10}, 4: {10, 1}}
	states := func(queue map[int]Task) (all []State) {
		for _, shard := range job.Status(queue, counts) {
			all = append(all, shard.State)
		}
		return all
	}
	if got := states(map[int]Task{2: {}, 3: {Waiting: true}}); !slices.Equal(got, []State{Done, Running, Waiting, Stopped, Done}) {
		t.Errorf("with a queue: %v", got)
	}
	if got := states(nil); !slices.Equal(got, []State{Done, Unknown, Unknown, Unknown, Done}) {
		t.Errorf("with Slurm silent: %v", got)
	}
	if got := []string{job.log(2), job.log(4)}; !slices.Equal(got, []string{"w/cluster/unblend-9-2.log", "w/cluster/unblend-7-4.log"}) {
		t.Errorf("logs: %v", got)
	}
}

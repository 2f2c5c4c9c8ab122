package cluster

import (
	"os"
	"path/filepath"
	"strings"
	"testing"
)

func TestTasksAreFollowedOnTheClusterThatTookThem(t *testing.T) {
	dir := t.TempDir()
	for name, body := range map[string]string{
		"sbatch":  `echo "7;far"`,
		"squeue":  `[ "$1" = --clusters=far ] && printf 'CLUSTER: far\n7 2 PENDING Priority\n'; true`,
		"scancel": `echo "$@" > "$0.args"`,
	} {
		if err := os.WriteFile(filepath.Join(dir, name), []byte("#!/bin/sh\n"+body+"\n"), 0o755); err != nil {
			t.Fatal(err)
		}
	}
	t.Setenv("PATH", dir)
	job, err := NewJob(dir, []string{"curves"}, nil, 2, Resources{CPUs: 1, Options: []string{"--clusters=near,far"}})
	if err == nil {
		err = job.Submit(t.Context(), "unblend", job.AllShards())
	}
	if err == nil {
		job, err = Find(dir, 0)
	}
	if err != nil {
		t.Fatal(err)
	}
	tasks, err := job.Cancel(t.Context())
	args, _ := os.ReadFile(filepath.Join(dir, "scancel.args"))
	if err != nil || tasks != 1 || strings.TrimSpace(string(args)) != "--clusters=far 7" {
		t.Errorf("%d tasks, scancel %s, %v", tasks, args, err)
	}
}

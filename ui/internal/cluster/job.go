package cluster

import (
	"cmp"
	"encoding/json"
	"fmt"
	"io"
	"os"
	"path/filepath"
	"slices"
	"strconv"
	"time"

	"unblend/ui/internal/disk"
)

const (
	jobVersion = 1
	// MaxShards is Slurm's own ceiling on the size of an array.
	MaxShards = 4_000_000
	// DefaultMaxShard is the highest task that Slurm takes unless a site has raised MaxArraySize.
	DefaultMaxShard = 1000
)

// Job is one catalog's fit on the cluster, through all of its submissions.
// It is kept in the workspace as cluster/job-ID.json, under the id of its first array.
type Job struct {
	Version   int       `json:"version"`
	Directory string    `json:"directory"` // what relative paths start from
	Paths     []string  `json:"paths"`
	Flags     []string  `json:"flags"` // of `unblend fit`
	Shards    int       `json:"shards"`
	Resources Resources `json:"resources"`
	Arrays    []Array   `json:"arrays"`

	workspace string
}

// Array is one submission.
type Array struct {
	ID     int       `json:"id"`
	Shards []int     `json:"shards"`
	When   time.Time `json:"when"`
	// Cluster is where --clusters sent it, or "" for the local one. Early records lack it.
	Cluster *string `json:"cluster"`
}

// NewJob describes a fit, from the current folder, that is to be recorded in workspace.
func NewJob(workspace string, paths, flags []string, shards int, resources Resources) (*Job, error) {
	directory, err := os.Getwd()
	return &Job{
		Version: jobVersion, Directory: directory, Paths: paths, Flags: flags,
		Shards: shards, Resources: resources, workspace: workspace,
	}, err
}

// Find returns the workspace's job that has an array with this id, or for 0 the job last submitted.
func Find(workspace string, id int) (*Job, error) {
	files, err := os.ReadDir(folder(workspace))
	if err != nil && !os.IsNotExist(err) {
		return nil, err
	}
	var found *Job
	for _, file := range files {
		if ok, _ := filepath.Match("job-*.json", file.Name()); !ok {
			continue
		}
		job, err := readJob(workspace, file.Name())
		if err != nil {
			return nil, err
		}
		wanted := id == 0 || slices.ContainsFunc(job.Arrays, func(a Array) bool { return a.ID == id })
		if wanted && (found == nil || job.Latest().When.After(found.Latest().When)) {
			found = job
		}
	}
	switch {
	case found != nil:
		return found, nil
	case id != 0:
		return nil, fmt.Errorf("job %d was not submitted for the workspace %s", id, workspace)
	}
	return nil, fmt.Errorf("no job has been submitted for the workspace %s", workspace)
}

func readJob(workspace, name string) (*Job, error) {
	path := filepath.Join(folder(workspace), name)
	text, err := os.ReadFile(path)
	if err != nil {
		return nil, err
	}
	job := &Job{workspace: workspace}
	err = json.Unmarshal(text, job)
	switch {
	case job.Version > jobVersion:
		return nil, fmt.Errorf("%s was written by a newer unblend", path)
	case err != nil || job.Shards < 1 || job.Shards > MaxShards || len(job.Arrays) == 0 || len(job.Paths) == 0:
		return nil, fmt.Errorf("%s is damaged; move it away and submit again, which keeps every result", path)
	}
	for i := range job.Arrays {
		job.Arrays[i].Cluster = cmp.Or(job.Arrays[i].Cluster, new(job.Resources.clusters()))
	}
	return job, nil
}

func (j *Job) save() error {
	path := filepath.Join(j.Folder(), fmt.Sprintf("job-%d.json", j.Arrays[0].ID))
	defer disk.Share(path)
	return disk.Write(path, func(w io.Writer) error {
		encoder := json.NewEncoder(w)
		encoder.SetIndent("", "  ")
		return encoder.Encode(j)
	})
}

func folder(workspace string) string { return filepath.Join(workspace, "cluster") }

// Folder holds the job's record and its tasks' logs.
func (j *Job) Folder() string { return folder(j.workspace) }

// Latest is the array submitted last.
func (j *Job) Latest() Array { return j.Arrays[len(j.Arrays)-1] }

// AllShards lists the shards from 1.
func (j *Job) AllShards() []int {
	shards := make([]int, j.Shards)
	for i := range shards {
		shards[i] = i + 1
	}
	return shards
}

// log is the file that a shard's latest task writes to.
func (j *Job) log(shard int) string {
	for _, array := range slices.Backward(j.Arrays) {
		if _, ok := slices.BinarySearch(array.Shards, shard); ok {
			return filepath.Join(j.Folder(), logName(strconv.Itoa(array.ID), strconv.Itoa(shard)))
		}
	}
	return ""
}

package cluster

// State is where a shard stands.
type State string

// The states of a shard.
const (
	Done    State = "done"    // the workspace holds a fresh result for each of its objects
	Running State = "running" // its task is on a node
	Waiting State = "waiting" // its task is in the queue
	Stopped State = "stopped" // results are missing, and no task is on its way
	Unknown State = "unknown" // results are missing, and Slurm did not answer
)

// Count is how much of a shard the workspace holds.
type Count struct {
	Objects int `json:"objects"`
	Missing int `json:"missing"`
}

// ShardStatus is one line of `unblend cluster status --json`.
type ShardStatus struct {
	Shard int   `json:"shard"`
	State State `json:"state"`
	Count
	Reason string `json:"reason,omitempty"` // Slurm's, for a waiting task
	Log    string `json:"log"`
}

// Status sets the queue beside the counts of each shard. The workspace, not a task's exit code, says what is done,
// so a result that was lost or has gone stale counts as missing. A nil queue is one that could not be read.
func (j *Job) Status(queue map[int]Task, counts map[int]Count) []ShardStatus {
	var all []ShardStatus
	for _, shard := range j.AllShards() {
		status := ShardStatus{Shard: shard, Count: counts[shard], Log: j.log(shard)}
		switch task, queued := queue[shard]; {
		case queued && task.Waiting:
			status.State, status.Reason = Waiting, task.Reason
		case queued:
			status.State = Running
		case status.Missing == 0:
			status.State = Done
		case queue == nil:
			status.State = Unknown
		default:
			status.State = Stopped
		}
		all = append(all, status)
	}
	return all
}

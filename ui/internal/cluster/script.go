// Package cluster fits a catalog as a Slurm job array, one task a shard, and keeps track of the array.
package cluster

import (
	"cmp"
	"fmt"
	"regexp"
	"slices"
	"strconv"
	"strings"
	"unicode"
)

var (
	// sbatch has no quoting that works in every release, so a directive may hold only characters that need none.
	plainDirective = regexp.MustCompile(`^--[a-z][-a-z]*(=[-\w.,:@%+=/&|*()\[\]]+)?$`)
	plainWord      = regexp.MustCompile(`^[-\w.,:@%+=/]+$`)
)

// Resources is what each task asks of Slurm. Whatever is empty is left to the cluster's defaults.
type Resources struct {
	Partition string   `json:"partition,omitempty"`
	Account   string   `json:"account,omitempty"`
	Time      string   `json:"time,omitempty"`
	Memory    string   `json:"mem,omitempty"`
	CPUs      int      `json:"cpus"`
	AtOnce    int      `json:"at_once,omitempty"` // the most tasks that may run together
	Options   []string `json:"sbatch,omitempty"`  // further options of sbatch
}

// Check refuses a value that could not stand in a script as it is.
func (r Resources) Check() error {
	for _, option := range r.directives() {
		if !plainDirective.MatchString(option) {
			return fmt.Errorf("cannot pass %q to sbatch: write --NAME or --NAME=VALUE, with no spaces or quotes", option)
		}
	}
	for _, option := range r.Options {
		if strings.HasPrefix(option, "--arr") {
			return fmt.Errorf("cannot pass %q to sbatch: --shards and --at-once set the array", option)
		}
	}
	return nil
}

// With returns the resources with whatever changes sets in their place.
func (r Resources) With(changes Resources) Resources {
	return Resources{
		Partition: cmp.Or(changes.Partition, r.Partition), Account: cmp.Or(changes.Account, r.Account),
		Time: cmp.Or(changes.Time, r.Time), Memory: cmp.Or(changes.Memory, r.Memory),
		CPUs: cmp.Or(changes.CPUs, r.CPUs), AtOnce: cmp.Or(changes.AtOnce, r.AtOnce),
		Options: slices.Concat(r.Options, changes.Options), // of two that clash, sbatch takes the later
	}
}

// clusters is what the last --clusters option names, or "".
func (r Resources) clusters() string {
	for _, option := range slices.Backward(r.Options) {
		if name, value, _ := strings.Cut(option, "="); name == "--clusters" || name == "--cluster" {
			return value
		}
	}
	return ""
}

func (r Resources) directives() []string {
	options := []string{"--nodes=1", "--ntasks=1", "--cpus-per-task=" + strconv.Itoa(r.CPUs)}
	for _, pair := range [][2]string{{"partition", r.Partition}, {"account", r.Account}, {"time", r.Time}, {"mem", r.Memory}} {
		if pair[1] != "" {
			options = append(options, "--"+pair[0]+"="+pair[1])
		}
	}
	return append(options, r.Options...)
}

// Script is the batch script that has program fit the given shards. Each task's log goes to the folder
// that sbatch is run in, which keeps paths out of the directives.
func (j *Job) Script(program string, shards []int) (string, error) {
	if err := j.Resources.Check(); err != nil {
		return "", err
	}
	var script strings.Builder
	script.WriteString("#!/bin/bash\n")
	for _, option := range j.options(shards, logName("%A", "%a")) {
		script.WriteString("#SBATCH " + option + "\n")
	}
	words := []string{Quote(program) + " fit", fmt.Sprintf(`--shard="$SLURM_ARRAY_TASK_ID/%d"`, j.Shards)}
	for _, arg := range slices.Concat(j.Flags, []string{"--"}, j.Paths) {
		words = append(words, Quote(arg))
	}
	fmt.Fprintf(&script, "\n# The results go to the workspace. A task that is run again fits only what is missing there.\n"+
		"cd %s || exit\nexec %s >/dev/null\n", Quote(j.Directory), strings.Join(words, " \\\n  "))
	return script.String(), nil
}

// options is all that sbatch is told.
func (j *Job) options(shards []int, log string) []string {
	array := "--array=" + Ranges(shards)
	if j.Resources.AtOnce > 0 {
		array += "%" + strconv.Itoa(j.Resources.AtOnce)
	}
	return append([]string{"--job-name=unblend", array, "--output=" + log}, j.Resources.directives()...)
}

func logName(job, shard string) string { return "unblend-" + job + "-" + shard + ".log" }

// Quote makes text one word of a bash command. The word stays on one line,
// because sbatch would read a line that starts with # inside it as a directive.
func Quote(text string) string {
	if plainWord.MatchString(text) {
		return text
	}
	if !strings.ContainsFunc(text, func(r rune) bool { return !unicode.IsPrint(r) || r == unicode.ReplacementChar }) {
		return "'" + strings.ReplaceAll(text, "'", `'\''`) + "'"
	}
	var word strings.Builder
	for _, b := range []byte(text) {
		if b < ' ' || b > '~' || b == '\'' || b == '\\' {
			fmt.Fprintf(&word, `\%03o`, b)
		} else {
			word.WriteByte(b)
		}
	}
	return "$'" + word.String() + "'"
}

// Ranges writes rising numbers as Slurm does: "1-3,5".
func Ranges(numbers []int) string {
	var parts []string
	for first := 0; first < len(numbers); {
		last := first
		for last+1 < len(numbers) && numbers[last+1] == numbers[last]+1 {
			last++
		}
		part := strconv.Itoa(numbers[first])
		if last > first {
			part += "-" + strconv.Itoa(numbers[last])
		}
		parts, first = append(parts, part), last+1
	}
	return strings.Join(parts, ",")
}

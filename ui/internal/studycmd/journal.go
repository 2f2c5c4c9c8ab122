package studycmd

import (
	"fmt"
	"hash/crc32"
	"io"
	"os"
	"path/filepath"

	"github.com/spf13/cobra"

	"unblend/fit/study"
)

// openJournal returns nil where no fits are to be kept. Only a file that the user named has to work.
func (v *validation) openJournal(cmd *cobra.Command) (journal *study.Journal, path string, err error) {
	if v.fresh {
		return nil, "", nil
	}
	if v.state != "" {
		journal, err = study.OpenJournal(v.state)
		return journal, v.state, err
	}
	if path, err = cachePath(); err == nil {
		journal, err = study.OpenJournal(path)
	}
	if err != nil {
		fmt.Fprintf(cmd.ErrOrStderr(), "unblend: this run cannot be resumed (%v); --state FILE names another place\n", err)
	}
	return journal, path, nil
}

// cachePath is particular to the program's own bytes: two builds can share a version and fit differently.
func cachePath() (string, error) {
	dir, err := os.UserCacheDir()
	if err != nil {
		return "", err
	}
	name, err := os.Executable()
	if err != nil {
		return "", err
	}
	program, err := os.Open(name)
	if err != nil {
		return "", err
	}
	defer func() { _ = program.Close() }() // only read
	sum := crc32.NewIEEE()
	if _, err := io.Copy(sum, program); err != nil {
		return "", err
	}
	return filepath.Join(dir, "unblend", fmt.Sprintf("validate-%08x.jsonl", sum.Sum32())), nil
}

package flags

import (
	"fmt"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"github.com/spf13/cobra"
	"github.com/spf13/pflag"

	"unblend/data"
	"unblend/ui/internal/store"
)

const (
	readingGroup = "Reading"
	forgetFlag   = "forget"
)

// passing are the reading flags that choose what to look at this once, and say nothing of the catalog.
var passing = []string{"only", "id", "until"}

// lasting is a reading flag that keeps what it was given, as most values cannot write themselves out again.
type lasting struct {
	pflag.Value
	isFile bool
	given  []string
}

func (l *lasting) Set(text string) error {
	kept := text
	if abs, err := filepath.Abs(text); l.isFile && text != "" && err == nil {
		kept = abs
	}
	l.given = append(l.given, kept)
	return l.Value.Set(text)
}

// Reading lets a command take its reading flags from the workspace.
type Reading struct {
	flags  map[string]*lasting
	forget bool
}

// AddReading adds --forget. It must follow AddInput.
func AddReading(cmd *cobra.Command) *Reading {
	r := &Reading{flags: map[string]*lasting{}}
	cmd.Flags().VisitAll(func(flag *pflag.Flag) {
		if slices.Contains(flag.Annotations[GroupKey], readingGroup) && !slices.Contains(passing, flag.Name) {
			name, _ := pflag.UnquoteUsage(flag)
			r.flags[flag.Name] = &lasting{Value: flag.Value, isFile: name == "FILE"}
			flag.Value = r.flags[flag.Name]
		}
	})
	Group(cmd, readingGroup, func(set *pflag.FlagSet) {
		set.BoolVar(&r.forget, forgetFlag, false, "do not take the reading flags that the catalog was last opened with")
	})
	return r
}

// given lists the lasting flags as NAME=VALUE. It reports whether they will mean the same another day, which a pipe will not.
func (r *Reading) given() (words []string, repeatable bool) {
	repeatable = true
	for name, flag := range r.flags {
		for _, value := range flag.given {
			words = append(words, name+"="+value)
			if info, err := os.Stat(value); flag.isFile && value != "" && (err != nil || !info.Mode().IsRegular() || strings.HasPrefix(value, "/dev/fd/")) {
				repeatable = false
			}
		}
	}
	slices.SortStableFunc(words, func(a, b string) int {
		return strings.Compare(a[:strings.IndexByte(a, '=')], b[:strings.IndexByte(b, '=')])
	})
	return words, repeatable
}

// Recall sets the flags that the catalog was last read with, unless the command line gives any of its own, which the
// workspace then remembers instead. It returns a sentence for the user, or "".
func (r *Reading) Recall(cmd *cobra.Command, workspace *store.Store) (notice string, err error) {
	if words, repeatable := r.given(); len(words) > 0 || r.forget {
		if repeatable {
			workspace.ReadWith(words)
		}
		return "", nil
	}
	words := workspace.Reading()
	if len(words) == 0 {
		return "", nil
	}
	typed := data.Printable("--" + strings.Join(words, " --"))
	if here, err := os.Getwd(); err == nil {
		typed = strings.ReplaceAll(typed, "="+here+"/", "=")
	}
	for _, word := range words {
		name, value, _ := strings.Cut(word, "=")
		switch flag := r.flags[name]; {
		case flag == nil:
			err = fmt.Errorf("there is no flag --%s", name)
		case flag.isFile && value != "":
			_, err = os.Stat(value)
		}
		if err == nil {
			err = cmd.Flags().Set(name, value)
		}
		if err != nil {
			return "", fmt.Errorf("this catalog was last read with %s, but %w; give the reading flags again, or --%s", typed, err, forgetFlag)
		}
	}
	return "Reading with " + typed + ", as last time; --" + forgetFlag + " drops that.", nil
}

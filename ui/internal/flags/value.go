package flags

import (
	"errors"
	"fmt"
	"slices"
	"strconv"
	"strings"
	"time"

	"github.com/spf13/cobra"
	"github.com/spf13/pflag"
)

// GroupKey is the annotation that holds a flag's heading in help.
const GroupKey = "group"

// Group adds flags under a heading of their own in help.
func Group(cmd *cobra.Command, heading string, add func(*pflag.FlagSet)) {
	set := pflag.NewFlagSet(heading, pflag.ContinueOnError)
	set.SortFlags, cmd.Flags().SortFlags = false, false
	add(set)
	set.VisitAll(func(flag *pflag.Flag) {
		_ = set.SetAnnotation(flag.Name, GroupKey, []string{heading}) // fails only for an unknown flag
	})
	cmd.Flags().AddFlagSet(set)
}

type funcValue struct {
	kind, text string
	set        func(string) error
}

// Func is a flag's value that hands its text to set. Help calls the value kind.
func Func(kind string, set func(text string) error) pflag.Value {
	return &funcValue{kind: kind, set: set}
}

func (v *funcValue) Set(text string) error { return v.set(text) }
func (v *funcValue) String() string        { return v.text }
func (v *funcValue) Type() string          { return v.kind }

// Count is a flag's value that takes a whole number from 1 up. Help shows *n as the default, unless it is 0.
func Count(n *int) pflag.Value {
	return &funcValue{kind: "N", text: strconv.Itoa(*n), set: func(text string) error {
		count, err := strconv.Atoi(text)
		if err != nil || count < 1 {
			return errors.New("give a whole number, 1 or more")
		}
		*n = count
		return nil
	}}
}

// Duration is a flag's value that takes a length of time.
func Duration(d *time.Duration) pflag.Value {
	return &funcValue{kind: "TIME", text: strings.Replace(d.String(), "m0s", "m", 1), set: func(text string) error {
		length, err := time.ParseDuration(text)
		if err != nil || length < 0 {
			return errors.New("give a time with its unit, such as 30s, 5m or 1h")
		}
		*d = length
		return nil
	}}
}

// Choice is a flag's value that takes one of a few words.
func Choice(word *string, choices ...string) pflag.Value {
	return &funcValue{kind: "WORD", text: *word, set: func(text string) error {
		if !slices.Contains(choices, text) {
			return fmt.Errorf("give one of %s", strings.Join(choices, ", "))
		}
		*word = text
		return nil
	}}
}

// Suggest has the shell complete a flag from these words.
func Suggest(cmd *cobra.Command, name string, words ...string) {
	suggest(cmd, name, words, cobra.ShellCompDirectiveNoFileComp)
}

func suggestPairs(cmd *cobra.Command, name string, keys []string) {
	words := make([]string, len(keys))
	for i, key := range keys {
		words[i] = key + "="
	}
	suggest(cmd, name, words, cobra.ShellCompDirectiveNoFileComp|cobra.ShellCompDirectiveNoSpace)
}

func suggest(cmd *cobra.Command, name string, words []string, how cobra.ShellCompDirective) {
	_ = cmd.RegisterFlagCompletionFunc(name, cobra.FixedCompletions(words, how)) // fails only for an unknown flag
}

// Package hush keeps bubbletea from asking the terminal for its background while the program loads,
// which stalls every command for 5 s on a terminal that does not answer.
//
// The question is skipped on a dumb terminal, so TERM says "dumb" until Restore. Go initialises packages in order of
// import path, each as soon as its own imports are ready. This one sorts before "unicode", which bubbletea needs,
// so it runs first, provided that it imports nothing but syscall.
package hush

import "syscall"

var term, termWasSet = syscall.Getenv("TERM")

func init() {
	_ = syscall.Setenv("TERM", "dumb") // fails only for a malformed name
}

// Restore puts TERM back. Call it from the init function of a package that imports bubbletea.
func Restore() {
	if termWasSet {
		_ = syscall.Setenv("TERM", term)
	} else {
		_ = syscall.Unsetenv("TERM")
	}
}

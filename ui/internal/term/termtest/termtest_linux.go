// Package termtest runs a program for a test on a 140×40 pseudo-terminal, which answers none of its questions.
package termtest

import (
	"errors"
	"fmt"
	"os"
	"os/exec"
	"strings"
	"syscall"
	"testing"
	"time"

	"golang.org/x/sys/unix"
)

const patience = 2 * time.Minute

// Terminal is the user's end.
type Terminal struct {
	*os.File
	Seen string // what the program has sent

	t testing.TB
}

// Start runs a command, and hangs up on it when the test ends.
func Start(t testing.TB, cmd *exec.Cmd) *Terminal {
	term := &Terminal{t: t}
	fd, err := unix.Open("/dev/ptmx", unix.O_RDWR|unix.O_NOCTTY|unix.O_NONBLOCK|unix.O_CLOEXEC, 0)
	term.must(err)
	term.File = os.NewFile(uintptr(fd), "ptmx")
	term.must(unix.IoctlSetPointerInt(fd, unix.TIOCSPTLCK, 0))
	term.must(unix.IoctlSetWinsize(fd, unix.TIOCSWINSZ, &unix.Winsize{Col: 140, Row: 40}))
	number, err := unix.IoctlGetInt(fd, unix.TIOCGPTN)
	term.must(err)
	tty, err := os.OpenFile(fmt.Sprintf("/dev/pts/%d", number), os.O_RDWR|unix.O_NOCTTY, 0)
	term.must(err)
	cmd.Stdin, cmd.Stdout, cmd.Stderr = tty, tty, tty
	cmd.SysProcAttr = &syscall.SysProcAttr{Setsid: true, Setctty: true}
	term.must(cmd.Start())
	term.must(tty.Close())
	t.Cleanup(func() { _, _ = term.Close(), cmd.Wait() })
	return term
}

// Expect types keys, and reads until Seen holds a text.
func (term *Terminal) Expect(keys, text string) {
	term.t.Helper()
	_, err := term.WriteString(keys)
	term.must(err)
	for deadline := time.Now().Add(patience); !strings.Contains(term.Seen, text); {
		if !term.Receive(deadline) {
			term.t.Fatalf("no %q in what ends %q", text, term.Seen[max(len(term.Seen)-2000, 0):])
		}
	}
}

// Receive adds to Seen, and reports whether anything came before the deadline.
func (term *Terminal) Receive(deadline time.Time) bool {
	term.t.Helper()
	term.must(term.SetReadDeadline(deadline))
	var buffer [1 << 14]byte
	n, err := term.Read(buffer[:])
	if term.Seen += string(buffer[:n]); !errors.Is(err, os.ErrDeadlineExceeded) {
		term.must(err)
	}
	return n > 0
}

func (term *Terminal) must(err error) {
	term.t.Helper()
	if err != nil {
		term.t.Fatalf("%v, after %q", err, term.Seen)
	}
}

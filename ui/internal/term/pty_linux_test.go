package term

import (
	"context"
	"fmt"
	"os"
	"os/exec"
	"strings"
	"syscall"
	"testing"
	"time"

	tea "github.com/charmbracelet/bubbletea"
	"golang.org/x/sys/unix"

	"unblend/ui/internal/plot"
)

// echo shows the last thing that it was sent.
type echo struct {
	look *plot.Look
	text string
}

func (e *echo) Init() tea.Cmd      { return nil }
func (e *echo) Look() *plot.Look   { return e.look }
func (e *echo) LowBandwidth() bool { return false }
func (e *echo) Draw(c plot.Canvas) { c.Write(0, 0, plot.Plain(e.text)) }
func (e *echo) Update(msg tea.Msg) tea.Cmd {
	switch msg := msg.(type) {
	case Background:
		e.text = fmt.Sprintf("DARK=%v", msg.Dark)
	case tea.KeyMsg:
		e.text += "<" + msg.String() + ">"
		return map[string]tea.Cmd{"q": tea.Quit, "!": func() tea.Msg { panic("in a command") }}[msg.String()]
	}
	return nil
}

func TestMain(m *testing.M) {
	if os.Getenv("UNBLEND_TEST_ECHO") == "" {
		os.Exit(m.Run())
	}
	fmt.Print("loaded:", os.Getenv("TERM"))
	look, _ := Look("", "")
	fmt.Print("ended:", Run(context.Background(), &echo{look: look, text: "ready"}, false), ".")
}

// session is the echo model on a terminal that answers nothing.
type session struct {
	*testing.T
	terminal *os.File
	child    *exec.Cmd
	seen     string
}

func startSession(t *testing.T) *session {
	must := func(err error) {
		t.Helper()
		if err != nil {
			t.Fatal(err)
		}
	}
	fd, err := unix.Open("/dev/ptmx", unix.O_RDWR|unix.O_NOCTTY|unix.O_NONBLOCK|unix.O_CLOEXEC, 0)
	must(err)
	must(unix.IoctlSetPointerInt(fd, unix.TIOCSPTLCK, 0))
	number, err := unix.IoctlGetInt(fd, unix.TIOCGPTN)
	must(err)
	tty, err := os.OpenFile(fmt.Sprintf("/dev/pts/%d", number), os.O_RDWR|unix.O_NOCTTY, 0)
	must(err)
	s := &session{T: t, terminal: os.NewFile(uintptr(fd), "ptmx"), child: exec.CommandContext(t.Context(), os.Args[0])}
	s.child.Env = []string{"UNBLEND_TEST_ECHO=1", "TERM=xterm-256color"}
	s.child.Stdin, s.child.Stdout, s.child.Stderr = tty, tty, tty
	s.child.SysProcAttr = &syscall.SysProcAttr{Setsid: true, Setctty: true}
	must(s.child.Start())
	must(tty.Close())
	must(s.terminal.SetDeadline(time.Now().Add(2 * time.Minute)))
	t.Cleanup(func() { _, _ = s.terminal.Close(), s.child.Wait() })
	s.expect("", "ready")
	return s
}

func (s *session) expect(typed, want string) {
	s.Helper()
	_, err := s.terminal.WriteString(typed)
	for buffer := make([]byte, 4096); !strings.Contains(s.seen, want); {
		if err != nil {
			s.Fatalf("waiting for %q: %v, after %q", want, err, s.seen)
		}
		var n int
		n, err = s.terminal.Read(buffer)
		s.seen += string(buffer[:n])
	}
}

func TestLoadingAsksTheTerminalNothing(t *testing.T) {
	if s := startSession(t); !strings.HasPrefix(s.seen, "loaded:xterm-256color") {
		t.Errorf("got %q", s.seen)
	}
}

func TestKeysAnswerAndQuit(t *testing.T) {
	s := startSession(t)
	s.expect("\x1b]11;rgb:ffff/ffff/ffff\a", "DARK=false")
	s.expect("jj", "<j><j>")
	s.expect("q", leaveScreen+"ended:<nil>.")
}

func TestSignalsRestoreTheTerminal(t *testing.T) {
	for _, signal := range []syscall.Signal{syscall.SIGHUP, syscall.SIGTERM} {
		s := startSession(t)
		if err := s.child.Process.Signal(signal); err != nil {
			t.Fatal(err)
		}
		s.expect("", leaveScreen+"ended:<nil>.")
	}
}

func TestAPanicIsPrintedOnTheRestoredTerminal(t *testing.T) {
	s := startSession(t)
	s.expect("!", "in a command")
	if before, _, _ := strings.Cut(s.seen, "in a command"); !strings.Contains(before, leaveScreen) {
		t.Errorf("got %q", s.seen)
	}
}

func TestALostTerminalEndsTheProgram(t *testing.T) {
	s := startSession(t)
	if err := s.terminal.Close(); err != nil {
		t.Fatal(err)
	}
	if err := s.child.Wait(); err != nil {
		t.Error(err)
	}
}

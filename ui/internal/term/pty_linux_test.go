package term

import (
	"context"
	"fmt"
	"os"
	"os/exec"
	"strings"
	"syscall"
	"testing"

	tea "github.com/charmbracelet/bubbletea"

	"unblend/ui/internal/plot"
	"unblend/ui/internal/term/termtest"
)

// echo shows the last thing that it was sent.
type echo struct {
	look *plot.Look
	text string
}

func (e *echo) Init() tea.Cmd      { return nil }
func (e *echo) Look() *plot.Look   { return e.look }
func (e *echo) LowBandwidth() bool { return false }
func (e *echo) View() string       { return e.text }
func (e *echo) Update(msg tea.Msg) (tea.Model, tea.Cmd) {
	switch msg := msg.(type) {
	case Background:
		e.text = fmt.Sprintf("DARK=%v", msg.Dark)
	case tea.KeyMsg:
		e.text += "<" + msg.String() + ">"
		return e, map[string]tea.Cmd{"q": tea.Quit, "y": func() tea.Msg { return Clipboard("SN") }, "!": func() tea.Msg { panic("in a command") }}[msg.String()]
	}
	return e, nil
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
	*termtest.Terminal
	child *exec.Cmd
}

func startSession(t *testing.T) session {
	child := exec.CommandContext(t.Context(), os.Args[0])
	child.Env = []string{"UNBLEND_TEST_ECHO=1", "TERM=xterm-256color"}
	s := session{termtest.Start(t, child), child}
	s.Expect("", "ready")
	return s
}

func TestLoadingAsksTheTerminalNothing(t *testing.T) {
	if s := startSession(t); !strings.HasPrefix(s.Seen, "loaded:xterm-256color") {
		t.Errorf("got %q", s.Seen)
	}
}

func TestKeysAnswerAndQuit(t *testing.T) {
	s := startSession(t)
	s.Expect("\x1b]11;rgb:ffff/ffff/ffff\a", "DARK=false")
	s.Expect("jj", "<j><j>")
	s.Expect("y", "\x1b]52;c;U04=\a")
	s.Expect("q", leaveScreen+"ended:<nil>.")
}

func TestSignalsRestoreTheTerminal(t *testing.T) {
	for _, signal := range []syscall.Signal{syscall.SIGHUP, syscall.SIGTERM} {
		s := startSession(t)
		if err := s.child.Process.Signal(signal); err != nil {
			t.Fatal(err)
		}
		s.Expect("", leaveScreen+"ended:<nil>.")
	}
}

func TestAPanicIsPrintedOnTheRestoredTerminal(t *testing.T) {
	s := startSession(t)
	s.Expect("!", "in a command")
	if before, _, _ := strings.Cut(s.Seen, "in a command"); !strings.Contains(before, leaveScreen) {
		t.Errorf("got %q", s.Seen)
	}
}

func TestALostTerminalEndsTheProgram(t *testing.T) {
	s := startSession(t)
	if err := s.Close(); err != nil {
		t.Fatal(err)
	}
	if err := s.child.Wait(); err != nil {
		t.Error(err)
	}
}

package term

import (
	"io"
	"os"
	"sync"

	"github.com/charmbracelet/x/ansi"
	xterm "github.com/charmbracelet/x/term"

	"unblend/ui/internal/plot"
)

const (
	// Wrapping is off, so that a character wider than expected cannot scroll the screen.
	enterScreen = ansi.SetModeAltScreenSaveCursor + ansi.HideCursor + ansi.ResetModeAutoWrap + ansi.SetModeBracketedPaste
	leaveScreen = ansi.ResetStyle + mouseOff + ansi.ResetModeBracketedPaste + ansi.SetModeAutoWrap + ansi.ShowCursor +
		ansi.ResetModeAltScreenSaveCursor
	mouseOn  = ansi.SetModeMouseNormal + ansi.SetModeMouseExtSgr
	mouseOff = ansi.ResetModeMouseNormal + ansi.ResetModeMouseExtSgr
)

// screen owns the terminal's modes, and knows what it shows.
type screen struct {
	in, out *os.File
	mouse   bool

	mu     sync.Mutex
	cooked *xterm.State // nil unless the screen is entered
	shown  plot.Canvas
	buffer []byte
}

func (s *screen) enter() (err error) {
	s.mu.Lock()
	defer s.mu.Unlock()
	if s.cooked, err = xterm.MakeRaw(s.in.Fd()); err != nil {
		return err
	}
	s.shown = plot.Canvas{}
	codes := enterScreen
	if s.mouse {
		codes += mouseOn
	}
	_, err = io.WriteString(s.out, codes)
	return err
}

// leave ignores errors: after a hang-up there is no terminal to restore.
func (s *screen) leave() {
	s.mu.Lock()
	defer s.mu.Unlock()
	if s.cooked != nil {
		_, _ = io.WriteString(s.out, leaveScreen)
		_ = xterm.Restore(s.in.Fd(), s.cooked)
		s.cooked = nil
	}
}

// show sends what differs from the last frame, and returns its size and the canvas that is now free.
func (s *screen) show(frame plot.Canvas, afresh bool) (bytes int, spare plot.Canvas) {
	s.mu.Lock()
	defer s.mu.Unlock()
	if s.cooked == nil {
		return 0, frame
	}
	if afresh {
		s.shown = plot.Canvas{}
	}
	s.buffer = frame.Diff(s.buffer[:0], s.shown)
	if len(s.buffer) > 0 {
		_, _ = s.out.Write(s.buffer) // a lost terminal ends the program through its input or SIGHUP
	}
	spare, s.shown = s.shown, frame
	return len(s.buffer), spare
}

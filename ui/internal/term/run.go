// Package term runs a model on a real terminal, and finds out what that terminal can draw.
//
// bubbletea reads the keys and runs the commands. Its renderer is left out, because it resends whole lines and wakes
// 60 times a second: here only changed cells are sent, and only when something has happened.
package term

import (
	"context"
	"errors"
	"io"
	"os"
	"os/signal"
	"syscall"

	tea "github.com/charmbracelet/bubbletea"
	"github.com/charmbracelet/x/ansi"
	xterm "github.com/charmbracelet/x/term"

	"unblend/ui/internal/plot"
	"unblend/ui/internal/term/hush"
)

func init() { hush.Restore() }

// Model is a bubbletea model. Update is given one key at a time, and View is called only when a frame is due.
type Model interface {
	tea.Model
	Look() *plot.Look
	LowBandwidth() bool
}

// Repaint is the command to draw the whole screen again.
func Repaint() tea.Msg { return repaintMsg{} }

// Clipboard is the message that copies a text, by OSC 52, so that it works over SSH.
type Clipboard string

// Awaited is a message that completes the answer to a key, and so is drawn at once.
type Awaited interface{ Awaited() }

type (
	repaintMsg struct{}
	dueMsg     struct{}
	sentMsg    struct{ bytes int }
)

// Run shows the model until it quits, the context ends or the terminal goes away. The terminal is restored on a panic too.
func Run(ctx context.Context, model Model, mouse bool) error {
	if !xterm.IsTerminal(os.Stdout.Fd()) {
		return errors.New("the app needs a terminal; `unblend fit` and `unblend inspect` work without one")
	}
	in := os.Stdin
	if !xterm.IsTerminal(in.Fd()) {
		var err error
		if in, err = os.Open("/dev/tty"); err != nil {
			return err
		}
		defer func() { _ = in.Close() }()
	}
	ctx, stop := signal.NotifyContext(ctx, syscall.SIGHUP, syscall.SIGTERM, syscall.SIGINT)
	defer stop()

	host := &host{model: model, screen: &screen{in: in, out: os.Stdout, mouse: mouse}}
	keys := &keyboard{File: in}
	program := tea.NewProgram(host, tea.WithInput(keys), tea.WithoutRenderer(), tea.WithoutSignalHandler())
	keys.send = program.Send
	if err := host.screen.enter(); err != nil {
		return err
	}
	defer host.screen.leave()
	if model.Look().Colored() && os.Getenv("TERM") != "linux" { // the console would print the question
		_, _ = io.WriteString(os.Stdout, ansi.RequestBackgroundColor)
	}
	go watchSize(ctx, program)
	// Not tea.WithContext: ended that way, bubbletea closes its reader while the reader is still in use.
	context.AfterFunc(ctx, program.Quit)

	if _, err := program.Run(); ctx.Err() == nil && !errors.Is(err, syscall.EIO) {
		return err
	}
	return nil
}

func watchSize(ctx context.Context, program *tea.Program) {
	resized := make(chan os.Signal, 1)
	signal.Notify(resized, syscall.SIGWINCH)
	defer signal.Stop(resized)
	for {
		width, height, err := xterm.GetSize(os.Stdout.Fd())
		if err != nil || width == 0 || height == 0 {
			width, height = 80, 24
		}
		program.Send(tea.WindowSizeMsg{Width: width, Height: height})
		select {
		case <-resized:
		case <-ctx.Done():
			return
		}
	}
}

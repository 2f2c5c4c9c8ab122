package term

import (
	"time"

	tea "github.com/charmbracelet/bubbletea"

	"unblend/ui/internal/plot"
)

// host decides when to draw. One frame at a time is on its way, so a slow link skips frames and never delays keys.
type host struct {
	model  Model
	screen *screen
	size   tea.WindowSizeMsg
	spare  plot.Canvas
	pacer  pacer

	changed bool // since the last frame
	urgent  bool // the user is waiting for it
	afresh  bool // the terminal may show anything
	sending bool
	waiting bool // for the pacer
}

func (h *host) Init() tea.Cmd { return h.guard(h.model.Init()) }

func (h *host) View() string { return "" }

func (h *host) Update(msg tea.Msg) (tea.Model, tea.Cmd) {
	defer h.leaveOnPanic()
	var cmds []tea.Cmd
	switch msg := msg.(type) {
	case sentMsg:
		h.sending, h.spare = false, msg.spare
		h.pacer.sent(time.Now(), msg.bytes, h.model.LowBandwidth())
	case dueMsg:
		h.waiting = false
	case repaintMsg:
		h.urgent, h.afresh = true, true
	case tea.KeyMsg:
		for _, key := range splitKeys(msg) {
			cmds = append(cmds, h.guard(h.model.Update(key)))
		}
		h.urgent = true
	case tea.WindowSizeMsg:
		h.size, h.urgent, h.afresh = msg, true, true
	case tea.MouseMsg, Background, Awaited:
		cmds, h.urgent = append(cmds, h.guard(h.model.Update(msg))), true
	default:
		cmds, h.changed = append(cmds, h.guard(h.model.Update(msg))), true
	}
	return h, tea.Batch(append(cmds, h.frame())...)
}

func (h *host) frame() tea.Cmd {
	if h.sending || h.size.Width == 0 || !h.changed && !h.urgent {
		return nil
	}
	if wait := h.pacer.wait(time.Now()); wait > 0 && !h.urgent {
		if h.waiting {
			return nil
		}
		h.waiting = true
		return tea.Tick(wait, func(time.Time) tea.Msg { return dueMsg{} })
	}
	frame, afresh := h.spare, h.afresh
	if frame.W != h.size.Width || frame.H != h.size.Height {
		frame = plot.New(h.size.Width, h.size.Height, nil)
	}
	frame.Look = h.model.Look()
	frame.Clear()
	h.model.Draw(frame)
	h.changed, h.urgent, h.afresh, h.sending = false, false, false, true
	return func() tea.Msg {
		bytes, spare := h.screen.show(frame, afresh)
		return sentMsg{bytes, spare}
	}
}

// guard makes a command, and those that it batches, leave the screen before bubbletea prints their panic.
func (h *host) guard(cmd tea.Cmd) tea.Cmd {
	if cmd == nil {
		return nil
	}
	return func() tea.Msg {
		defer h.leaveOnPanic()
		msg := cmd()
		if batch, ok := msg.(tea.BatchMsg); ok {
			for i := range batch {
				batch[i] = h.guard(batch[i])
			}
		}
		return msg
	}
}

func (h *host) leaveOnPanic() {
	if cause := recover(); cause != nil {
		h.screen.leave()
		panic(cause)
	}
}

package console

import (
	"fmt"
	"io"
	"strings"
	"sync"
	"time"

	"github.com/charmbracelet/x/ansi"
)

const (
	redrawEvery = 250 * time.Millisecond // also how long a job may take and show no bar at all
	logEvery    = 30 * time.Second
	barWidth    = 18
	eraseLine   = "\r\x1b[K"
)

// Progress reports how far a long job is and how long the rest will take: a bar on a terminal,
// and a line now and then in a log. It is safe for concurrent use.
type Progress struct {
	out     *Console
	label   string
	start   time.Time
	closed  chan struct{}
	closing sync.Once

	mu                sync.Mutex
	done, total, free int
	shown             string // the bar now on the screen
}

// NewProgress starts reporting to w. A total of 0 means that it is not known yet. Close ends it.
func NewProgress(w io.Writer, label string, total int) *Progress {
	p := &Progress{out: New(w), label: label, total: total, start: time.Now(), closed: make(chan struct{})}
	go p.run()
	return p
}

// Set says how many of the items are done.
func (p *Progress) Set(done, total int) {
	p.mu.Lock()
	defer p.mu.Unlock()
	p.done, p.total = done, total
}

// Step counts one more item. One that took no work, such as a stored result, stays out of the estimate.
func (p *Progress) Step(worked bool) {
	p.mu.Lock()
	defer p.mu.Unlock()
	p.done++
	if !worked {
		p.free++
	}
}

// Print writes text to w, which may be the same terminal, without mixing it with the bar.
func (p *Progress) Print(w io.Writer, text string) error {
	p.mu.Lock()
	defer p.mu.Unlock()
	bar := p.shown
	p.draw("")
	_, err := io.WriteString(w, text)
	p.draw(bar)
	return err
}

// Close removes the bar. It may be called more than once.
func (p *Progress) Close() {
	p.mu.Lock()
	defer p.mu.Unlock()
	p.closing.Do(func() { close(p.closed) })
	p.draw("")
}

func (p *Progress) run() {
	every := logEvery
	if p.out.Width > 0 {
		every = redrawEvery
	}
	ticker := time.NewTicker(every)
	defer ticker.Stop()
	for {
		select {
		case <-p.closed:
			return
		case now := <-ticker.C:
			p.report(now.Sub(p.start))
		}
	}
}

func (p *Progress) report(elapsed time.Duration) {
	p.mu.Lock()
	defer p.mu.Unlock()
	select {
	case <-p.closed:
		return
	default:
	}
	if p.out.Width == 0 {
		fmt.Fprintln(p.out, p.label, p.status(elapsed))
		return
	}
	// The line must not wrap, even when the terminal echoes ^C after it.
	p.draw(ansi.Truncate(p.label+" "+p.out.Spell(p.bar())+p.status(elapsed), p.out.Width-3, ""))
}

func (p *Progress) draw(line string) {
	if line != p.shown {
		fmt.Fprint(p.out, eraseLine+line)
		p.shown = line
	}
}

func (p *Progress) bar() string {
	if p.total == 0 {
		return ""
	}
	filled := min(barWidth, barWidth*p.done/p.total)
	return p.out.Good(strings.Repeat("━", filled)) + p.out.Dim(strings.Repeat("─", barWidth-filled)) + " "
}

func (p *Progress) status(elapsed time.Duration) string {
	if p.total == 0 {
		return fmt.Sprintf("%d, %s so far", p.done, Duration(elapsed))
	}
	text := fmt.Sprintf("%d of %d, %s so far", p.done, p.total, Duration(elapsed))
	if worked := p.done - p.free; worked > 0 && p.done < p.total {
		left := elapsed / time.Duration(worked) * time.Duration(p.total-p.done)
		text += ", about " + Duration(left) + " left"
	}
	return text
}

// Duration writes a time as people say it, to two units at most.
func Duration(d time.Duration) string {
	seconds := int(d.Round(time.Second).Seconds())
	switch {
	case seconds < 10:
		return fmt.Sprintf("%.1f s", d.Seconds())
	case seconds < 60:
		return fmt.Sprintf("%d s", seconds)
	case seconds < 3600:
		return fmt.Sprintf("%d min %02d s", seconds/60, seconds%60)
	default:
		return fmt.Sprintf("%d h %02d min", seconds/3600, seconds/60%60)
	}
}

// Plural counts things: "1 object", "2 objects".
func Plural(n int, noun string) string {
	if n == 1 {
		return "1 " + noun
	}
	return fmt.Sprintf("%d %ss", n, noun)
}

package term

import "time"

// pacer keeps frames that nobody asked for within a budget of bytes a second.
type pacer struct {
	next time.Time
}

// The budgets leave room below 30 and 5 kB/s for the packets' own overhead.
const (
	normalRate, normalGap = 24_000, 80 * time.Millisecond
	lowRate, lowGap       = 3_500, 500 * time.Millisecond
)

// sent records a frame. The larger it was, the longer the next must wait.
func (p *pacer) sent(now time.Time, bytes int, lowBandwidth bool) {
	rate, gap := normalRate, normalGap
	if lowBandwidth {
		rate, gap = lowRate, lowGap
	}
	if bytes > 0 {
		p.next = now.Add(max(gap, time.Duration(bytes)*time.Second/time.Duration(rate)))
	}
}

// wait is how long until the next frame is due.
func (p *pacer) wait(now time.Time) time.Duration { return max(p.next.Sub(now), 0) }

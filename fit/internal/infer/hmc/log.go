package hmc

import (
	"slices"
	"sync"
)

// drawLog is the part of a chain that other goroutines read. Draws are only
// appended, so a snapshot can share the arrays.
type drawLog struct {
	mu    sync.Mutex
	state Chain
	goal  int
}

// len is for the chain's owner, the only writer.
func (l *drawLog) len() int { return len(l.state.LogDensity) }

// reserve makes room ahead, so that the sampling loop allocates nothing.
func (l *drawLog) reserve(goal int) {
	l.mu.Lock()
	defer l.mu.Unlock()
	s, more := &l.state, goal-l.len()
	l.goal = goal
	for i := range s.Values {
		s.Values[i] = slices.Grow(s.Values[i], more)
	}
	s.LogDensity = slices.Grow(s.LogDensity, more)
	s.Divergent = slices.Grow(s.Divergent, more)
}

func (l *drawLog) warmed(done int, step float64, gradients int) {
	l.mu.Lock()
	defer l.mu.Unlock()
	l.state.Done, l.state.StepSize, l.state.Gradients = done, step, gradients
}

func (l *drawLog) endWarmup(step float64) {
	l.mu.Lock()
	defer l.mu.Unlock()
	l.state.Warming, l.state.StepSize = false, step
}

func (l *drawLog) add(values []float64, density float64, divergent bool, gradients int) {
	l.mu.Lock()
	defer l.mu.Unlock()
	s := &l.state
	for i, v := range values {
		s.Values[i] = append(s.Values[i], v)
	}
	s.LogDensity = append(s.LogDensity, density)
	s.Divergent = append(s.Divergent, divergent)
	s.Gradients = gradients
	if divergent {
		s.Divergences++
	}
}

func (l *drawLog) snapshot() Chain {
	l.mu.Lock()
	defer l.mu.Unlock()
	s := l.state
	if !s.Warming {
		s.Done, s.Total = l.len(), l.goal
	}
	s.Values = slices.Clone(s.Values)
	for i := range s.Values {
		s.Values[i] = slices.Clip(s.Values[i])
	}
	s.LogDensity, s.Divergent = slices.Clip(s.LogDensity), slices.Clip(s.Divergent)
	return s
}

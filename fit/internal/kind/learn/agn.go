package learn

import (
	"context"
	"errors"
	"math"

	"unblend/fit/internal/kind"
)

var draftWalk = kind.Walk{Memory: even(math.Log(200), 1), Slope: even(0.7, 0.5), Jitter: even(math.Log(0.2), 0.7)}

func (o Options) learnWalk(context.Context, *kind.Kind, []*object) ([]*object, error) {
	return nil, errors.New("this version cannot learn a kind that wanders")
}

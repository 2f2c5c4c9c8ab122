package template

import (
	"unblend/fit/internal/kind"
	"unblend/fit/internal/prep"
	"unblend/fit/internal/setting"
)

// library gives the built-in kinds and the user's.
func library(p *prep.Plan) ([]*kind.Kind, error) {
	return kind.Library(setting.Names(p.Settings.Get("kinds")))
}

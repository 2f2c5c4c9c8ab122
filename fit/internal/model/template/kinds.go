package template

import (
	"errors"
	"path/filepath"
	"slices"
	"strings"

	"unblend/fit/internal/kind"
	"unblend/fit/internal/prep"
	"unblend/fit/internal/setting"
)

var kindsField = setting.Field{Key: "kinds", Group: "Model", Label: "kind files", Check: absolutePaths,
	Help: "files from 'unblend learn', with commas, whose kinds join the built-in ones"}

// absolutePaths lets a workspace or a cluster's task find the files from any folder. It does not open them,
// so that a stored result stays readable when they are gone.
func absolutePaths(text string) (string, error) {
	paths := setting.Names(text)
	if len(paths) == 0 {
		return "", errors.New("must name a file that 'unblend learn' wrote")
	}
	for i, path := range paths {
		absolute, err := filepath.Abs(path)
		if err != nil || strings.Contains(absolute, ",") {
			return "", errors.New("needs files whose whole paths are known and have no comma")
		}
		paths[i] = absolute
	}
	slices.Sort(paths)
	return strings.Join(slices.Compact(paths), ","), nil
}

// library gives the built-in kinds and the user's.
func library(p *prep.Plan) ([]*kind.Kind, error) {
	return kind.Library(setting.Names(p.Settings.Get("kinds")))
}

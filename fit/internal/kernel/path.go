package kernel

import (
	"fmt"
	"os"
	"strings"
)

// path is one implementation of the inner loops.
type path struct {
	name  string
	lanes int

	// addImage stores an image's fields and adds its share to the terms.
	addImage func(*pass)
	// gram writes the lower triangle of the products of flux and terms, summed over points.
	gram func(*pass, *matrix)
	// adjoin stores the terms' adjoints: the matrix times each point's flux and terms.
	adjoin func(*pass, *matrix)
	// sumImage fills pass.sums.
	sumImage func(*pass)
}

// forceVariable names the environment variable that forces a path.
const forceVariable = "UNBLEND_KERNEL"

var chosen, errForced = choose(available(), os.Getenv(forceVariable))

// choose takes the paths from fastest to slowest.
func choose(paths []*path, forced string) (*path, error) {
	var names []string
	for _, p := range paths {
		if forced == "" || strings.EqualFold(forced, p.name) {
			return p, nil
		}
		names = append(names, p.name)
	}
	return paths[0], fmt.Errorf("%s is %q, but this processor offers only: %s", forceVariable, forced, strings.Join(names, ", "))
}

// Path names the implementation in use: "go", "avx2" or "avx512".
func Path() string { return chosen.name }

// Check reports a forced path that is unknown or that this processor lacks. The fastest one runs instead.
func Check() error { return errForced }

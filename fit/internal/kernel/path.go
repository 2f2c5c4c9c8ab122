package kernel

// path is one implementation of the inner loops.
type path struct {
	name  string
	lanes int

	// addImage stores an image's fields and adds its share to the terms.
	addImage func(*pass)
	// gram writes the lower triangle of the products of flux and terms, summed over points.
	gram func(*pass, *[square * square]float64)
	// adjoin stores the terms' adjoints: the matrix times each point's flux and terms.
	adjoin func(*pass, *[square * square]float64)
	// sumImage fills pass.sums.
	sumImage func(*pass)

	exp, log func(out, x []float64)
}

var chosen = portable

// Path names the implementation in use: "go", "avx2" or "avx512".
func Path() string { return chosen.name }

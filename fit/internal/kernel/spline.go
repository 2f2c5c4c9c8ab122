package kernel

// Piece is one cell of sixteen quadratic splines: the coefficients of 1, x and x².
type Piece [3]Row

// Spot is a place on such splines, with a factor on their values there.
type Spot struct {
	Cell       int // must lie within the table
	At, Factor float64

	Value, Slope float64 // set by DotSplines
}

// AddSplines adds to each row the splines at its spot, times the spot's factor and each column's scale.
func AddSplines(rows []Row, spots []Spot, table []Piece, scales *Row) {
	if len(rows) > 0 {
		chosen.addSplines(rows, spots[:len(rows)], table, scales)
	}
}

func addSplinesGo(rows []Row, spots []Spot, table []Piece, scales *Row) {
	for i := range rows {
		if s, row := &spots[i], &rows[i]; s.Factor != 0 {
			p := &table[s.Cell]
			for k, scale := range scales {
				row[k] += s.Factor * scale * (p[0][k] + s.At*(p[1][k]+s.At*p[2][k]))
			}
		}
	}
}

// DotSplines multiplies each row by what AddSplines would add to it, and by the slope of that in At. It leaves the two
// products in the spot, and adds the terms of the first to sums, by column.
func DotSplines(rows []Row, spots []Spot, table []Piece, scales, sums *Row) {
	if len(rows) > 0 {
		chosen.dotSplines(rows, spots[:len(rows)], table, scales, sums)
	}
}

func dotSplinesGo(rows []Row, spots []Spot, table []Piece, scales, sums *Row) {
	for i := range rows {
		s, row := &spots[i], &rows[i]
		p, value, slope := &table[s.Cell], 0.0, 0.0
		for k, scale := range scales {
			weight, bend := s.Factor*scale*row[k], s.At*p[2][k]
			term := weight * (p[0][k] + s.At*(p[1][k]+bend))
			value, slope, sums[k] = value+term, slope+weight*(p[1][k]+2*bend), sums[k]+term
		}
		s.Value, s.Slope = value, slope
	}
}

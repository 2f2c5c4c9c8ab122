package figure

// edge is the side of a grid square that runs right, or up, from node (i, j).
type edge struct {
	i, j int
	up   bool
}

// contours traces where a grid of values, [y][x], crosses a positive level, by marching squares. Positions are in cells.
// The grid counts as zero all round, so every loop closes. Higher ground is always on the left, so holes wind backwards.
func contours(cells [][]float64, level float64) (loops [][][2]float64) {
	if len(cells) == 0 || level <= 0 {
		return nil
	}
	value := func(i, j int) float64 {
		if j < 0 || j >= len(cells) || i < 0 || i >= len(cells[j]) {
			return 0
		}
		return cells[j][i]
	}
	starts, next := crossings(len(cells[0]), len(cells), func(i, j int) bool { return value(i, j) >= level })
	for _, e := range starts {
		var loop [][2]float64
		for after, unseen := next[e]; unseen; after, unseen = next[e] {
			point, from := [2]float64{float64(e.i), float64(e.j)}, value(e.i, e.j)
			if e.up {
				point[1] += (level - from) / (value(e.i, e.j+1) - from)
			} else {
				point[0] += (level - from) / (value(e.i+1, e.j) - from)
			}
			loop = append(loop, point)
			delete(next, e)
			e = after
		}
		if loop != nil {
			loops = append(loops, loop)
		}
	}
	return loops
}

// crossings walks anticlockwise round each square, and links each side that leaves the high ground to the next that re-enters it.
func crossings(nx, ny int, high func(i, j int) bool) (starts []edge, next map[edge]edge) {
	next = map[edge]edge{}
	for j := -1; j < ny; j++ {
		for i := -1; i < nx; i++ {
			corners := [4]bool{high(i, j), high(i+1, j), high(i+1, j+1), high(i, j+1)}
			sides := [4]edge{{i, j, false}, {i + 1, j, true}, {i, j + 1, false}, {i, j, true}}
			for side := range sides {
				if !corners[side] || corners[(side+1)%4] {
					continue
				}
				entry := side + 1
				for !corners[(entry+1)%4] {
					entry++
				}
				starts, next[sides[side]] = append(starts, sides[side]), sides[entry%4]
			}
		}
	}
	return starts, next
}

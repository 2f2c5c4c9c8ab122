package plot

import "math"

// indexedColor picks the nearest of the 256 colours. Their cube has no dark or pale shades, so a tint becomes a grey:
// keeping its hue, as ansi.Convert256 does, turns a faint wash into a block of navy or olive.
func indexedColor(r, g, b int) int {
	const firstInCube, firstGrey = 16, 232
	levels := [6]int{0, 95, 135, 175, 215, 255}
	grey := min(max((r+g+b)/3-3, 0)/10, 23)
	var index, fromCube, fromGrey int
	for _, value := range [3]int{r, g, b} {
		level := 0
		for level < 5 && 2*value > levels[level]+levels[level+1] {
			level++
		}
		cubeGap, greyGap := value-levels[level], value-(8+10*grey)
		index, fromCube, fromGrey = 6*index+level, fromCube+cubeGap*cubeGap, fromGrey+greyGap*greyGap
	}
	if fromGrey < fromCube {
		return firstGrey + grey
	}
	return firstInCube + index
}

// basicColor picks one of the 16 colours by hue, because the nearest to most soft colours is white.
// A grey gets none: in some palettes bright black is the background.
func basicColor(r, g, b float64) (code int, ok bool) {
	if max(r, g, b)-min(r, g, b) < 50 {
		return 0, false
	}
	hue := math.Atan2(math.Sqrt(3)*(g-b), 2*r-g-b) * 180 / math.Pi
	for _, sector := range []struct {
		below float64
		code  int
	}{{-160, 6}, {-100, 4}, {-25, 5}, {28, 1}, {75, 3}, {170, 2}} {
		if hue < sector.below {
			return sector.code, true
		}
	}
	return 6, true
}

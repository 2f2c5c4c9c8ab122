// Package unit reads the units of fluxes and times, as FITS, VOTable, CDS and people write them.
package unit

import (
	"math"
	"regexp"
	"strconv"
	"strings"
	"sync"
)

// measure is a multiple of erg, s, cm and Hz, each to a power.
type measure struct {
	size   float64
	powers [4]int
}

var (
	density = [4]int{1, -1, -2, -1}
	symbols = map[string]measure{
		"erg": {1, [4]int{1}}, "ergs": {1, [4]int{1}}, "j": {1e7, [4]int{1}}, "w": {1e7, [4]int{1, -1}}, "mw": {1e4, [4]int{1, -1}},
		"s": {1, [4]int{0, 1}}, "sec": {1, [4]int{0, 1}}, "cm": {1, [4]int{0, 0, 1}}, "m": {100, [4]int{0, 0, 1}}, "hz": {1, [4]int{0, 0, 0, 1}},
		"jy": {1e-23, density}, "jansky": {1e-23, density}, "mjy": {1e-26, density}, "millijansky": {1e-26, density},
		"ujy": {1e-29, density}, "microjy": {1e-29, density}, "microjansky": {1e-29, density}, "njy": {1e-32, density}, "nanojansky": {1e-32, density},
		"maggy": {maggy, density}, "mgy": {maggy, density}, "nanomaggy": {maggy / 1e9, density}, "nanomaggies": {maggy / 1e9, density}, "nmgy": {maggy / 1e9, density},
	}
	maggy = math.Pow(10, -0.4*48.6)

	spelling = strings.NewReplacer("**", "", "^", "", "{", "", "}", "", "−", "-", "µ", "u", "μ", "u", "²", "2", "⁻", "-", "¹", "1")
	// A power of ten, any other factor, a symbol with its power, or a mark.
	token = sync.OnceValue(func() *regexp.Regexp {
		return regexp.MustCompile(`10\(?([-+]\d+)\)?|(\d+(?:\.\d+)?(?:e[-+]?\d+)?)|([a-z]+)(?:\(([-+]?\d)\)|([-+]?\d))?|[^ .*]`)
	})
)

// ZeroPoint returns the AB magnitude of one unit of flux density, whatever the order of its parts.
func ZeroPoint(text string) (float64, bool) {
	if text == "" {
		return 0, false
	}
	total, group, next := measure{size: 1}, 1, 1
	for _, m := range token().FindAllStringSubmatch(strings.ToLower(spelling.Replace(text)), -1) {
		part, power := measure{}, 1
		switch {
		case m[0] == "/":
			next = -1
			continue
		case m[0] == "(":
			group, next = next, 1
			continue
		case m[0] == ")":
			group = 1
			continue
		case m[1] != "":
			part.size, _ = strconv.ParseFloat("1e"+m[1], 64) // out of range is refused below
		case m[2] != "":
			part.size, _ = strconv.ParseFloat(m[2], 64)
		default:
			if part = symbols[m[3]]; m[4]+m[5] != "" {
				power, _ = strconv.Atoi(m[4] + m[5])
			}
		}
		power, next = power*group*next, 1
		total.size *= math.Pow(part.size, float64(power))
		for i, p := range part.powers {
			total.powers[i] += p * power
		}
	}
	zeroPoint := math.Round((-2.5*math.Log10(total.size)-48.6)*1e9) / 1e9
	return zeroPoint, total.powers == density && math.Abs(zeroPoint) < 100
}

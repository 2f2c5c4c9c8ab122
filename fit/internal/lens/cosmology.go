// Package lens says how far away a redshift is, and what galaxy lenses are like.
//
// The universe is flat, with H₀ = 70 km/s/Mpc and Ω_m = 0.3. Distances are in Mpc.
package lens

import (
	"math"
	"sort"
	"sync"

	"unblend/fit/internal/kernel"
)

const (
	hubbleDistance = 299792.458 / 70
	matter         = 0.3

	tableStep = 1.0 / 64 // in redshift
	tableEnd  = 12       // beyond which the distance grows as if matter were all
)

// expansion is H(z)/H₀.
func expansion(z float64) float64 { return math.Sqrt(matter*(1+z)*(1+z)*(1+z) + 1 - matter) }

// pace is the slope of Comoving.
func pace(z float64) float64 { return hubbleDistance / expansion(z) }

type node struct{ distance, rise float64 } // rise is the slope per step

var nodes = sync.OnceValue(func() []node {
	table := make([]node, tableEnd/tableStep+1)
	for i := range table {
		z := float64(i) * tableStep
		table[i].rise = tableStep * pace(z)
		if i > 0 {
			table[i].distance = table[i-1].distance + (table[i-1].rise+4*tableStep*pace(z-tableStep/2)+table[i].rise)/6
		}
	}
	return table
})

// Comoving is the comoving distance, which is 0 unless z is positive.
func Comoving(z float64) float64 {
	table := nodes()
	switch {
	case !(z > 0):
		return 0
	case z >= tableEnd:
		return table[len(table)-1].distance + 2*hubbleDistance/math.Sqrt(matter)*(1/math.Sqrt(1+tableEnd)-1/math.Sqrt(1+z))
	}
	i := int(z / tableStep)
	a, b, f := table[i], table[i+1], z/tableStep-float64(i)
	gain := b.distance - a.distance
	return a.distance + f*(a.rise+f*(3*gain-2*a.rise-b.rise+f*(a.rise+b.rise-2*gain)))
}

// redshiftAt undoes Comoving.
func redshiftAt(distance float64) float64 {
	table := nodes()
	z := tableStep * float64(max(0, sort.Search(len(table), func(i int) bool { return table[i].distance > distance })-1))
	for range 3 {
		z += (distance - Comoving(z)) / pace(z)
	}
	return z
}

// Modulus is the distance modulus. A source of absolute AB magnitude M at the rest-frame wavelength λ has the
// magnitude M + Modulus(z) − 2.5 log₁₀(1+z) at λ(1+z).
func Modulus(z float64) float64 { return 25 + 5/math.Ln10*kernel.Log1((1+z)*Comoving(z)) }

// LnVolume is the log of the comoving volume per unit redshift, over the whole sky.
func LnVolume(z float64) float64 {
	distance := Comoving(z)
	return kernel.Log1(4 * math.Pi * distance * distance * pace(z))
}

// Package sed holds the Hsiao spectral template of a Type Ia supernova, and the filters to view it through.
// NOTICE gives the template's credit and licence.
package sed

import (
	_ "embed" // for the table
	"encoding/binary"
	"math"
)

//go:generate /usr/bin/python3 generate.py

//go:embed hsiao.bin
var table []byte

// The table's grid: rest-frame wavelengths in Å, and phases in days from maximum light in B.
const (
	firstWavelength = 1000.0
	lastWavelength  = 25000.0
	wavelengthStep  = 50.0

	// FirstPhase is the explosion, before which the flux is zero.
	FirstPhase = -20.0
	lastPhase  = 85.0
	phaseStep  = 5.0
	phases     = 22
)

// bandFlux returns the photon-weighted mean of f_ν between two rest wavelengths, at each tabulated phase.
// The part of a band that lies beyond the table is dark.
func bandFlux(low, high float64) (flux [phases]float64) {
	from, to := max(low, firstWavelength), min(high, lastWavelength)
	if !(from < to) {
		return flux
	}
	width := math.Log(high / low)
	for row := int((from-firstWavelength)/wavelengthStep + 0.5); ; row++ {
		centre := firstWavelength + wavelengthStep*float64(row)
		a, b := max(from, centre-wavelengthStep/2), min(to, centre+wavelengthStep/2)
		if a >= to {
			return flux
		}
		weight := 2 * (b - a) / (b + a) / width
		for k := range flux {
			bits := binary.LittleEndian.Uint32(table[4*(row*phases+k):])
			flux[k] += weight * float64(math.Float32frombits(bits))
		}
	}
}

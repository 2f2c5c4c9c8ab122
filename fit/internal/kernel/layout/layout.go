// Package layout holds the constants that the kernel and the generator of its assembly must agree on.
package layout

// The shortest and longest Chebyshev series.
const (
	MinTerms = 2
	MaxTerms = 12
)

// The fields of a point's record. After the terms come their adjoints, then each image's fields.
const (
	Time = iota
	Weight
	Flux // weighted; the first row of the Gram matrix
	Terms
)

// The fields that the forward pass leaves for the backward pass, for each image.
const (
	U = iota
	X
	Envelope // weighted, without the ratio
	ImageFields
)

// Sizes of tiles.
const (
	Square      = 16 // side of the scratch matrix: flux and terms, rounded up to whole tiles
	TileRows    = 4  // rows of a matrix product computed together
	AdjointRows = 3  // adjoints computed together
	Panel       = 8  // results of a triangular product computed together
)

// EnvelopeCut is the u² past which the envelope counts as zero. It is under 1e-65
// there, and its square would soon be subnormal, which many processors handle slowly.
const EnvelopeCut = 300

// Constants of the exponential.
const (
	ExpLimit  = 708             // within it, the result is a normal number
	RoundBias = 0x1.8p52        // adding it rounds to an integer, which is left in the low bits
	Ln2High   = 0x1.62e42fefp-1 // short enough that its multiples are exact
)

// An explosion shines between these ages, in days.
const (
	Youngest = 1e-6
	Oldest   = 1e6
)

package report

// Lensing weighs lensed against unlensed, over all kinds, from everything known.
type Lensing struct {
	LnB         float64 `json:"ln_b"`
	Shape       float64 `json:"shape"`       // the part of LnB that comes from copies in the curve
	Brightness  float64 `json:"brightness"`  // the part that comes from brightness and colour for the redshift
	Probability float64 `json:"probability"` // with the prior odds of the setting lensing.odds
	Candidate   bool    `json:"candidate"`   // worth following up, whether or not a delay can be measured

	// These hold if the object is lensed. Magnification is of all images together, and nil without a zero point.
	Magnification  *Interval `json:"magnification,omitempty"`
	SourceRedshift *Interval `json:"source_redshift,omitempty"`

	// AbsoluteMag is the peak's, in rest-frame g, if unlensed at the catalog's redshift. It is nil where either is unknown.
	AbsoluteMag *float64 `json:"absolute_mag,omitempty"`

	// Reason says what is odd, by how much, and the best unlensed explanation.
	Reason string `json:"reason"`
}

// Interval holds the quantiles of a posterior that no chain sampled.
type Interval struct {
	Q025 float64 `json:"q025"`
	Q16  float64 `json:"q16"`
	Q50  float64 `json:"q50"`
	Q84  float64 `json:"q84"`
	Q975 float64 `json:"q975"`
}

package template

import "math"

// thin averages neighbouring faint points, which cost as much as bright ones and say little about the shape.
func thin(b Band) Band {
	const span, faint = 6.0, 3.0 // days, and signal-to-noise
	out := Band{Passband: b.Passband}
	for i := 0; i < len(b.Time); {
		n := 1
		for i+n < len(b.Time) && b.Time[i+n]-b.Time[i] < span && max(b.Flux[i]/b.Err[i], b.Flux[i+n]/b.Err[i+n]) < faint &&
			math.Abs(b.Flux[i+n]-b.Flux[i]) < outlierCut*math.Hypot(b.Err[i], b.Err[i+n]) {
			n++
		}
		var time, flux, total float64
		for k := i; k < i+n; k++ {
			weight := square(b.Err[i] / b.Err[k])
			time, flux, total = time+weight*b.Time[k], flux+weight*b.Flux[k], total+weight
		}
		out.Time, out.Flux, out.Err = append(out.Time, time/total), append(out.Flux, flux/total), append(out.Err, b.Err[i]/math.Sqrt(total))
		i += n
	}
	return out
}

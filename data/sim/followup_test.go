package sim

import (
	"math"
	"path/filepath"
	"slices"
	"testing"

	"unblend/data"
)

func followed(t *testing.T, epochs int) *Simulator {
	t.Helper()
	r := Default()
	r.Inject([]float64{12}, []float64{0.5})
	r.Cadence, r.FollowUp, r.Peak = "lsst", epochs, Fixed(19)
	s, err := New(r, 1)
	if err != nil {
		t.Fatal(err)
	}
	return s
}

func TestMoreEpochsOnlyAddPoints(t *testing.T) {
	three, _ := followed(t, 3).Object("x")
	for _, epochs := range []int{0, 1} {
		fewer, _ := followed(t, epochs).Object("x")
		if want := three.Points() - (3-epochs)*2*followUpFilters; fewer.Points() != want {
			t.Errorf("%d points with %d epochs, want %d", fewer.Points(), epochs, want)
		}
		for _, band := range fewer.Bands {
			i := slices.IndexFunc(three.Bands, func(b data.Band) bool { return b.Name == band.Name })
			if !slices.Equal(band.Points, three.Bands[i].Points[:len(band.Points)]) {
				t.Errorf("%s differs with %d epochs", band.Name, epochs)
			}
		}
	}
}

func TestTheLaterImageRepeatsTheFirst(t *testing.T) {
	s := followed(t, 3)
	s.recipe.Redshift = Fixed(0.5) // which puts the epochs one delay apart
	curve, _ := s.Object("x")
	i := slices.IndexFunc(curve.Bands, func(b data.Band) bool { return b.Name == "lsstr A" })
	if a, b := curve.Bands[i].Points[0], curve.Bands[i+1].Points[1]; math.Abs(b.Flux/a.Flux-0.5) > 0.04 {
		t.Errorf("A has %+v, and B one delay later %+v", a, b)
	}
}

func TestResolvedEpochsReadBack(t *testing.T) {
	s, dir := followed(t, 3), t.TempDir()
	if err := s.Write(t.Context(), Output{Dir: dir, Count: 1}); err != nil {
		t.Fatal(err)
	}
	want, _ := s.Object("sim000001")
	read := 0
	for entry, err := range data.Scan(t.Context(), []string{filepath.Join(dir, CurvesFolder)}, data.Options{Resolved: true}) {
		if err != nil {
			t.Fatal(err)
		}
		got, err := entry.Load()
		if read++; err != nil || !slices.EqualFunc(got.Bands, want.Bands, func(a, b data.Band) bool {
			return a.Filter == b.Filter && a.Instrument == b.Instrument && slices.Equal(a.Images, b.Images) && len(a.Points) == len(b.Points)
		}) {
			t.Errorf("%v\n got %+v\nwant %+v", err, got, want)
		}
	}
	if read != 1 {
		t.Errorf("read %d objects", read)
	}
}

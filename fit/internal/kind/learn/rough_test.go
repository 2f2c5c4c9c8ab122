package learn

import (
	"math"
	"os"
	"testing"
	"unblend/fit/internal/kind"
)

func TestRough(t *testing.T) {
	ks := []*kind.Kind{{Name: "AGN", Title: "active galactic nucleus", Types: []string{"QSO", "quasar", "blazar", "Seyfert"}, Share: 0.01, Evolution: 2, Luminosity: kind.Luminosity{Spread: even(-20.5, 1.5)}, Walk: &kind.Walk{Memory: even(math.Log(200), 1), Slope: even(0.7, 0.5), Jitter: even(math.Log(0.2), 0.7)}}}
	for _, o := range outlines {
		ks = append(ks, o.draft())
	}
	for _, k := range ks {
		f, _ := os.Create("../builtin/" + k.Name + ".json")
		if err := kind.Write(f, k); err != nil {
			t.Fatal(err)
		}
		f.Close()
		if e := k.Explosion; e != nil {
			best, at := 0.0, 0.0
			for a := 1.0; a < 100; a++ {
				if f := e.Flux(kind.Member{}, a, kind.G); f > best {
					best, at = f, a
				}
			}
			t.Log(k.Name, e.Peak, at, best, e.Flux(kind.Member{}, 2*e.Peak, kind.G), e.Flux(kind.Member{}, 100, kind.G), e.Flux(kind.Member{}, e.Peak, 3000), e.Flux(kind.Member{}, e.Peak, 6400))
		}
	}
}

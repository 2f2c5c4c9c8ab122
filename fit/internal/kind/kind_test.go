package kind

import (
	"bytes"
	"encoding/gob"
	"testing"
)

func BenchmarkBuiltin(b *testing.B) {
	for b.Loop() {
		var kinds []*Kind
		if err := gob.NewDecoder(bytes.NewReader(packed)).Decode(&kinds); err != nil {
			b.Fatal(err)
		}
	}
}

// Pack makes builtin.gob from the files of builtin/.
package main

import (
	"bytes"
	"cmp"
	"encoding/gob"
	"log"
	"os"
	"path/filepath"
	"slices"

	"unblend/fit/internal/kind"
)

func main() {
	paths, _ := filepath.Glob("builtin/*.json")
	var kinds []*kind.Kind
	for _, path := range paths {
		k, err := kind.Read(path)
		if err != nil {
			log.Fatal(err)
		}
		k.Objects = nil
		kinds = append(kinds, k)
	}
	slices.SortStableFunc(kinds, func(a, b *kind.Kind) int { return cmp.Compare(b.Share, a.Share) })
	var packed bytes.Buffer
	if err := gob.NewEncoder(&packed).Encode(kinds); err != nil {
		log.Fatal(err)
	}
	if err := os.WriteFile("builtin.gob", packed.Bytes(), 0o644); err != nil {
		log.Fatal(err)
	}
}

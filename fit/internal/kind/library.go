package kind

import (
	"bytes"
	_ "embed" // for the built-in kinds
	"encoding/gob"
	"os"
	"slices"
	"strconv"
	"strings"
	"sync"
	"time"
)

//go:generate go run ./pack

// packed holds the files of builtin/, which as JSON would take longer to read than an object takes to screen.
//
//go:embed builtin.gob
var packed []byte

var builtin = sync.OnceValue(func() (kinds []*Kind) {
	if err := gob.NewDecoder(bytes.NewReader(packed)).Decode(&kinds); err != nil {
		panic("kind: builtin.gob is damaged: " + err.Error())
	}
	return kinds
})

// Builtin lists the kinds that come with the program, the commonest first. They lack their lists of Objects.
func Builtin() []*Kind { return slices.Clone(builtin()) }

// Library adds the user's files to the built-in kinds, in place of any of the same name. It skips empty paths.
func Library(paths []string) ([]*Kind, error) {
	var own []*Kind
	for _, path := range paths {
		if path = strings.TrimSpace(path); path == "" {
			continue
		}
		k, err := readOnce(path)
		if err != nil {
			return nil, err
		}
		if !slices.Contains(own, k) {
			own = append(own, k)
		}
	}
	return append(slices.DeleteFunc(Builtin(), func(k *Kind) bool { return len(Named(own, k.Name)) > 0 }), own...), nil
}

// Hash changes when any of the files does, or can no longer be read. It is empty for none.
func Hash(paths []string) (hash string) {
	for _, path := range paths {
		k, err := readOnce(path)
		if err != nil {
			return "unreadable"
		}
		hash += strconv.FormatUint(k.hash, 36)
	}
	return hash
}

// edition tells one state of a file from the next.
type edition struct {
	path    string
	size    int64
	changed time.Time
}

var editions sync.Map

func readOnce(path string) (*Kind, error) {
	info, err := os.Stat(path)
	if err != nil {
		return nil, err
	}
	read, _ := editions.LoadOrStore(edition{path, info.Size(), info.ModTime()}, sync.OnceValues(func() (*Kind, error) { return Read(path) }))
	return read.(func() (*Kind, error))()
}

// Named picks the kinds of one name, in any case.
func Named(kinds []*Kind, name string) []*Kind {
	return slices.DeleteFunc(slices.Clone(kinds), func(k *Kind) bool { return !strings.EqualFold(k.Name, name) })
}

// OfType picks the kinds that a catalog's type belongs to, or none. A subtype that no kind lists, such as
// "TDE-H+He", counts as the type before its dash.
func OfType(kinds []*Kind, catalogType string) []*Kind {
	for {
		found := slices.DeleteFunc(slices.Clone(kinds), func(k *Kind) bool {
			return !SameType(k.Name, catalogType) && !slices.ContainsFunc(k.Types, func(t string) bool { return SameType(t, catalogType) })
		})
		cut := strings.LastIndexAny(catalogType, "-_ ")
		if len(found) > 0 || cut < 0 {
			return found
		}
		catalogType = catalogType[:cut]
	}
}

// SameType ignores case, punctuation and the words that catalogs put around a type: "SN Ia-91T-like" is "Ia 91t".
func SameType(a, b string) bool { return plainType(a) != "" && plainType(a) == plainType(b) }

func plainType(name string) string {
	name = strings.Map(func(r rune) rune {
		if strings.ContainsRune(" \t-_/?*", r) {
			return -1
		}
		return r
	}, strings.ToLower(name))
	for _, word := range []string{"sn", "type"} {
		name = strings.TrimPrefix(name, word)
	}
	return strings.TrimSuffix(strings.TrimSuffix(name, "supernova"), "like")
}

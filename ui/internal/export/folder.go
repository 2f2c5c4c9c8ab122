package export

import (
	"io"
	"os"
	"path/filepath"
	"strings"
	"sync"

	"unblend/data"
	"unblend/fit"
	"unblend/ui/internal/disk"
	"unblend/ui/internal/figure"
	"unblend/ui/internal/store"
)

// DefaultDir is where exports go unless the user names a place.
const DefaultDir = "unblend-export"

// DrawsFormat stands beside the figure formats for an object's draws as CSV.
const DrawsFormat = "draws"

// Folder is a folder of exports. It is safe for concurrent use.
type Folder struct {
	dir   string
	mu    sync.Mutex
	names map[string]string // by their lower-case form
}

// OpenFolder makes the folder if need be.
func OpenFolder(dir string) (*Folder, error) {
	if err := disk.MakeDir(dir); err != nil {
		return nil, disk.Failure(dir, err)
	}
	entries, err := os.ReadDir(dir)
	if err != nil {
		return nil, err
	}
	f := &Folder{dir: dir, names: map[string]string{}}
	for _, entry := range entries {
		f.names[strings.ToLower(entry.Name())] = entry.Name()
	}
	return f, nil
}

// TablePath is where the table of one format goes in a folder.
func TablePath(dir, format string) string { return filepath.Join(dir, "results."+format) }

// Object writes one object's figures as ID.MODEL.FORMAT, and its draws, if it has any, as ID.MODEL.draws.csv.
func (f *Folder) Object(curve *data.Lightcurve, r *fit.Result, formats ...string) (files []string, err error) {
	for _, format := range formats {
		suffix := "." + string(store.KindOf(r)) + "." + format
		if format == DrawsFormat {
			if r.Draws == nil {
				continue
			}
			suffix += ".csv"
		}
		path := filepath.Join(f.dir, f.name(r.ID, suffix))
		if err := File(path, func(w io.Writer) error { return WriteObject(w, format, curve, r) }); err != nil {
			return files, err
		}
		files = append(files, path)
	}
	return files, nil
}

// WriteObject writes one object's figure or draws.
func WriteObject(w io.Writer, format string, curve *data.Lightcurve, r *fit.Result) error {
	if format == DrawsFormat {
		return Draws(w, r.Draws)
	}
	return figure.Object(w, format, curve, r)
}

// name is the id itself where that is a safe name, and no other in the folder differs from it only in case.
func (f *Folder) name(id, suffix string) string {
	f.mu.Lock()
	defer f.mu.Unlock()
	name := id + suffix
	if taken, ok := f.names[strings.ToLower(name)]; disk.Slug(id) != id || ok && taken != name {
		name = disk.Slug(id) + "-" + disk.Digest(id) + suffix
	}
	f.names[strings.ToLower(name)] = name
	return name
}

// Object writes one object's figures and draws into dir. Draws are left out when the result has none.
func Object(dir string, curve *data.Lightcurve, r *fit.Result, formats ...string) (files []string, err error) {
	folder, err := OpenFolder(dir)
	if err != nil {
		return nil, err
	}
	return folder.Object(curve, r, formats...)
}

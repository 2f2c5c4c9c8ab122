// Package store is the workspace: the settings, decisions, notes and results of a catalog's objects.
//
// Nothing stored is ever rewritten. Edits and result summaries are lines in journals, results are files with names of
// their own, and an object's state is worked out from those. docs/workspace.md describes the format.
package store

import (
	"errors"
	"fmt"
	"io"
	"maps"
	"os"
	"path/filepath"
	"slices"
	"sync"

	"unblend/fit"
	"unblend/ui/internal/disk"
	"unblend/ui/internal/store/internal/journal"
)

var (
	workspaceHeader = journal.Header{Format: "unblend workspace", Version: 1}
	editsHeader     = journal.Header{Format: "unblend edits", Version: 1}
	indexHeader     = journal.Header{Format: "unblend index", Version: 1}
	resultHeader    = journal.Header{Format: "unblend result", Version: 1}
	drawsHeader     = journal.Header{Format: "unblend draws", Version: 1}
)

// Options choose a workspace and its shared settings.
type Options struct {
	Dir          string // the workspace, when not the one beside the catalog
	NoSave       bool   // read the workspace, and keep changes in memory
	SettingsFile string // read after the workspace's own settings.toml
	Preset       string
}

// Store is an open workspace. It is safe for concurrent use.
type Store struct {
	location
	catalog, folder string // what was opened, and the folder that holds it
	visits          visits
	saving          bool
	who             string
	shared          fit.Settings
	presets         []Preset
	focus           map[string]bool // the ids whose results matter; nil for all

	edits, index *journal.Log // nil when there is no folder
	indexRead    sync.Once
	editing      sync.Mutex // one edit at a time; guards undoable
	undoable     []edit
	polling      sync.Mutex

	mu       sync.RWMutex // never held while waiting for the disk
	objects  map[string]*state
	changed  map[string]bool // by others, since the last Refresh
	problems map[string][]error
	interned map[string]fit.Settings
	unsaved  []*Summary // those that hold draws in memory, oldest first
}

// Memory returns a store that keeps everything in memory.
func Memory() *Store {
	return &Store{
		who: userName(), objects: map[string]*state{}, changed: map[string]bool{},
		problems: map[string][]error{}, interned: map[string]fit.Settings{},
	}
}

// Open opens the workspace of the catalog at paths, and creates nothing until the first save.
// It reads settings and decisions; results are read when first needed, or by Refresh.
func Open(paths []string, opts Options) (*Store, error) {
	s := Memory()
	var err error
	if s.location, err = locate(paths, opts.Dir); err != nil {
		return nil, err
	}
	s.catalog, s.folder = catalogName(paths), commonFolder(paths)
	for _, root := range s.roots {
		if err := s.checkMarker(root); err != nil {
			return nil, err
		}
	}
	if err := s.loadShared(opts); err != nil {
		return nil, err
	}
	if len(s.roots) > 0 {
		s.saving = !opts.NoSave
		s.edits = journal.New(editsHeader, s.who, s.inRoots(editsFolder)...)
		s.index = journal.New(indexHeader, s.who, s.inRoots(indexFolder)...)
		s.visits.log = journal.New(visitsHeader, s.who, s.inRoots(visitsFolder)...)
		s.report(editsFolder, s.edits.Read(s.takeEdit)...)
		clear(s.changed)
	}
	return s, nil
}

func (s *Store) inRoots(name string) []string {
	paths := make([]string, len(s.roots))
	for i, root := range s.roots {
		paths[i] = filepath.Join(root, name)
	}
	return paths
}

// checkMarker refuses a workspace whose whole layout is newer than ours. A damaged marker costs nothing but a report.
func (s *Store) checkMarker(root string) error {
	path := filepath.Join(root, markerFile)
	text, err := os.ReadFile(path)
	if err == nil {
		err = workspaceHeader.Check(text)
	}
	switch {
	case errors.Is(err, journal.ErrNewer):
		return fmt.Errorf("%s: %w; upgrade, or choose another folder with --workspace", path, err)
	case err != nil && !absent(err):
		s.report(path, kept(path, err))
	}
	return nil
}

// mark makes the folder a workspace, before the first thing is saved in it.
func (s *Store) mark() error {
	if !IsWorkspace(s.Dir()) {
		if err := create(filepath.Join(s.Dir(), markerFile), workspaceHeader.Write); err != nil {
			return err
		}
	}
	_ = s.KeepReading() // that must not stand in the way of saving work, and the next save tries again
	return nil
}

// Dir is the folder that changes are saved in, or "" when they are not saved.
func (s *Store) Dir() string {
	if !s.saving {
		return ""
	}
	return s.roots[len(s.roots)-1]
}

// Where tells the user where their work is kept.
func (s *Store) Where() string {
	switch {
	case !s.saving:
		return "Nothing is saved; --workspace DIR keeps your work"
	case s.why != "":
		return "Saving to " + s.Dir() + ", as " + s.why
	}
	return "Saving to " + s.Dir()
}

// Who is the name that this user's decisions and notes are saved under.
func (s *Store) Who() string { return s.who }

// Refresh reads what other processes have saved since the last call, and returns the ids that it concerns.
func (s *Store) Refresh() []string {
	if s.edits == nil {
		return nil
	}
	s.poll()
	s.indexRead.Do(func() {})
	s.mu.Lock()
	defer s.mu.Unlock()
	ids := slices.Collect(maps.Keys(s.changed))
	s.changed = map[string]bool{}
	return ids
}

func (s *Store) poll() {
	s.polling.Lock()
	defer s.polling.Unlock()
	s.report(editsFolder, s.edits.Read(s.takeEdit)...)
	s.report(indexFolder, s.index.Read(s.takeSummary)...)
}

// needIndex makes sure that the results on disk have been listed at least once.
func (s *Store) needIndex() {
	if s.index != nil {
		s.indexRead.Do(s.poll)
	}
}

// Problems lists the damaged, unreadable and newer-version files met so far.
func (s *Store) Problems() []error {
	s.mu.RLock()
	defer s.mu.RUnlock()
	var all []error
	for _, source := range slices.Sorted(maps.Keys(s.problems)) {
		all = append(all, s.problems[source]...)
	}
	return all
}

func (s *Store) report(source string, problems ...error) {
	s.mu.Lock()
	defer s.mu.Unlock()
	s.problems[source] = problems
}

// Close ends the session. Every change is already on disk, so a process that dies without it loses nothing.
func (s *Store) Close() error {
	if s.edits == nil {
		return nil
	}
	return errors.Join(s.edits.Close(), s.index.Close(), s.visits.log.Close())
}

func kept(path string, err error) error {
	var pathErr *os.PathError
	if errors.As(err, &pathErr) {
		err = pathErr.Err
	}
	return fmt.Errorf("%s: %w; the file is kept", path, err)
}

func create(path string, write func(io.Writer) error) error {
	if err := disk.MakeDir(filepath.Dir(path)); err != nil {
		return disk.Failure(filepath.Dir(path), err)
	}
	if err := disk.Write(path, write); err != nil {
		return err
	}
	disk.Share(path)
	return nil
}

package export

import (
	"bytes"
	"encoding/json"
	"errors"
	"os"
	"path/filepath"

	"unblend/ui/internal/disk"
)

// ledgerFile lists what Unblend wrote in a folder that the user did not name, one line a file. The last line for a name holds.
const ledgerFile = ".unblend-exports"

// ledgerLine says whose export a file is, and what it held.
type ledgerLine struct {
	Name    string `json:"name"`
	Owner   string `json:"owner"`
	Content string `json:"content"`
}

// readLedger passes over what it cannot read: a file that is not listed is never replaced.
func readLedger(dir string) map[string]ledgerLine {
	ledger := map[string]ledgerLine{}
	text, _ := os.ReadFile(filepath.Join(dir, ledgerFile))
	for text := range bytes.Lines(text) {
		var line ledgerLine
		if json.Unmarshal(text, &line) == nil {
			ledger[line.Name] = line
		}
	}
	return ledger
}

// mayWrite reports whether a name is free, or holds this owner's own earlier export as it was written.
func (f *Folder) mayWrite(name string) bool {
	path := filepath.Join(f.dir, name)
	if _, err := os.Lstat(path); f.owner == "" || err != nil {
		return true
	}
	if f.ledger[name].Owner != f.owner {
		return false
	}
	text, err := os.ReadFile(path)
	return err == nil && disk.Digest(string(text)) == f.ledger[name].Content
}

// enter notes a file that has just been written.
func (f *Folder) enter(name string) error {
	if f.owner == "" {
		return nil
	}
	text, err := os.ReadFile(filepath.Join(f.dir, name))
	if err != nil {
		return err
	}
	line, path := ledgerLine{name, f.owner, disk.Digest(string(text))}, filepath.Join(f.dir, ledgerFile)
	f.mu.Lock()
	defer f.mu.Unlock()
	f.ledger[name] = line
	file, err := os.OpenFile(path, os.O_WRONLY|os.O_APPEND|os.O_CREATE, 0o666)
	if err != nil {
		return err
	}
	return errors.Join(json.NewEncoder(file).Encode(line), file.Close())
}

package study

import (
	"bytes"
	"crypto/sha256"
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"os"
	"path/filepath"
	"sync"

	"unblend/data"
	"unblend/fit"
)

// Journal keeps each answer as it is made, so that an interrupted study resumes. It is a cache of JSON lines:
// one that is cut short or damaged is passed over, and that object is fitted again.
type Journal struct {
	held map[string]Answer // from earlier runs; not changed once open

	mu   sync.Mutex
	file *os.File
}

type journalLine struct {
	Key string `json:"key"`
	Answer
}

// OpenJournal opens or creates a journal. An answer is found by its data, settings and program version.
func OpenJournal(path string) (*Journal, error) {
	if err := os.MkdirAll(filepath.Dir(path), 0o777); err != nil {
		return nil, err
	}
	file, err := os.OpenFile(path, os.O_RDWR|os.O_CREATE|os.O_APPEND, 0o666)
	if err != nil {
		return nil, err
	}
	text, err := io.ReadAll(file)
	if err == nil && len(text) > 0 && !bytes.HasSuffix(text, []byte("\n")) {
		_, err = file.WriteString("\n")
	}
	if err != nil {
		return nil, errors.Join(err, file.Close())
	}
	j := &Journal{held: map[string]Answer{}, file: file}
	for text := range bytes.Lines(text) {
		var line journalLine
		if json.Unmarshal(text, &line) == nil {
			j.held[line.Key] = line.Answer
		}
	}
	return j, nil
}

// Close closes the file.
func (j *Journal) Close() error { return j.file.Close() }

func journalKey(curve *data.Lightcurve, settings fit.Settings, screened bool) string {
	facts, _ := json.Marshal(curve.Facts) // it holds only finite numbers
	sum := sha256.Sum256(fmt.Appendf(nil, "%s %s %q %q %t %s", curve.Hash(), facts, curve.Type, map[string]string(settings), screened, fit.Version()))
	return fmt.Sprintf("%x", sum[:16])
}

func (j *Journal) find(key string) (answer Answer, held bool) {
	if j != nil {
		answer, held = j.held[key]
	}
	return answer, held
}

func (j *Journal) add(key string, answer Answer) error {
	if j == nil {
		return nil
	}
	text, err := json.Marshal(journalLine{key, answer})
	if err != nil {
		return err
	}
	j.mu.Lock()
	defer j.mu.Unlock()
	_, err = j.file.Write(append(text, '\n'))
	return err
}

package journal

import (
	"encoding/json"
	"errors"
	"fmt"
	"io"
)

// ErrNewer marks a file in a format that a later release introduced.
var ErrNewer = errors.New("written by a newer Unblend")

// Header opens every stored file, and says what it is.
type Header struct {
	Format  string `json:"format"`
	Version int    `json:"version"`
}

// Write writes the header as one line.
func (h Header) Write(w io.Writer) error { return json.NewEncoder(w).Encode(h) }

// Check says why a JSON object is not one that a reader of h understands.
func (h Header) Check(object []byte) error {
	var found Header
	if err := json.Unmarshal(object, &found); err != nil {
		return fmt.Errorf("damaged (%w)", err)
	}
	if found.Format != h.Format || found.Version < 1 {
		return fmt.Errorf("damaged (it is not marked as %q)", h.Format)
	}
	if found.Version > h.Version {
		return fmt.Errorf("%w (format version %d; this one reads up to %d)", ErrNewer, found.Version, h.Version)
	}
	return nil
}

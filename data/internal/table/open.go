package table

import (
	"bytes"
	"errors"

	"unblend/data/internal/source"
)

// Open tells the format of a source from its content, and starts to read its table.
func Open(src source.Source, known Vocabulary) (*Reader, error) {
	stored, err := src.Open()
	if err != nil {
		return nil, err
	}
	reader, err := open(stored, known)
	if err != nil {
		stored.Close()
	}
	return reader, err
}

func open(stored *source.Bytes, known Vocabulary) (*Reader, error) {
	stream, err := source.Decode(stored)
	if err != nil {
		return nil, err
	}
	if len(bytes.TrimSpace(stream.Head)) == 0 {
		return nil, errors.New("the file is empty")
	}
	t, err := textTable(headLines(stream), known)
	if err != nil {
		return nil, err
	}
	t.Counted, t.Version = "line", stored.Version
	return newReader(t, stream, stored.Close)
}

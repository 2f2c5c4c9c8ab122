package table

import (
	"errors"
	"fmt"
	"io"
	"strings"

	"unblend/data/internal/limit"
	"unblend/data/internal/source"
)

// generator writes the rows of a JSON, Parquet or FITS file as tab-separated text, as they are needed.
// From there on they are read, indexed and loaded like any other table's.
type generator struct {
	more  func() error // adds some rows, or returns io.EOF
	text  []byte
	read  int
	total int64
}

var lineBreaks = strings.NewReplacer("\n", " ", "\r", " ", `"`, `""`)

func (g *generator) add(row []string) {
	for i, cell := range row {
		if i > 0 {
			g.text = append(g.text, '\t')
		}
		for j := range len(cell) {
			if cell[j] < ' ' || cell[j] == '"' {
				cell = `"` + lineBreaks.Replace(cell) + `"`
				break
			}
		}
		g.text = append(g.text, cell...)
	}
	g.text = append(g.text, '\n')
}

func (g *generator) Read(p []byte) (int, error) {
	if g.read == len(g.text) {
		g.text, g.read = g.text[:0], 0
		for len(g.text) < len(p) {
			if err := g.more(); errors.Is(err, io.EOF) && len(g.text) > 0 {
				break
			} else if err != nil {
				return 0, err
			}
		}
	}
	n := copy(p, g.text[g.read:])
	if g.read, g.total = g.read+n, g.total+int64(n); g.total > limit.Unpacked {
		return 0, fmt.Errorf("unpacks past the limit of %d GiB", limit.Unpacked>>30)
	}
	return n, nil
}

func (g *generator) reader(t *Table, closer func()) (*Reader, error) {
	t.Generated, t.delimiter, t.split = true, '\t', splitter('\t')
	stream, err := source.NewStream(g, 16<<10)
	if err != nil {
		return nil, err
	}
	return newReader(t, stream, closer)
}

package nested

import (
	"errors"
	"fmt"
	"io"
	"slices"
	"strconv"
	"strings"
	"time"

	"github.com/parquet-go/parquet-go"

	"unblend/data/internal/limit"
)

// Parquet reads a file record by record, and only the columns that mean something.
type Parquet struct {
	flattener *Flattener
	groups    []parquet.RowGroup
	left      int64 // records in the open group
	leaves    []*leaf
	tree      node // one record, with a list of structs held as a struct of lists
}

type leaf struct {
	column int
	path   []string
	node   *node
	tick   time.Duration // if the values are timestamps
	pages  parquet.Pages
	page   parquet.Page
	reader parquet.ValueReader
	buffer [256]parquet.Value
	values []parquet.Value
}

// guard names the format in an error, and turns the panics with which the library meets some damaged files into errors.
func guard(err *error) {
	if cause := recover(); cause != nil {
		*err = fmt.Errorf("%v", cause)
	}
	if *err != nil && *err != io.EOF { //nolint:errorlint // only a bare EOF is the end
		*err = errors.New("damaged Parquet file: " + (*err).Error()) // unwrapped, lest an EOF within pass for the end
	}
}

// Parquet opens a file, and adds its columns.
func (f *Flattener) Parquet(r *io.SectionReader) (p *Parquet, err error) {
	defer guard(&err)
	file, err := parquet.OpenFile(r, r.Size(), parquet.SkipPageIndex(true), parquet.SkipBloomFilters(true))
	if err != nil {
		return nil, fmt.Errorf("opening: %w", err)
	}
	p = &Parquet{flattener: f, groups: file.RowGroups(), tree: node{kind: object}}
	for _, path := range file.Schema().Columns() {
		if len(path) > limit.Nesting {
			return nil, fmt.Errorf("nested past the limit of %d levels", limit.Nesting)
		}
		column, _ := file.Schema().Lookup(path...)
		path = slices.DeleteFunc(slices.Clone(path), func(name string) bool {
			return column.MaxRepetitionLevel > 0 && slices.Contains([]string{"list", "element", "item", "array", "bag"}, name)
		})
		if len(path) > 0 && f.field(path[len(path)-1]).meaning != Unknown && column.MaxRepetitionLevel < 2 {
			p.leaves = append(p.leaves, &leaf{column: column.ColumnIndex, path: path, tick: tickOf(column.Node.Type())})
			if n := p.place(path); column.MaxRepetitionLevel > 0 {
				n.kind, n.items = list, []node{{text: "0"}}
			} else {
				n.text = "0"
			}
		}
	}
	for _, l := range p.leaves {
		l.node = p.place(l.path) // now that the tree has stopped growing
	}
	f.flatten(&p.tree, false) // a record with every value present names all the columns
	return p, nil
}

func tickOf(t parquet.Type) time.Duration {
	switch name := t.String(); {
	case name == "DATE":
		return 24 * time.Hour
	case !strings.HasPrefix(name, "TIMESTAMP"):
		return 0
	case strings.Contains(name, "MILLIS"):
		return time.Millisecond
	case strings.Contains(name, "MICROS"):
		return time.Microsecond
	}
	return time.Nanosecond
}

func (p *Parquet) place(path []string) *node {
	n := &p.tree
	for _, name := range path {
		if n.kind != object {
			*n = node{field: n.field, kind: object}
		}
		if n.member(name) == nil {
			n.items = append(n.items, node{field: p.flattener.field(name)})
		}
		n = n.member(name)
	}
	return n
}

// Next returns the rows in the next record, valid until the next call, or io.EOF.
func (p *Parquet) Next() (rows [][]string, err error) {
	defer guard(&err)
	for p.left <= 0 {
		if len(p.groups) == 0 || len(p.leaves) == 0 {
			return nil, io.EOF
		}
		for _, l := range p.leaves {
			l.pages, l.reader, l.values = p.groups[0].ColumnChunks()[l.column].Pages(), nil, nil
		}
		p.left, p.groups = p.groups[0].NumRows(), p.groups[1:]
	}
	p.left--
	for _, l := range p.leaves {
		if err := l.readRecord(); err != nil {
			return nil, fmt.Errorf("column %s: %w", l.node.field.name, err)
		}
	}
	return p.flattener.flatten(&p.tree, false), nil
}

// readRecord takes the values up to the next one that starts a record.
func (l *leaf) readRecord() error {
	l.node.items = l.node.items[:0]
	for n := 0; n <= limit.Rows; n++ {
		switch err := l.fill(); {
		case errors.Is(err, io.EOF) && n == 0:
			return io.ErrUnexpectedEOF
		case errors.Is(err, io.EOF), err == nil && n > 0 && l.values[0].RepetitionLevel() == 0:
			return nil
		case err != nil:
			return err
		}
		l.node.text, l.values = l.format(l.values[0]), l.values[1:]
		if l.node.kind != list {
			return nil
		}
		l.node.items = append(l.node.items, node{text: l.node.text})
	}
	return fmt.Errorf("a list is longer than the limit of %d", limit.Rows)
}

func (l *leaf) fill() (err error) {
	for len(l.values) == 0 {
		if l.reader == nil {
			if l.page != nil {
				parquet.Release(l.page)
			}
			if l.page, err = l.pages.ReadPage(); err != nil {
				l.page = nil
				return err
			}
			l.reader = l.page.Values()
		}
		n, err := l.reader.ReadValues(l.buffer[:])
		if l.values = l.buffer[:n]; errors.Is(err, io.EOF) || n == 0 && err == nil {
			l.reader = nil
		} else if err != nil {
			return err
		}
	}
	return nil
}

func (l *leaf) format(v parquet.Value) string {
	switch {
	case v.IsNull():
		return ""
	case l.tick > 0 && v.Kind() == parquet.Int32:
		return time.Unix(0, int64(v.Int32())*int64(l.tick)).UTC().Format(time.RFC3339Nano)
	case l.tick > 0:
		return time.Unix(0, v.Int64()*int64(l.tick)).UTC().Format(time.RFC3339Nano)
	case v.Kind() == parquet.Double:
		return strconv.FormatFloat(v.Double(), 'f', -1, 64)
	}
	return v.String()
}

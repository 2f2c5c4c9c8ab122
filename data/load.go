package data

import (
	"cmp"
	"fmt"
	"slices"
	"strings"

	"unblend/data/internal/dialect"
	"unblend/data/internal/limit"
	"unblend/data/internal/table"
)

// load reads an object's rows from each of its parts.
func (s *scanner) load(id string, o object) (*Lightcurve, error) {
	b := &builder{curve: &Lightcurve{ID: id, Source: o.parts[0].file.Name}, splitInstruments: s.opts.SplitInstruments}
	for _, p := range o.parts {
		if err := s.readPart(p, b); err != nil {
			return nil, inputError{p.file.Name, err}
		}
	}
	if len(o.parts) > 1 {
		b.note("Read from %d files.", len(o.parts))
	}
	if o.image != "" {
		b.note("This is one image of a resolved lens, read by itself: the file does not hold their sum.")
	}
	curve := b.finish()
	if s.meta != nil {
		known, ok := s.meta[id]
		for _, name := range []string{o.name, o.parts[0].file.stem} {
			if !ok {
				known, ok = s.meta[name]
			}
		}
		if !ok {
			b.note("The --meta table has no row for this id.")
		}
		curve.Redshift, curve.Type = cmp.Or(known.Redshift, curve.Redshift), cmp.Or(Printable(known.Type), curve.Type)
	}
	return curve, nil
}

func (s *scanner) readPart(p part, b *builder) error {
	if p.index != nil {
		return p.index.Rows(p.number, b.reader(p, p.binding))
	}
	t, err := s.open(p.file)
	if err != nil {
		return err
	}
	defer t.Close()
	visit, key := b.reader(p, t.Binding), ""
	return t.Each(t.Records, func(record table.Record, cells []string, err error) error {
		if p.key != "" {
			key = cmp.Or(keyOf(t.Binding, cells), key)
		}
		if key != p.key {
			return nil
		}
		return visit(record, cells, err)
	})
}

// reader takes in a table's header, and returns what takes in its rows.
func (b *builder) reader(p part, binding *dialect.Binding) func(table.Record, []string, error) error {
	curve := b.curve
	curve.Format = cmp.Or(curve.Format, binding.Format)
	curve.Type = cmp.Or(curve.Type, Printable(binding.Header(dialect.Type)))
	if z, ok := dialect.ParseRedshift(binding.Header(dialect.Redshift)); ok && curve.Redshift == 0 {
		curve.Redshift = z
	}
	for _, note := range binding.Notes {
		b.note("%s", note)
	}
	r := partReader{builder: b, binding: binding, band: cmp.Or(binding.Header(dialect.Band), p.file.band), known: map[[3]string]*bandRows{}}
	return func(record table.Record, cells []string, err error) error {
		switch {
		case binding.IsHeader(cells):
			b.drop("repeated header", 1)
		case isProse(cells):
			if binding.Cell(cells, dialect.ID) == "" {
				b.drop("text, not a row", 1)
			}
		case err != nil:
			return err
		default:
			if err := r.row(cells); err != nil {
				return binding.Locate(record, err)
			}
		}
		return nil
	}
}

// isProse recognises a footer or a remark: a row that starts with a word and has no cell that starts as a number does.
func isProse(cells []string) bool {
	return !slices.ContainsFunc(cells, func(cell string) bool { return cell != "" && cell[0] >= '+' && cell[0] <= '9' })
}

// partReader adds the rows of one table to a builder.
type partReader struct {
	*builder
	binding *dialect.Binding
	band    string                  // where no column gives it
	known   map[[3]string]*bandRows // by the cells for band, instrument and magnitude system
}

func (r *partReader) row(cells []string) error {
	if r.rows++; r.rows > limit.Rows {
		return fmt.Errorf("more than the limit of %d rows for one object; if the table holds many, name their column with --column id=NAME", limit.Rows)
	}
	o, err := r.binding.Read(cells)
	if err != nil {
		return err
	}
	if r.curve.Redshift == 0 {
		r.curve.Redshift = r.binding.Redshift(cells)
	}
	if r.curve.Type == "" {
		r.curve.Type = Printable(strings.Clone(r.binding.Cell(cells, dialect.Type)))
	}
	if o.Drop != "" {
		r.drop(o.Drop, 1)
		return nil
	}
	key := [3]string{cmp.Or(r.binding.Cell(cells, dialect.Band), r.band), r.binding.Cell(cells, dialect.Instrument), r.binding.Cell(cells, dialect.MagSystem)}
	band := r.known[key]
	if band == nil {
		if len(r.bands) >= limit.Bands || len(r.known) >= 10*limit.Bands {
			return fmt.Errorf("more than the limit of %d bands and instruments; check --column band=NAME", limit.Bands)
		}
		band = r.bandFor(r.binding.Resolve(key[0]), Printable(key[1]), strings.EqualFold(key[2], "vega"))
		r.known[key] = band
	}
	band.rows = append(band.rows, o)
	return nil
}

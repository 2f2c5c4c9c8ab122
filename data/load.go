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
		for _, name := range []string{o.name, o.parts[0].file.stem, bareName(o.name)} {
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
		if key != p.key && (key != "" || p.number > 0) {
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
	for _, note := range binding.Bands[0].Notes {
		b.note("%s", note)
	}
	b.roundedTimes, curve.Simulated = b.roundedTimes || binding.RoundedTimes(), curve.Simulated || binding.Simulated()
	r := partReader{builder: b, known: map[[3]string]*bandRows{}}
	return func(record table.Record, cells []string, err error) error {
		nameless := binding.Has(dialect.ID) && p.key != "" && binding.Cell(cells, dialect.ID) == ""
		switch {
		case binding.IsHeader(cells):
			b.drop("repeated header", 1)
		case !binding.Generated() && isProse(cells):
			b.drop("text, not a row", 1)
		case err != nil:
			return err
		case nameless && binding.Generated():
			b.drop("no id", 1)
		default:
			if nameless {
				b.note("Rows with no id are taken to belong with the row above.")
			}
			if err := r.row(binding, cells); err != nil {
				return binding.Locate(record, err)
			}
		}
		return nil
	}
}

// isProse recognises a spreadsheet's row of totals, and a remark: a row with no cell that starts as a number does.
func isProse(cells []string) bool {
	if slices.ContainsFunc([]string{"total", "total:", "totals", "sum", "average"}, func(word string) bool { return strings.EqualFold(cells[0], word) }) {
		return true
	}
	return !slices.ContainsFunc(cells, func(cell string) bool { return cell != "" && cell[0] >= '+' && cell[0] <= '9' })
}

// partReader adds the rows of one table to a builder.
type partReader struct {
	*builder
	known map[[3]string]*bandRows // by the cells for band, instrument and magnitude system
}

func (r *partReader) row(binding *dialect.Binding, cells []string) error {
	if r.rows++; r.rows > limit.Rows {
		return fmt.Errorf("more than the limit of %d rows for one object; if the table holds many, name their column with --column id=NAME", limit.Rows)
	}
	if r.curve.Redshift == 0 {
		r.curve.Redshift = binding.Redshift(cells)
	}
	if r.curve.Type == "" {
		r.curve.Type = Printable(strings.Clone(binding.Cell(cells, dialect.Type)))
	}
	for _, band := range binding.Bands {
		if band.IsBlank(cells) {
			continue
		}
		if err := r.observation(band, cells); err != nil {
			return err
		}
	}
	return nil
}

func (r *partReader) observation(binding *dialect.Binding, cells []string) error {
	o, err := binding.Read(cells)
	if err != nil {
		return err
	}
	if o.Drop != "" {
		r.drop(o.Drop, 1)
		return nil
	}
	key := [3]string{cmp.Or(binding.Cell(cells, dialect.Band), binding.Band), o.Instrument, binding.Cell(cells, dialect.MagSystem)}
	band := r.known[key]
	if band == nil {
		if len(r.bands) >= limit.Bands || len(r.known) >= 10*limit.Bands {
			return fmt.Errorf("more than the limit of %d bands and instruments; check --column band=NAME", limit.Bands)
		}
		band = r.bandFor(binding.Resolve(key[0]), Printable(key[1]), strings.EqualFold(key[2], "vega"))
		r.known[key] = band
	}
	band.rows = append(band.rows, o)
	return nil
}

package dialect

import (
	"fmt"
	"strings"

	"unblend/data/internal/table"
)

// Object is what a list of objects says about one of them.
type Object struct {
	Redshift float64
	Type     string
}

// ReadObjects reads a table with one row an object, by id.
func ReadObjects(r *table.Reader) (map[string]Object, error) {
	b := &Binding{table: r.Table, dialect: &dialect{}, index: indexOf(r.Table)}
	if err := b.findColumns(); err != nil {
		return nil, err
	}
	if !b.Has(ID) || !b.Has(Redshift) && !b.Has(Type) {
		return nil, fmt.Errorf("needs a column id and a column z or type, but has: %.400s", strings.Join(r.Columns, ", "))
	}
	sample, _ := r.Sample()
	b.numbers.judge(sample, b.column[Redshift])
	objects := map[string]Object{}
	err := r.Each(r.Records, func(record table.Record, cells []string, err error) error {
		if err != nil {
			return err
		}
		row := row{Binding: b, cells: cells}
		if row.value(Redshift); row.err != nil {
			return r.At(record, row.err)
		}
		id, object := strings.Clone(b.Cell(cells, ID)), Object{b.Redshift(cells), strings.Clone(b.Cell(cells, Type))}
		if before := objects[id].Redshift; before != 0 && object.Redshift != 0 && before != object.Redshift {
			return r.At(record, fmt.Errorf("%.40q has two redshifts, %g and %g", id, before, object.Redshift))
		} else if before == 0 {
			objects[id] = object
		}
		return nil
	})
	return objects, err
}

// Redshift returns the best redshift in a row, or 0.
func (b *Binding) Redshift(cells []string) float64 {
	if z, ok := ParseRedshift(b.Cell(cells, Redshift)); ok || !b.Has(Redshift) || b.mapped(Redshift) {
		return z
	}
	for name := range strings.FieldsSeq(common[Redshift]) {
		if c, there := b.index[name]; there {
			if z, ok := ParseRedshift(cells[c]); ok {
				return z
			}
		}
	}
	return 0
}

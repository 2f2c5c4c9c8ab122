package dialect

import (
	"strings"

	"unblend/data/internal/table"
)

// A band within a column's name, among words for what the column holds: "gmag", "e_gmag", "flux_r", "B_err", "dV".
var bandColumn = table.Pattern(`^(?i:(e_?|d|err_?|sig_?|l_)??(?:(mag|flux)_?(err(?:or)?)?_?)?)` +
	`((?:ztf|lsst|sdss|des|ps1)?[A-Za-z])'?(?i:[_ -]?(mag|flux)?[_ -]?(err(?:or)?|unc|e)?)$`)

// widen reads a table with a column for each band, as journals print them. It returns one binding a band.
func (b *Binding) widen() (bands []*Binding) {
	type columns struct {
		value, sigma, flag int
		flux               bool
	}
	var order []string
	found := map[string]*columns{}
	for c, name := range b.table.Columns {
		m := bandColumn().FindStringSubmatch(name)
		if m == nil || !b.mapping.IsBand(m[4]) {
			continue
		}
		if found[m[4]] == nil {
			order, found[m[4]] = append(order, m[4]), &columns{-1, -1, -1, false}
		}
		switch band := found[m[4]]; {
		case m[1] == "l_":
			band.flag = c
		case m[1]+m[3]+m[6] != "" && band.sigma < 0:
			band.sigma = c
		case m[1]+m[3]+m[6] == "" && band.value < 0:
			band.value, band.flux = c, strings.EqualFold(m[2]+m[5], "flux")
		}
	}
	for _, name := range order {
		columns, band := found[name], *b
		if columns.value < 0 || columns.sigma < 0 {
			continue
		}
		value, sigma := Mag, MagErr
		if columns.flux {
			value, sigma = Flux, FluxErr
		}
		for _, role := range []Role{Flux, FluxErr, Mag, MagErr} {
			band.column[role] = -1
		}
		band.column[value], band.column[sigma], band.column[IsLimit], band.Band = columns.value, columns.sigma, columns.flag, name
		band.numbers.judge(b.sample, b.column[Time], columns.value, columns.sigma)
		if !columns.flux && !band.likeMagnitudes(Mag, MagErr) {
			return nil
		}
		bands = append(bands, &band)
	}
	return bands
}

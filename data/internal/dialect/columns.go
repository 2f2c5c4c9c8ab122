package dialect

import (
	"cmp"
	"fmt"
	"slices"
	"strconv"
	"strings"

	"unblend/data/internal/table"
)

func (b *Binding) mapped(role Role) bool { return b.mapping.Columns[RoleNames[role]] != "" }

func (b *Binding) findColumns() error {
	for role := range roles {
		b.column[role] = b.index.first(cmp.Or(b.dialect.columns[role], common[role]))
	}
	for role := range roles {
		name := b.mapping.Columns[RoleNames[role]]
		if name == "" {
			continue
		}
		c := b.userColumn(name)
		if c < 0 && name != "none" {
			return b.lacks(fmt.Sprintf("no column %q", name), RoleNames[role])
		}
		for other := range roles {
			if b.column[other] == c && !b.mapped(other) {
				b.column[other] = -1
			}
		}
		b.column[role] = c
	}
	if b.mapped(Mag) && !b.mapped(Flux) {
		b.column[Flux], b.column[FluxErr] = -1, -1
	}
	b.shareErrors()
	b.findLimitsAmongTypes()
	b.findSpares()
	return nil
}

// findSpares lets records of several kinds in one tree use different names for the same thing, and a
// telescope stand in for its instrument.
func (b *Binding) findSpares() {
	shared := []Role{Instrument}
	if b.table.Generated {
		shared = append(shared, Time, Band, Mag, MagErr)
	}
	for _, role := range shared {
		for name := range strings.FieldsSeq(cmp.Or(b.dialect.columns[role], common[role])) {
			c, there := b.index[name]
			if there && b.Has(role) && !b.mapped(role) && !slices.Contains(b.column[:], c) && (role != Time || strings.Contains(name, "jd")) {
				b.spare = append(b.spare, [2]int{b.column[role], c})
			}
		}
	}
}

// userColumn finds a column by its exact name, by its name in any spelling, or by its number.
func (b *Binding) userColumn(name string) int {
	if c := slices.Index(b.table.Columns, name); c >= 0 {
		return c
	}
	if n, err := strconv.Atoi(name); err == nil && n >= 1 && n <= len(b.table.Columns) {
		return n - 1
	}
	return b.index.first(timeKey(table.Key(name)))
}

// shareErrors gives a column called just "error" to the flux or the magnitude, whichever it follows.
func (b *Binding) shareErrors() {
	if c := b.column[FluxErr]; c >= 0 && c == b.column[MagErr] && b.Has(Flux) && b.Has(Mag) {
		if b.column[Mag] == c-1 {
			b.column[FluxErr] = -1
		} else {
			b.column[MagErr] = -1
		}
	}
}

// findLimitsAmongTypes recognises a "type" that says what each row is, not what the object is.
func (b *Binding) findLimitsAmongTypes() {
	ofRow := func(row []string) bool { return slices.Contains(rowKinds, table.Key(row[b.column[Type]])) }
	if b.Has(Type) && !b.mapped(Type) && !b.Has(IsLimit) && !b.mapped(IsLimit) && slices.ContainsFunc(b.sample, ofRow) {
		b.column[IsLimit], b.column[Type] = b.column[Type], -1
	}
}

func (b *Binding) checkColumns() error {
	flux, mag := b.Has(Flux) && b.Has(FluxErr), b.Has(Mag) && b.Has(MagErr)
	switch {
	case !b.Has(Time) && !flux && !mag && b.Has(ID) && b.distinct(ID) == len(b.sample):
		return ErrObjectList
	case !flux && !mag && !b.dialect.onlyLimits && !b.Has(Flux) && !b.Has(Mag):
		if b.Has(Time) {
			return b.lacks("no flux or magnitude column", "flux", "fluxerr")
		}
		return b.lacks("no time, flux or magnitude column", "time", "band", "flux", "fluxerr")
	case !b.Has(Time):
		return b.lacks("no time column", "time")
	case !flux && !mag && b.Has(Flux):
		return b.lacks("no column of flux errors", "fluxerr")
	case !flux && !mag && b.Has(Mag):
		return b.lacks("no column of magnitude errors", "magerr")
	}
	for _, role := range []Role{Time, Band, Flux, Mag} {
		if c := b.column[role]; c >= 0 && !b.mapped(role) && slices.Contains(b.table.Columns[c+1:], b.table.Columns[c]) {
			return fmt.Errorf("two columns are called %s; use --column %s=NUMBER", b.table.Columns[c], RoleNames[role])
		}
	}
	if b.timesLikeThousands() {
		return fmt.Errorf("the time %s could be an MJD with a thousands separator; save the file without them, or use --time-format mjd", b.sample[0][b.column[Time]])
	}
	if !flux {
		b.column[Flux], b.column[FluxErr] = -1, -1
	}
	if !mag && !b.Has(IsLimit) { // a limit needs no error
		b.column[Mag], b.column[MagErr] = -1, -1
	}
	oneBand := b.Band != "" || b.mapping.Bands["*"] != "" || b.mapped(Band) || len(b.table.Columns) == 3 && len(b.table.Unused) <= 3
	if !b.Has(Band) && !oneBand {
		return fmt.Errorf("%w, or --band '*=FILTER' if all rows are in one band", b.lacks("no band column", "band"))
	}
	if !b.Has(Band) && b.Band == "" && b.mapping.Bands["*"] == "" {
		b.Notes = append(b.Notes, "No band is given, so all rows are taken to be in one; --band '*=FILTER' names it.")
	}
	if b.table.Layout == "headerless" && !b.mapped(Flux) && !b.mapped(Mag) && b.likeMagnitudes(Flux, FluxErr) {
		return fmt.Errorf("no header, and column %d could hold magnitudes; use --column mag=%[1]d --column magerr=%d, or --column flux=%[1]d",
			b.column[Flux]+1, b.column[FluxErr]+1)
	}
	return nil
}

// timesLikeThousands recognises a column of MJDs that a spreadsheet has written as "59.000".
func (b *Binding) timesLikeThousands() bool {
	if b.relativeTimes || len(b.sample) == 0 || b.clock.format != "" || b.clock.offset != 0 {
		return false
	}
	return !slices.ContainsFunc(b.sample, func(row []string) bool {
		cell := row[b.column[Time]]
		return len(cell) != len("59.000") || cell[2] != '.' || cell[0] < '4' || cell[0] > '6'
	})
}

func (b *Binding) likeMagnitudes(values, sigmas Role) bool {
	return b.Has(values) && b.Has(sigmas) && !slices.ContainsFunc(b.sample, func(row []string) bool {
		value, err := b.numbers.parse(row[b.column[values]])
		sigma, _ := b.numbers.parse(row[b.column[sigmas]])
		sigma *= b.magnitudesPerUnit(sigmas)
		return err == nil && (value < 8 && value != -99 || value > 30 && value < 99 || value > 100 || sigma > 2 && sigma < 9)
	})
}

// lacks lists the columns found and the flags that would name the missing ones.
func (b *Binding) lacks(what string, missing ...string) error {
	const most = 40
	var found []string
	for _, name := range slices.Concat(b.table.Columns, b.table.Unused) {
		if name = fmt.Sprintf("%.40s", name); len(found) == most {
			found = append(found, "...")
			break
		} else if !slices.Contains(found, name) {
			found = append(found, name)
		}
	}
	flags := "--column " + strings.Join(missing, "=NAME --column ") + "=NAME"
	if len(missing) > 1 {
		flags += " (or mag and magerr)"
	}
	if b.table.Layout == "headerless" {
		return fmt.Errorf("%s among %d columns with no header; use %s", what, len(b.table.Columns), strings.ReplaceAll(flags, "NAME", "NUMBER"))
	}
	return fmt.Errorf("%s among: %s; use %s", what, strings.Join(found, ", "), flags)
}

func (b *Binding) distinct(role Role) int {
	seen := map[string]bool{}
	for _, row := range b.sample {
		seen[row[b.column[role]]] = true
	}
	return len(seen)
}

// doubtIdentifiers sets aside an "id" that numbers rows, not objects, and an "image" that names exposures, not lensed images.
func (b *Binding) doubtIdentifiers(wholeTable bool) {
	const mostImages = 8
	rows := len(b.sample)
	if b.Has(Image) && !b.mapped(Image) && rows > 1 && b.distinct(Image) > min(mostImages, rows-1) {
		b.column[Image] = -1
	}
	if !b.Has(ID) || b.mapped(ID) || b.column[ID] != b.index.first("id") || rows < 2 || b.distinct(ID) < rows {
		return
	}
	first, _ := strconv.Atoi(b.sample[0][b.column[ID]])
	counts := b.sample[rows-1][b.column[ID]] == strconv.Itoa(first+rows-1) && b.distinct(Time) > rows/8
	if wholeTable || counts {
		b.column[ID] = -1
		b.Notes = append(b.Notes, "The id column differs on every row, so it is taken to number rows, not objects (--column id=id overrides).")
	}
}

package sim

import (
	"context"
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"slices"
	"strconv"
	"strings"
	"sync"

	"unblend/data"
)

// The files of a simulated catalog. The truth stands apart from the curves, so that a test is blind.
const (
	CurvesFolder  = "curves"
	CurvesTable   = "curves.csv"
	TruthFile     = "truth.csv"
	RedshiftsFile = "redshifts.csv"
)

const (
	preamble    = "# simulated: true\n"
	curveHeader = "mjd,band,flux,fluxerr,zp"
	batchSize   = 256 // objects that one worker makes at a time
)

// Output says where and how a catalog is written.
type Output struct {
	Dir      string
	Count    int
	Table    bool // one table, not a file an object
	Jobs     int
	Progress func(done, total int) // may be nil
}

// batch is the text that some objects add to each table of a catalog.
type batch struct {
	truth, redshifts, curves []byte
	err                      error
}

// Write makes a catalog in a folder, and overwrites nothing. If it is cancelled, the objects written so far are whole.
func (s *Simulator) Write(ctx context.Context, out Output) (err error) {
	tables, err := createTables(out, s.listingHeader(), s.curveHeader())
	defer func() { err = errors.Join(err, tables.close()) }()
	if err != nil {
		return err
	}
	batches := make([]batch, max(1, out.Jobs))
	for done := 0; done < out.Count; {
		if err := ctx.Err(); err != nil {
			return err
		}
		var workers sync.WaitGroup
		for i := range batches {
			from, to := done, min(done+batchSize, out.Count)
			workers.Go(func() { s.fill(&batches[i], out, from, to) })
			done = to
		}
		workers.Wait()
		for _, b := range batches {
			if err := errors.Join(b.err, tables.add(b.truth, b.redshifts, b.curves)); err != nil {
				return err
			}
		}
		if out.Progress != nil {
			out.Progress(done, out.Count)
		}
	}
	return nil
}

func (s *Simulator) fill(b *batch, out Output, from, to int) {
	b.truth, b.redshifts, b.curves = b.truth[:0], b.redshifts[:0], b.curves[:0]
	var file []byte
	for n := from; n < to; n++ {
		curve, truth := s.Object(fmt.Sprintf("sim%06d", n+1))
		if out.Table {
			b.curves = s.appendPoints(b.curves, curve, curve.ID+",")
		} else {
			file = s.appendPoints(append(file[:0], preamble+s.curveHeader()...), curve, "")
			if b.err = os.WriteFile(filepath.Join(out.Dir, CurvesFolder, curve.ID+".csv"), file, 0o666); b.err != nil {
				return
			}
		}
		b.truth = truth.appendRow(b.truth)
		b.redshifts = s.appendListing(b.redshifts, curve)
	}
}

func (s *Simulator) listingHeader() string {
	if s.recipe.Stream == nil {
		return "id,z\n"
	}
	return "id,z,z_err,z_method,ebv\n"
}

func (s *Simulator) appendListing(row []byte, curve *data.Lightcurve) []byte {
	if s.recipe.Stream == nil {
		return fmt.Appendf(row, "%s,%g\n", curve.ID, curve.Redshift)
	}
	facts := curve.Facts
	return fmt.Appendf(row, "%s,%s,%s,%s,%g\n", curve.ID, unlessZero(curve.Redshift), unlessZero(facts.RedshiftErr), facts.RedshiftMethod, *facts.EBV)
}

func (s *Simulator) curveHeader() string {
	if s.recipe.FollowUp > 0 {
		return curveHeader + ",image,instrument\n"
	}
	return curveHeader + "\n"
}

func (s *Simulator) appendPoints(text []byte, curve *data.Lightcurve, prefix string) []byte {
	for _, band := range curve.Bands {
		end := fmt.Sprintf(",%g\n", data.ZeroPoint)
		if s.recipe.FollowUp > 0 {
			end = fmt.Sprintf(",%g,%s,%s\n", data.ZeroPoint, strings.Join(band.Images, "+"), csvField(band.Instrument))
		}
		name := "," + csvField(writtenName(curve, band)) + ","
		for _, p := range band.Points {
			text = strconv.AppendFloat(append(text, prefix...), p.MJD, 'f', -1, 64)
			text = strconv.AppendFloat(append(text, name...), p.Flux, 'g', 7, 64)
			text = strconv.AppendFloat(append(text, ','), p.Err, 'g', 5, 64)
			text = append(text, end...)
		}
	}
	return text
}

// writtenName is the filter, which tells a reader the survey too, unless another band shares it.
func writtenName(curve *data.Lightcurve, band data.Band) string {
	name := band.Name
	if len(band.Images) > 0 {
		name = strings.TrimSuffix(name, " "+band.Images[0])
	}
	shared := slices.ContainsFunc(curve.Bands, func(b data.Band) bool { return b.Images == nil && b.Name != name && b.Filter == band.Filter })
	if band.Filter == "" || shared {
		return name
	}
	return band.Filter
}

func csvField(text string) string {
	if strings.ContainsAny(text, ",\"\r\n") {
		return `"` + strings.ReplaceAll(text, `"`, `""`) + `"`
	}
	return text
}

// tableSet is the truth, the redshifts and, if there is one, the table of curves.
type tableSet []*os.File

func createTables(out Output, listingHeader, curveHeader string) (tables tableSet, err error) {
	for _, name := range []string{TruthFile, RedshiftsFile, CurvesTable, CurvesFolder} {
		if _, err := os.Lstat(filepath.Join(out.Dir, name)); err == nil {
			return nil, fmt.Errorf("%s already holds %s: name a new folder", out.Dir, name)
		}
	}
	names, folder := []string{TruthFile, RedshiftsFile}, filepath.Join(out.Dir, CurvesFolder)
	if out.Table {
		names, folder = append(names, CurvesTable), out.Dir
	}
	if err := os.MkdirAll(folder, 0o777); err != nil {
		return nil, err
	}
	for _, name := range names {
		file, err := os.OpenFile(filepath.Join(out.Dir, name), os.O_WRONLY|os.O_CREATE|os.O_EXCL, 0o666)
		if err != nil {
			return tables, err
		}
		tables = append(tables, file)
	}
	return tables, tables.add([]byte(truthHeader), []byte(listingHeader), []byte(preamble+"id,"+curveHeader))
}

func (ts tableSet) add(texts ...[]byte) error {
	for i, t := range ts {
		if _, err := t.Write(texts[i]); err != nil {
			return err
		}
	}
	return nil
}

func (ts tableSet) close() (err error) {
	for _, t := range ts {
		err = errors.Join(err, t.Close())
	}
	return err
}

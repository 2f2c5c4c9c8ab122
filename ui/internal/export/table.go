package export

import (
	"bufio"
	"context"
	"encoding/json"
	"fmt"
	"io"
	"strconv"
	"strings"
	"time"
	"unicode"
	"unicode/utf16"

	"unblend/data"
	"unblend/fit"
	"unblend/ui/internal/disk"
	"unblend/ui/internal/store"
)

// TableFormats are the formats that Table writes.
var TableFormats = []string{"csv", "ecsv", "json"}

// Count is how many rows a table has, and how many of them report a stale result.
type Count struct{ Rows, Stale int }

// Table writes one row for each selected object.
func Table(ctx context.Context, w io.Writer, format string, sel Selection) (count Count, err error) {
	out := bufio.NewWriter(w)
	var write func(Row) error
	switch format {
	case "csv":
		write = startCSV(out)
	case "ecsv":
		write = startECSV(out)
	case "json":
		write = startJSON(out, sel.Store)
	default:
		return count, fmt.Errorf("%q is not a table format; use %s", format, strings.Join(TableFormats, ", "))
	}
	for row := range Each(ctx, sel, func(_ context.Context, row Row) Row { return row }) {
		if err := write(row); err != nil {
			return count, err
		}
		if count.Rows++; row.Stale != "" {
			count.Stale++
		}
	}
	if ctx.Err() != nil {
		return count, ctx.Err()
	}
	if format == "json" {
		fmt.Fprint(out, "\n]\n")
	}
	return count, out.Flush()
}

// Catalog writes the table of a catalog's results and decisions into dir, in every format.
// flags are the settings from the command line, against which a result may be stale.
func Catalog(dir string, s *store.Store, entries []data.Entry, flags ...fit.Settings) (files []string, err error) {
	if err := disk.MakeDir(dir); err != nil {
		return nil, disk.Failure(dir, err)
	}
	sel := Selection{Store: s, Entries: entries, Flags: fit.Merge(flags...)}
	for _, format := range TableFormats {
		path := TablePath(dir, format)
		err := File(path, func(w io.Writer) error {
			_, err := Table(context.Background(), w, format, sel)
			return err
		})
		if err != nil {
			return files, err
		}
		files = append(files, path)
	}
	return files, nil
}

func startCSV(out io.Writer) func(Row) error {
	return startDelimited(out, ",", csvText)
}

// startECSV follows Astropy's APE 6: a YAML header in comments, then values between spaces, with "" for a missing one.
func startECSV(out io.Writer) func(Row) error {
	fmt.Fprintf(out, "# %%ECSV 1.0\n# ---\n# datatype:\n")
	for _, c := range columns() {
		unit := ""
		if c.unit != "" {
			unit = "unit: " + c.unit + ", "
		}
		fmt.Fprintf(out, "# - {name: %s, %sdatatype: %s, description: %q}\n", c.name, unit, c.datatype, c.about)
	}
	fmt.Fprintf(out, "# meta: {creator: %q}\n# schema: astropy-2.0\n", "Unblend "+fit.Version())
	return startDelimited(out, " ", func(text string) string { return quoted(inert(text)) })
}

func startDelimited(out io.Writer, separator string, text func(string) string) func(Row) error {
	layout := columns()
	fmt.Fprintln(out, join(layout, separator, func(c column) string { return c.name }))
	return func(row Row) error {
		_, err := fmt.Fprintln(out, join(layout, separator, func(c column) string { return cell(c.value(row), text) }))
		return err
	}
}

func cell(value any, text func(string) string) string {
	switch value := value.(type) {
	case nil:
		return text("")
	case string:
		return text(value)
	case float64:
		return strconv.FormatFloat(value, 'g', 7, 64)
	case bool:
		if value {
			return "True"
		}
		return "False"
	}
	return fmt.Sprint(value)
}

// jsonRow is a line of `unblend fit --json` with the vetting added.
type jsonRow struct {
	ID string `json:"id"`
	*fit.Result
	Stale     string                     `json:"stale,omitempty"`
	FittedAt  time.Time                  `json:"fitted_at,omitzero"`
	Decision  store.Choice               `json:"decision,omitempty"`
	DecidedBy string                     `json:"decided_by,omitempty"`
	DecidedAt time.Time                  `json:"decided_at,omitzero"`
	Decisions []store.Decision           `json:"decisions,omitempty"`
	Notes     []store.Note               `json:"notes,omitempty"`
	Tuned     fit.Settings               `json:"tuned,omitempty"`
	Others    map[store.Kind]*fit.Result `json:"other_results,omitempty"`
}

func startJSON(out io.Writer, s *store.Store) func(Row) error {
	fmt.Fprint(out, "[")
	separator := "\n"
	return func(row Row) error {
		text, err := json.Marshal(jsonOf(row, s))
		if err != nil {
			return fmt.Errorf("%s: %w", row.ID, err)
		}
		_, err = fmt.Fprint(out, separator, escapeControls(string(text)))
		separator = ",\n"
		return err
	}
}

func jsonOf(row Row, s *store.Store) jsonRow {
	out := jsonRow{
		ID: row.ID, Result: row.Result, Stale: row.Stale, Tuned: row.Settings, Notes: row.Notes, Decisions: row.Decisions,
		Decision: row.Decision.Choice, DecidedBy: row.Decision.Who, DecidedAt: row.Decision.When,
		Others: map[store.Kind]*fit.Result{},
	}
	if row.Run != nil {
		out.FittedAt = row.Run.When
	}
	for _, kind := range store.Kinds() {
		if row.Run != nil && kind == row.Run.Kind {
			continue
		}
		if other, _ := s.Result(row.ID, kind); other != nil {
			out.Others[kind] = other
		}
	}
	return out
}

// escapeControls escapes the characters that JSON allows bare but a terminal would act on.
func escapeControls(text string) string {
	var out strings.Builder
	out.Grow(len(text))
	for _, r := range text {
		if r < 0x7f || !unicode.In(r, unicode.Cc, unicode.Cf) {
			out.WriteRune(r)
			continue
		}
		for _, unit := range utf16.AppendRune(nil, r) {
			fmt.Fprintf(&out, `\u%04x`, unit)
		}
	}
	return out.String()
}

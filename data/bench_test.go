package data

import (
	"fmt"
	"runtime"
	"strings"
	"testing"
	"time"
)

// BenchmarkCatalog lists catalogs of 50-point objects. It reports the time to the first entry and to the last,
// the memory that the list keeps, and the time to load an object.
func BenchmarkCatalog(b *testing.B) {
	const rows = 50
	for _, objects := range []int{10_000, 100_000} {
		for _, shape := range []string{"folder", "table", "table-by-time", "gzip"} {
			b.Run(fmt.Sprint(shape, "/", objects), func(b *testing.B) {
				files := map[string]string{}
				switch shape {
				case "folder":
					text := strings.NewReplacer("id,", "", "sn000000,", "").Replace(bigTable(1, rows, false))
					for i := range objects {
						files[fmt.Sprintf("sn%06d.csv", i)] = text
					}
				case "gzip":
					files["all.csv.gz"] = gzipped(bigTable(objects, rows, false))
				default:
					files["all.csv"] = bigTable(objects, rows, shape == "table-by-time")
				}
				dir := folderOf(b, files)
				clear(files)
				for b.Loop() {
					measureScan(b, dir)
				}
			})
		}
	}
}

func measureScan(b *testing.B, dir string) {
	milliseconds := func(since time.Time) float64 { return time.Since(since).Seconds() * 1000 }
	var entries []Entry
	start := time.Now()
	for entry, err := range Scan(b.Context(), []string{dir}, Options{}) {
		if entries = append(entries, must(entry, err)); len(entries) == 1 {
			b.ReportMetric(milliseconds(start), "ms-first")
		}
	}
	b.ReportMetric(milliseconds(start), "ms-all")
	var memory runtime.MemStats
	runtime.GC()
	runtime.ReadMemStats(&memory)
	b.ReportMetric(float64(memory.HeapAlloc)/1e6, "MB-kept")
	start = time.Now()
	for i := range 500 {
		must(entries[i*7919%len(entries)].Load())
	}
	b.ReportMetric(milliseconds(start)/500, "ms-load")
}

// BenchmarkPoints shows how the cost of a point depends on their number.
func BenchmarkPoints(b *testing.B) {
	for _, rows := range []int{1000, 100_000} {
		text := bigTable(1, rows, false)
		b.Run(fmt.Sprint(rows), func(b *testing.B) {
			for b.Loop() {
				read(b, piped(text, Options{}), "-")
			}
			b.ReportMetric(float64(b.Elapsed())/float64(b.N*rows), "ns/point")
		})
	}
}

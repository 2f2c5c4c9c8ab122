package store

import (
	"bytes"
	"encoding/json"
	"fmt"
	"path/filepath"
	"runtime"
	"testing"
	"time"

	"unblend/data"
	"unblend/fit"
)

// surveyed makes the index that a hundred Slurm tasks would leave, ten of them still running.
func surveyed(b *testing.B, objects int) string {
	const tasks = 100
	dir := b.TempDir()
	for task := range tasks {
		var text bytes.Buffer
		must(b, indexHeader.Write(&text))
		for i := task; i < objects; i += tasks {
			id := fmt.Sprintf("ZTF26%07d", i)
			run := Summarise(resultOf(id, 1, 0))
			run.Who, run.When, run.Record.Data = "first", time.Now().UTC(), fmt.Sprintf("%032x", i)
			must(b, json.NewEncoder(&text).Encode(indexLine{id, run, "results/ab/" + id + ".freeform.20260101T000000-abcdefghij.json", ""}))
		}
		if task >= 10 {
			text.WriteString(`{"closed":true}` + "\n")
		}
		write(b, filepath.Join(dir, "index", fmt.Sprint(task, ".jsonl")), text.String())
	}
	return dir
}

func BenchmarkFirstRefresh(b *testing.B) {
	for _, objects := range []int{10_000, 100_000} {
		b.Run(fmt.Sprint(objects), func(b *testing.B) {
			dir := surveyed(b, objects)
			var s *Store
			for b.Loop() {
				var err error
				s, err = Open(nil, Options{Dir: dir})
				if err != nil || len(s.Refresh()) != objects {
					b.Fatal(err, s.Problems())
				}
			}
			var memory runtime.MemStats
			runtime.GC()
			runtime.ReadMemStats(&memory)
			b.ReportMetric(float64(memory.HeapAlloc)/1e6, "MB")
			runtime.KeepAlive(s)
		})
	}
}

func BenchmarkOneTaskOfAHundred(b *testing.B) {
	dir, entries := surveyed(b, 100_000), make([]data.Entry, 1000)
	for i := range entries {
		entries[i].ID = fmt.Sprintf("ZTF26%07d", 100*i)
	}
	for b.Loop() {
		s, err := Open(nil, Options{Dir: dir})
		must(b, err)
		if s.Focus(entries); len(s.Refresh()) != len(entries) {
			b.Fatal(s.Problems())
		}
	}
}

func BenchmarkIdleRefresh(b *testing.B) {
	s := openAs(b, surveyed(b, 100_000), "first")
	s.Refresh()
	for b.Loop() {
		s.Refresh()
	}
}

func BenchmarkSave(b *testing.B) {
	for name, r := range map[string]*fit.Result{"result": resultOf("", 1, 0), "with draws": resultOf("", 1, 8000)} {
		b.Run(name, func(b *testing.B) {
			s := openAs(b, b.TempDir(), "first")
			for i := 0; b.Loop(); i++ {
				r.ID = fmt.Sprint(i)
				must(b, s.SaveResult(r))
			}
		})
	}
}

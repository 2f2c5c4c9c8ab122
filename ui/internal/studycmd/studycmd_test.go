package studycmd

import (
	"bytes"
	"encoding/json"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/spf13/cobra"

	"unblend/data/sim"
	"unblend/fit/study"
	"unblend/ui/internal/flags"
)

const quick = " --chains 2 --warmup 100 --draws 150"

// inScratch moves a test to an empty folder, with a cache of its own.
func inScratch(t *testing.T) {
	t.Helper()
	dir := t.TempDir()
	t.Chdir(dir)
	t.Setenv("HOME", dir)
	t.Setenv("XDG_CACHE_HOME", dir)
	t.Setenv("LC_ALL", "C")
}

func execute(t *testing.T, cmd *cobra.Command, args string) (stdout, stderr string, err error) {
	t.Helper()
	var out, log bytes.Buffer
	cmd.SetArgs(append([]string{}, strings.Fields(args)...))
	cmd.SetOut(&out)
	cmd.SetErr(&log)
	cmd.SilenceUsage, cmd.SilenceErrors = true, true
	err = cmd.ExecuteContext(t.Context())
	return out.String(), log.String(), err
}

func succeed(t *testing.T, cmd *cobra.Command, args string) (stdout, stderr string) {
	t.Helper()
	stdout, stderr, err := execute(t, cmd, args)
	if err != nil {
		t.Fatalf("%s %s: %v\n%s", cmd.Name(), args, err, stderr)
	}
	return stdout, stderr
}

func wantAll(t *testing.T, text string, parts ...string) {
	t.Helper()
	for _, part := range parts {
		if !strings.Contains(text, part) {
			t.Errorf("no %q in:\n%s", part, text)
		}
	}
}

func read(t *testing.T, path string) string {
	t.Helper()
	text, err := os.ReadFile(path)
	if err != nil {
		t.Fatal(err)
	}
	return string(text)
}

func write(t *testing.T, path, text string) {
	t.Helper()
	if err := os.WriteFile(path, []byte(text), 0o600); err != nil {
		t.Fatal(err)
	}
}

func TestSimulateThenValidateAndResume(t *testing.T) {
	inScratch(t)
	succeed(t, Simulate(), "mock -n 2 --images 2 --delay 25 --ratio 1 --noise 3%")
	text, _ := succeed(t, Validate(), "mock --json"+quick)
	var report study.Report
	if err := json.Unmarshal([]byte(text), &report); err != nil || report.Overall.Found.Count != 2 || report.Overall.Error.Value > 1 {
		t.Errorf("%v; want both delays to a day:\n%s", err, text)
	}

	text, log := succeed(t, Validate(), "mock/curves --figure mock.svg"+quick)
	wantAll(t, log, "2 of 2 fits were kept")
	wantAll(t, text, "The freeform model, on 2 objects", "Fitted delay", "100.0 +- 16.7%")
	wantAll(t, read(t, "mock.svg"), "<svg")
	if i := strings.IndexFunc(text, func(r rune) bool { return r > '~' || r < '\n' }); i >= 0 {
		t.Errorf("a pipe in the C locale got %q", text[i:])
	}
}

func TestPaperStudiesStandBesideThePaper(t *testing.T) {
	inScratch(t)
	text, _ := succeed(t, Validate(), "--as-published --study unlensed,survey --scale 0.001 --fresh"+quick)
	wantAll(t, text, "as published, on 2 objects", "false positives from 10 d", "5.0 +- 1.1%", "93.3 +- 2.5%", "stands in")
	if left, _ := os.ReadDir("."); len(left) > 0 {
		t.Errorf("--fresh kept %v", left)
	}
}

func TestSimulateAQuadLikeAFile(t *testing.T) {
	inScratch(t)
	succeed(t, Simulate(), "first -n 2 --table --redshift 0.31")
	succeed(t, Simulate(), "twin -n 1 --like first/curves.csv --only sim000002 --meta first/redshifts.csv --images 4 --delay 20,8,31 --ratio 2,0.5,1")
	wantAll(t, read(t, filepath.Join("twin", sim.TruthFile)), "sim000001,4,8 20 31,0.5 2 1,1,0.31,")
	epoch := strings.Split(strings.Split(read(t, "twin/curves/sim000001.csv"), "\n")[5], ",")
	wantAll(t, read(t, "first/curves.csv"), "sim000002,"+epoch[0]+","+epoch[1])
	if _, _, err := execute(t, Simulate(), "other --like first/curves.csv"); !flags.IsUsage(err) {
		t.Errorf("got %v for a file of two objects", err)
	}
}

func TestScoreResultsMadeElsewhere(t *testing.T) {
	inScratch(t)
	write(t, "truth.csv", "id,images,delays\na,2,20\nb,1,\nc,1,\n")
	write(t, "fits.jsonl", `{"id":"a","verdict":"lensed","images":2,"delays":[{"q025":19,"q16":20.5,"q50":21,"q84":22,"q975":23}]}
{"id":"b","verdict":"no-evidence","images":1}
{"id":"stranger","verdict":"no-evidence","images":1}`)
	text, log, err := execute(t, Validate(), "--truth truth.csv --results fits.jsonl")
	wantAll(t, text, "on 3 objects", "1.00 d", "+5.0%", "1/3")
	wantAll(t, log, "c has no result", "left out 1 object")
	if err == nil || flags.IsUsage(err) {
		t.Errorf("got %v; a missing result is an error of input", err)
	}
	write(t, "fits.jsonl", "{\"id\":\"a\",\"verdict\":\"lensed\"}\nid,verdict\n")
	if _, _, err = execute(t, Validate(), "--truth truth.csv --results fits.jsonl"); err == nil || !strings.Contains(err.Error(), "fits.jsonl: line 2") {
		t.Errorf("got %v; want the file and line", err)
	}
}

func TestWrongUsageIsExplainedBeforeAnyWork(t *testing.T) {
	inScratch(t)
	for _, c := range []struct {
		command    func() *cobra.Command
		args, want string
	}{
		{Simulate, "", "one folder"},
		{Simulate, "out --images 3", "1, 2 or 4"},
		{Simulate, "out --delay soon", "LOW:HIGH"},
		{Simulate, "out --noise 0", "above 0"},
		{Simulate, "out --noise 5", "share of the peak"},
		{Simulate, "out --noise 5% --depth 21", "together"},
		{Simulate, "out --like a.csv --cadence lsst", "together"},
		{Validate, "--study goldstein", "grid, unlensed, blind, survey"},
		{Validate, "--scale -1", "above 0"},
		{Validate, "--figure plot.gif", ".png"},
		{Validate, "--truth truth.csv", "need a catalog"},
		{Validate, ". --scale 2", "take no catalog"},
		{Validate, ".", "--truth"},
	} {
		if _, _, err := execute(t, c.command(), c.args); err == nil || !strings.Contains(err.Error(), c.want) {
			t.Errorf("%q: got %v, want %q", c.args, err, c.want)
		}
	}
	if left, _ := os.ReadDir("."); len(left) > 0 {
		t.Errorf("a refused command left %v", left)
	}
}

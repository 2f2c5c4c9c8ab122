package ui_test

import (
	"context"
	"encoding/json"
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"testing"
	"time"

	"unblend/data"
	"unblend/data/sim"
	"unblend/fit"
	"unblend/ui"
	"unblend/ui/internal/store"
)

const (
	asProgram = "UNBLEND_TEST_AS_PROGRAM"
	patience  = 2 * time.Minute
)

// The tests run this binary as unblend itself, so that signals, exit codes and Slurm are the real ones.
func TestMain(m *testing.M) {
	if os.Getenv(asProgram) != "" {
		os.Exit(ui.Main(os.Args[1:]))
	}
	os.Exit(m.Run())
}

// quick makes a fit cheap where its precision is not the point.
var quick = []string{"--chains=2", "--warmup=40", "--draws=40", "--set=rhat=2"}

// desk is a user's folder and environment.
type desk struct {
	*testing.T
	dir string
	env []string
}

func newDesk(t *testing.T) *desk {
	t.Parallel()
	return &desk{T: t, dir: t.TempDir(), env: append(os.Environ(), asProgram+"=1", "XDG_STATE_HOME="+t.TempDir(), "GORACE=atexit_sleep_ms=0")}
}

func (d *desk) write(name, text string) {
	d.Helper()
	path := filepath.Join(d.dir, name)
	d.must(os.MkdirAll(filepath.Dir(path), 0o755))
	d.must(os.WriteFile(path, []byte(text), 0o644))
}

func (d *desk) read(name string) string {
	d.Helper()
	text, err := os.ReadFile(filepath.Join(d.dir, name))
	d.must(err)
	return string(text)
}

func (d *desk) must(err error) {
	d.Helper()
	if err != nil {
		d.Fatal(err)
	}
}

// supernova is a well-sampled lightcurve as CSV: single for a delay of 0, and otherwise double.
func (d *desk) supernova(id string, delay float64) string {
	recipe := sim.Default()
	recipe.Cadence, recipe.Noise, recipe.Redshift = "paper", sim.Fixed(0.03), sim.Fixed(0.4)
	if recipe.Inject(nil, nil); delay > 0 {
		recipe.Inject([]float64{delay}, []float64{0.9})
	}
	simulator, err := sim.New(recipe, 1)
	d.must(err)
	curve, _ := simulator.Object(id)
	var text strings.Builder
	text.WriteString("mjd,band,flux,fluxerr,zp\n")
	for _, band := range curve.Bands {
		for _, p := range band.Points {
			fmt.Fprintf(&text, "%v,%s,%v,%v,%v\n", p.MJD, band.Filter, p.Flux, p.Err, data.ZeroPoint)
		}
	}
	return text.String()
}

// catalog fills a folder with sn00, sn01, ..., of which the odd ones are doubles 24 d apart, and returns the ids.
func (d *desk) catalog(folder string, objects int) (ids []string) {
	for i := range objects {
		ids = append(ids, fmt.Sprintf("sn%02d", i))
		d.write(filepath.Join(folder, ids[i]+".csv"), d.supernova(ids[i], float64(i%2*24)))
	}
	return ids
}

// tune changes an object's own settings, as the app does.
func (d *desk) tune(folder, id string, changes map[string]string) {
	workspace, err := store.Open([]string{filepath.Join(d.dir, folder)}, store.Options{})
	d.must(err)
	d.must(workspace.Set(id, changes))
	d.must(workspace.Close())
}

func (d *desk) command(args ...string) *exec.Cmd {
	program, err := os.Executable()
	d.must(err)
	return d.tool(program, args...)
}

func (d *desk) tool(program string, args ...string) *exec.Cmd {
	ctx, cancel := context.WithTimeout(context.Background(), patience)
	d.Cleanup(cancel)
	cmd := exec.CommandContext(ctx, program, args...)
	cmd.Dir, cmd.Env = d.dir, d.env
	return cmd
}

// output is what a command wrote.
type output struct {
	*testing.T
	stdout, stderr string
}

// run runs unblend, and fails the test on any other exit code.
func (d *desk) run(code int, args ...string) output {
	d.Helper()
	return d.finish(code, d.command(args...))
}

func (d *desk) finish(code int, cmd *exec.Cmd) output {
	d.Helper()
	var stdout, stderr strings.Builder
	cmd.Stdout, cmd.Stderr = &stdout, &stderr
	if err := cmd.Run(); cmd.ProcessState.ExitCode() != code {
		d.Fatalf("%q: %v, want exit code %d\n%s%s", cmd.Args[1:], err, code, &stdout, &stderr)
	}
	return output{d.T, stdout.String(), stderr.String()}
}

// fit runs a quick `unblend fit --json`.
func (d *desk) fit(code int, args ...string) output {
	d.Helper()
	return d.run(code, append(append([]string{"fit", "--json"}, quick...), args...)...)
}

func (d *desk) waitFor(what string, done func() bool) {
	d.Helper()
	for start := time.Now(); !done(); time.Sleep(200 * time.Millisecond) {
		if time.Since(start) > patience {
			d.Fatalf("gave up waiting for %s", what)
		}
	}
}

func (o output) says(words ...string) output {
	o.Helper()
	contains(o.T, o.stderr, words...)
	return o
}

func (o output) prints(words ...string) output {
	o.Helper()
	contains(o.T, o.stdout, words...)
	return o
}

func contains(t *testing.T, text string, words ...string) {
	t.Helper()
	for _, word := range words {
		if !strings.Contains(text, word) {
			t.Errorf("no %q in:\n%s", word, text)
		}
	}
}

func (o output) results() []fit.Result { return lines[fit.Result](o) }

func (o output) ids() (ids []string) {
	for _, result := range o.results() {
		ids = append(ids, result.ID)
	}
	return ids
}

func lines[T any](o output) (values []T) {
	o.Helper()
	for line := range strings.Lines(o.stdout) {
		var value T
		if err := json.Unmarshal([]byte(line), &value); err != nil {
			o.Fatalf("%v in the line %q", err, line)
		}
		values = append(values, value)
	}
	return values
}

package ui_test

import (
	"reflect"
	"slices"
	"strings"
	"testing"

	"unblend/fit"
)

func TestWrongUsageExitsWithTwoAndSaysWhy(t *testing.T) {
	d := newDesk(t)
	d.catalog("curves", 2)
	for line, why := range map[string]string{
		"fti curves":                           "did you mean 'unblend fit'",
		"curves":                               "needs a terminal",
		"--theme blue":                         "no theme",
		"fit":                                  "needs at least one",
		"cluster stauts":                       "did you mean 'unblend cluster status'",
		"fit curves --jsno":                    "did you mean --json",
		"fit curves -json":                     "two dashes",
		"inspect curves --seed 2":              "a flag of 'unblend fit'",
		"fit curves/sn00.csv --samples --json": "--samples needs a value",
		"fit --samples curves/sn00.csv curves/sn01.csv": "would replace",
		"fit curves --prior delay=0:30 ratio=0:4":       "a flag of its own",
		"fit curves --timeout 30":                       "with its unit",
		"fit curves --screen --screen-only":             "screen",
		"completion tcsh":                               "tcsh",
		"fit curves --model salt":                       "freeform, template",
		"fit curves --prior delay=30:0":                 "LOW below HIGH",
		"fit curves --prior 0:30":                       "NAME=LOW:HIGH",
		"fit curves --prior dt=0:30":                    "the priors are delay, ratio",
		"fit curves --set smooth=3":                     "unblend settings",
		"fit curves --seed=":                            "needs a value",
		"fit curves --chains 0":                         "from 1",
		"fit curves --jobs 0":                           "1 or more",
		"fit curves --shard 0/4":                        "I from 1",
		"fit curves --shard 5/4":                        "I from 1",
		"fit curves --as-published --model template":    "needs model freeform",
		"fit curves --samples draws.csv":                "--only",
		"fit curves/sn00.csv --samples -":               "needs a file",
		"fit curves --preset slow":                      "no preset",
		"inspect curves --flux-unit lux":                "the units are",
		"inspect curves --column time":                  "ROLE=NAME",
		"cluster -":                                     "standard input",
		"cluster curves --partition a#b":                "cannot pass",
		"cluster status":                                "--workspace",
	} {
		if out := d.run(2, strings.Fields(line)...).says(why, "--help"); out.stdout != "" {
			t.Errorf("%s wrote to stdout: %s", line, out.stdout)
		}
	}
}

func TestAnUnknownKernelIsRefusedBeforeAnyFit(t *testing.T) {
	d := newDesk(t)
	d.catalog("curves", 1)
	d.env = append(d.env, "UNBLEND_KERNEL=abacus")
	if out := d.fit(2, "curves").says("abacus"); out.stdout != "" {
		t.Errorf("it printed %s", out.stdout)
	}
}

func TestHelpVersionAndCompletion(t *testing.T) {
	d := newDesk(t)
	d.run(0, "--version").prints("unblend " + fit.Version() + "\n")
	for _, command := range []string{"", "fit", "inspect", "repeat", "settings", "cluster", "cluster status", "cluster resubmit"} {
		d.run(0, append(strings.Fields(command), "--help")...).prints("Examples:\n  unblend " + command)
	}
	d.run(0, "completion", "bash").prints("__start_unblend")
	d.run(0, "__complete", "fit", "--model", "").prints("freeform\ntemplate\n")
	d.run(0, "__complete", "fit", "--prior", "").prints("delay=\n")
	settings := d.run(0, "settings")
	for _, field := range fit.Fields() {
		settings.prints("  " + field.Key + " ")
	}
}

func TestInspectCountsWhatWasReadAndDropped(t *testing.T) {
	d := newDesk(t)
	d.write("a.csv", "mjd,band,flux,fluxerr,zp\n58001,g,100,5,25\n58001,g,100,5,25\n58003.5,g,10,5,25\n58002,r,-4,5,25\n")
	d.write("z.csv", "id,z\na,0.32\n")
	got := lines[map[string]any](d.run(0, "inspect", "a.csv", "--json", "--meta", "z.csv"))[0]
	bands := got["bands"].([]any)
	g, r := bands[0].(map[string]any), bands[1].(map[string]any)
	have := []any{got["id"], got["z"], got["points"], got["first_mjd"], got["last_mjd"], g["name"], g["points"], g["brightest_mag"], r["brightest_mag"], got["dropped"]}
	want := []any{"a", 0.32, 3.0, 58001.0, 58003.5, "g", 2.0, 20.0, nil, []any{map[string]any{"reason": "repeated row", "rows": 1.0}}}
	if !reflect.DeepEqual(have, want) {
		t.Errorf("got %v, want %v", have, want)
	}
	d.run(0, "inspect", "a.csv").prints("3 points", "20.00 mag", "1 row: repeated row")
}

func TestFlagsMapAnUnknownTableOnStandardInput(t *testing.T) {
	d := newDesk(t)
	cmd := d.command("inspect", "-", "--id=mine", "--column=time=when", "--column=band=colour", "--column=flux=light",
		"--column=fluxerr=doubt", "--flux-unit=uJy", "--band=green=ztfg", "--time-offset=58000")
	cmd.Stdin = strings.NewReader("when,colour,light,doubt\n1,green,100,5\n2,green,10,5\n")
	d.finish(0, cmd).prints("mine", "MJD 58001.0 to 58002.0", "18.90 mag", "ztfg")
}

func TestABadInputIsNamedAndTheRestAreDone(t *testing.T) {
	d := newDesk(t)
	ids := d.catalog("curves", 2)
	d.write("curves/broken.csv", "a,b\n1,2\n")
	for _, out := range []output{d.run(1, "inspect", "curves", "gone.csv", "--json"), d.fit(1, "curves", "gone.csv")} {
		if got := out.says("broken.csv", "gone.csv").ids(); !slices.Equal(got, ids) {
			t.Errorf("got %v", got)
		}
	}
	d.run(1, "inspect", "curves/sn00.csv", "--only=sn07").says("no object has the id sn07")
}

func TestTextFromAFileCannotCommandTheTerminal(t *testing.T) {
	d := newDesk(t)
	d.write("table.csv", "id,mjd,band,flux,fluxerr\nred\x1b[31m,58001,g\x1b[2J,1,1\nb,58001,g,1,1\nb,58002,g,1,1\n")
	d.write("bad\x1b[2J.csv", "a,b\n1,2\n")
	for _, args := range [][]string{{"inspect"}, {"fit"}, {"fit", "--only=red?[31m"}, {"repeat"}} {
		out := d.run(1, append(args, "bad\x1b[2J.csv", "table.csv")...).prints("red?[31m")
		if strings.Contains(out.stdout+out.stderr, "\x1b") {
			t.Errorf("%s sent an escape: %q", args[0], out.stdout+out.stderr)
		}
	}
}

// Package studycmd holds the commands that simulate catalogs and test the fits on them.
package studycmd

import (
	"errors"
	"fmt"
	"path/filepath"
	"strings"

	"github.com/spf13/cobra"
	"github.com/spf13/pflag"

	"unblend/data"
	"unblend/data/sim"
	"unblend/fit/study"
	"unblend/ui/internal/console"
	"unblend/ui/internal/flags"
)

const (
	defaultBoost       = 100
	streamMicrolensing = 0.05 // magnitudes
)

type simulation struct {
	recipe sim.Recipe
	output sim.Output
	seed   uint64
	like   string
	kinds  study.Selection
	stream bool
	boost  float64
	input  *flags.Input
	jobs   *int
}

// Simulate is `unblend simulate`.
func Simulate() *cobra.Command {
	s := &simulation{recipe: sim.Default(), output: sim.Output{Count: 100}}
	cmd := &cobra.Command{
		Use:   "simulate DIR",
		Short: "Make a catalog of blended supernovae whose truth is known",
		Long: "Simulate Type Ia supernovae with 1, 2 or 4 images from the Hsiao template, or other kinds with --kind, " +
			"or all that a survey would detect with --stream. DIR gets the lightcurves, " +
			"their redshifts, and the truth in a file of its own, so that a test is blind.\n\n" +
			"A RANGE is one number, or LOW:HIGH to draw at random.",
		Example: `  unblend simulate mock                          singles and doubles, ZTF-like
  unblend simulate mock --images 2 --delay 15 --ratio 0.5:2 --noise 5%
  unblend simulate mock --images 4 --delay 8,19,30 --cadence lsst
  unblend simulate mock --kind II,SLSN --delay 30:60
  unblend simulate mock --stream --cadence lsst -n 1000
  unblend simulate mock --like candidate.csv --images 1
  unblend simulate mock -n 100000 --table`,
		Args: func(_ *cobra.Command, args []string) error {
			if len(args) != 1 {
				return flags.Usagef("simulate needs one folder to write to")
			}
			return nil
		},
		RunE: func(cmd *cobra.Command, args []string) error { return s.run(cmd, args[0]) },
	}
	set := cmd.Flags()
	set.VarP(flags.Count(&s.output.Count), "count", "n", "objects to make")
	set.BoolVar(&s.output.Table, "table", false, "write one table, not a file an object")
	set.Uint64Var(&s.seed, "seed", 1, "the same seed `N` gives the same catalog")
	s.jobs = flags.Jobs(cmd)
	flags.Group(cmd, "Supernovae", s.addSourceFlags)
	flags.Group(cmd, "Observing", s.addObservingFlags)
	flags.Group(cmd, "A survey's stream", func(set *pflag.FlagSet) {
		set.BoolVar(&s.stream, "stream", false, "every kind, with real rates, brightness, dust and lenses, as the survey detects them")
		set.Float64Var(&s.boost, "boost", defaultBoost, "`FACTOR` by which lenses are more common than they are")
	})
	flags.Suggest(cmd, "kind", append(study.KindNames(), study.EveryKind)...)
	flags.Suggest(cmd, "cadence", sim.Cadences()...)
	s.input = flags.AddInput(cmd)
	return cmd
}

func (s *simulation) addSourceFlags(set *pflag.FlagSet) {
	r := &s.recipe
	set.StringSliceVar(&s.kinds.Names, "kind", nil, "`NAMES` of kinds to draw in place of the Hsiao template, such as Ia,II,SLSN; or all")
	set.StringSliceVar(&s.kinds.Files, "kinds", nil, "`FILES` from 'unblend learn', whose kinds join the built-in ones")
	set.Var(withDefault(countsValue(&r.Images), "1,2"), "images", "numbers of images to draw from: 1, 2 or 4")
	set.Var(withDefault(rangesValue(&r.Delays), show(r.Delays[0])), "delay", "days between one image and the next; or a quad's three delays from the first, as A,B,C")
	set.Var(withDefault(rangesValue(&r.Ratios), show(r.Ratios[0])), "ratio", "flux of a later image over that of the first; or a quad's three")
	set.Var(withDefault(rangeValue(&r.Redshift), show(r.Redshift)), "redshift", "redshift of the supernova")
	set.Var(withDefault(rangeValue(&r.Stretch), show(r.Stretch)), "stretch", "width of the lightcurve over that of the template")
	set.Float64Var(&r.Variety, "variety", 0, "rms `MAG` of each supernova's own departure from the template")
	set.Float64Var(&r.Microlensing, "microlensing", 0, "rms `MAG` of each image's slow change of magnification")
	set.Float64Var(&r.Dust, "dust", 0, "rms `MAG` of each image's E(B-V)")
}

func (s *simulation) addObservingFlags(set *pflag.FlagSet) {
	r := &s.recipe
	set.Var(flags.Choice(&r.Cadence, sim.Cadences()...), "cadence", strings.Join(sim.Cadences(), ", "))
	set.Float64Var(&r.Baseline, "baseline", r.Baseline, "`DAYS` observed before the explosion")
	set.Float64Var(&r.Season, "season", 0, "`DAYS` observed in all (default: the cadence's own)")
	set.Float64Var(&r.Depth, "depth", 0, "5-sigma limiting `MAG` in r (default: the cadence's own)")
	set.Var(rangeValue(&r.Peak), "peak", "AB magnitude of the blend at its brightest (default: 1.5 to 2.5 above the limit)")
	set.Var(rangeValue(&r.Noise), "noise", "mean error as a share of each band's peak, such as 5%, in place of --depth")
	set.IntVar(&r.FollowUp, "follow-up", 0, "add `N` epochs that resolve each lens's images; read them with --resolved")
	set.StringVar(&s.like, "like", "", "take the epochs, errors, date and brightness from the object in `FILE`")
}

func (s *simulation) run(cmd *cobra.Command, dir string) error {
	if err := refuseWith(cmd, "noise", "depth"); err != nil {
		return err
	}
	if cmd.Flags().Changed("like") {
		if err := s.readLike(cmd); err != nil {
			return err
		}
	}
	if err := s.chooseKinds(cmd); err != nil {
		return err
	}
	simulator, err := sim.New(s.recipe, s.seed)
	if err != nil {
		return flags.Usagef("%w", err)
	}
	progress := console.NewProgress(cmd.ErrOrStderr(), "simulating", s.output.Count)
	s.output.Dir, s.output.Jobs, s.output.Progress = dir, *s.jobs, progress.Set
	err = simulator.Write(cmd.Context(), s.output)
	progress.Close()
	if err == nil {
		s.describe(console.New(cmd.OutOrStdout()))
	}
	return err
}

func (s *simulation) chooseKinds(cmd *cobra.Command) (err error) {
	changed := cmd.Flags().Changed
	switch {
	case s.stream:
		if err := refuseWith(cmd, "stream", "images", "delay", "ratio", "redshift", "stretch", "baseline", "peak", "noise", "like"); err != nil {
			return err
		}
		if !changed("microlensing") {
			s.recipe.Microlensing = streamMicrolensing
		}
		s.recipe.Stream, err = s.kinds.Stream(s.boost)
	case changed("boost"):
		return flags.Usagef("--boost needs --stream")
	case changed("kind") || changed("kinds"):
		if changed("stretch") {
			return flags.Usagef("--stretch is for the Hsiao template: each kind has stretches of its own")
		}
		s.recipe.Kinds, err = s.kinds.Population()
	}
	if err != nil {
		return flags.Usagef("%w", err)
	}
	return nil
}

func (s *simulation) readLike(cmd *cobra.Command) error {
	paths := []string{s.like}
	if err := errors.Join(refuseWith(cmd, "like", "cadence", "baseline", "season", "depth", "peak"), s.input.Check(cmd, paths)); err != nil {
		return err
	}
	for entry, err := range s.input.Scan(cmd, paths) {
		if err != nil {
			return err
		}
		if s.recipe.Like != nil {
			return flags.Usagef("%s holds more than one object; choose with --only ID", s.like)
		}
		if s.recipe.Like, err = entry.Load(); err != nil {
			return err
		}
	}
	if s.recipe.Like == nil {
		return fmt.Errorf("%s holds no object", s.like)
	}
	if z := s.recipe.Like.Redshift; z > 0 && !cmd.Flags().Changed("redshift") {
		s.recipe.Redshift = sim.Fixed(z)
	}
	return nil
}

// refuseWith stops flags that another one would silently override.
func refuseWith(cmd *cobra.Command, name string, others ...string) error {
	for _, other := range others {
		if cmd.Flags().Changed(name) && cmd.Flags().Changed(other) {
			return flags.Usagef("--%s and --%s cannot be used together", name, other)
		}
	}
	return nil
}

func (s *simulation) describe(out *console.Console) {
	in := func(name string) string { return data.Printable(filepath.Join(s.output.Dir, name)) }
	curves, meta := in(sim.CurvesFolder), " --meta "+in(sim.RedshiftsFile)
	if s.output.Table {
		curves = in(sim.CurvesTable)
	}
	fmt.Fprintf(out, "Simulated %s in %s. The truth is in %s.\n", console.Plural(s.output.Count, "object"), out.Bold(curves), in(sim.TruthFile))
	if s.recipe.FollowUp > 0 {
		meta += " --resolved"
	}
	score := "unblend validate " + in("") + meta
	if s.stream {
		fmt.Fprintf(out, "Lenses are %g times as common as in the sky.\n", s.boost)
		score += " --screen"
	}
	out.Table(nil, [][]string{
		{out.Dim("browse:"), "unblend " + curves + meta},
		{out.Dim("score:"), score},
	})
}

// Package learn makes a kind from lightcurves of known type and redshift.
//
// It starts from an outline, which is the Hsiao template or a cooling blackbody, and corrects that by smooth functions
// under a Gaussian prior. So the outline survives at the ages and wavelengths that no object reached.
package learn

import (
	"cmp"
	"context"
	"fmt"
	"slices"
	"strings"

	"unblend/data"
	"unblend/fit/internal/kind"
)

// Fewer objects than leastObjects say nothing of a spread, and more than mostObjects only take memory.
const leastObjects, mostObjects = 5, 2000

// Options say what to learn. Those that are zero come from the built-in kind of that name.
type Options struct {
	Name    string   // of the new kind
	Title   string   // as a sentence has it
	Like    string   // the built-in kind whose outline it starts from; by default that of its name, or else "other"
	Types   []string // the catalog types to learn from, beside its name; "any" takes every typed object
	Sources []string // credit for the data
	Share   float64  // of a shallow survey's transients
	Rounds  int      // of fitting and learning; 0 means 10
	Jobs    int      // cores to use

	// Progress hears how many objects a round used, and the gain in their mean log evidence since the first.
	Progress func(round, objects int, gain float64)
	// Skipped hears of each object of the right type that is left out.
	Skipped func(id, why string)
}

func outlineOf(name string) (outline, bool) {
	i := slices.IndexFunc(outlines, func(o outline) bool { return strings.EqualFold(o.name, name) })
	if i < 0 {
		return outlines[len(outlines)-1], false
	}
	return outlines[i], true
}

// Check refuses options that no catalog could satisfy.
func (o Options) Check() error {
	if _, ok := outlineOf(o.Like); !ok && o.Like != "" {
		var names []string
		for _, known := range outlines {
			names = append(names, known.name)
		}
		return fmt.Errorf("like must be one of %s, not %.40q", strings.Join(names, ", "), o.Like)
	}
	if o.Rounds < 0 {
		return fmt.Errorf("rounds must not be negative, as %d is", o.Rounds)
	}
	k := o.heading()
	k.Walk = &draftWalk
	return k.Check()
}

// heading is all of the new kind but its shape.
func (o Options) heading() *kind.Kind {
	const usualShare = 0.01
	like, _ := outlineOf(cmp.Or(o.Like, o.Name))
	k := &kind.Kind{
		Name: o.Name, Title: o.Name + " transient", Sources: o.Sources, Share: usualShare, Evolution: like.evolution,
		Luminosity: kind.Luminosity{Spread: even(like.magnitude, like.scatter)},
	}
	if own, ok := outlineOf(o.Name); ok {
		k.Name, k.Title, k.Share, k.Types = own.name, own.title, own.share, slices.Clone(own.types)
	}
	for _, t := range o.Types {
		if t != anyType && !slices.Contains(k.Types, t) {
			k.Types = append(k.Types, t)
		}
	}
	k.Title, k.Share = cmp.Or(o.Title, k.Title), cmp.Or(o.Share, k.Share)
	return k
}

const anyType = "any"

// Wants reports whether an object of this catalog type is one to learn from.
func (o Options) Wants(catalogType string) bool {
	if slices.Contains(o.Types, anyType) {
		return catalogType != ""
	}
	own := o.heading()
	if len(o.Types) > 0 {
		own.Types = o.Types
	}
	// The other kinds keep their subtypes: Ia-CSM is no Type Ia.
	return slices.Contains(kind.OfType(append(kind.Builtin(), own), catalogType), own)
}

// Learn makes a kind from those of the curves that it Wants. The same curves give the same kind on any number of cores.
func Learn(ctx context.Context, curves []*data.Lightcurve, o Options) (*kind.Kind, error) {
	if err := o.Check(); err != nil {
		return nil, err
	}
	k := o.heading()
	like, _ := outlineOf(cmp.Or(o.Like, o.Name))
	if like.lnFlux != nil {
		k.Explosion, k.Luminosity.Colour = like.draft(), 2
	}
	var objects []*object
	for _, curve := range curves {
		if !o.Wants(curve.Type) {
			continue
		}
		if made, why := newObject(curve, k.Explosion); made != nil {
			objects = append(objects, made)
		} else {
			o.skip(curve.ID, why)
		}
	}
	slices.SortStableFunc(objects, func(a, b *object) int { return cmp.Or(b.points-a.points, cmp.Compare(a.curve.ID, b.curve.ID)) })
	for _, extra := range objects[min(len(objects), mostObjects):] {
		o.skip(extra.curve.ID, fmt.Sprintf("%d others have more points", mostObjects))
	}
	objects = objects[:min(len(objects), mostObjects)]
	if err := enough(objects); err != nil {
		return nil, err
	}
	var err error
	if k.Explosion == nil {
		objects, err = o.learnWalk(ctx, k, objects)
	} else {
		objects, err = o.learnExplosion(ctx, k, like, objects)
	}
	if err != nil {
		return nil, err
	}
	for _, used := range objects {
		k.Objects = append(k.Objects, used.curve.ID)
	}
	slices.Sort(k.Objects)
	return k, k.Check()
}

func (o Options) skip(id, why string) {
	if o.Skipped != nil {
		o.Skipped(id, why)
	}
}

func enough(objects []*object) error {
	if len(objects) < leastObjects {
		return fmt.Errorf("learning needs %d usable objects of the type, each with a redshift, and there are %d", leastObjects, len(objects))
	}
	return nil
}

// learnExplosion fills k in, and returns the objects that it used.
func (o Options) learnExplosion(ctx context.Context, k *kind.Kind, like outline, objects []*object) ([]*object, error) {
	l, rounds := newLearner(like, k, o.Jobs), cmp.Or(o.Rounds, 8)
	first := map[*object]float64{}
	for round := 0; ; round++ {
		used, err := l.fitAll(ctx, objects, round%3 == 0)
		if err = cmp.Or(err, enough(used)); err != nil {
			return nil, err
		}
		gain := 0.0
		for _, member := range used {
			first[member] = cmp.Or(first[member], member.lnEvidence)
			gain += (member.lnEvidence - first[member]) / float64(len(used))
		}
		if o.Progress != nil && round > 0 {
			o.Progress(round, len(used), gain)
		}
		if round < rounds {
			if err := l.improve(used); err != nil {
				return nil, fmt.Errorf("learning failed in round %d: %w", round+1, err)
			}
			continue
		}
		for _, member := range objects {
			if len(member.draws) == 0 {
				o.skip(member.curve.ID, "its peak was not seen, or its errors are far too small")
			}
		}
		k.Explosion, k.Luminosity = l.kind.Explosion, l.learnLuminosity(used)
		if k.Name == kind.Other { // it also stands for what is too faint for a survey of supernovae to have typed
			k.Luminosity.Above = max(k.Luminosity.Above, like.scatter)
		}
		return used, nil
	}
}

package store

import (
	"cmp"
	"slices"
	"sync"

	"unblend/fit"
)

// Kind is a sort of result: the name of the model that was fitted, or Screen.
// An object keeps its latest and its previous result of each kind.
type Kind string

// Screen is the kind of a screening.
const Screen Kind = "screen"

// Models lists the choices of the setting "model", in order. Callers must not change it.
var Models = sync.OnceValue(func() (models []Kind) {
	fields := fit.Fields()
	for _, name := range fields[slices.IndexFunc(fields, func(f fit.Field) bool { return f.Key == "model" })].Choices {
		models = append(models, Kind(name))
	}
	return slices.Clip(models)
})

var defaultModel = sync.OnceValue(func() Kind { return ModelOf(nil) })

// Kinds lists the models and the screening.
func Kinds() []Kind { return append(Models(), Screen) }

// KindOf is the kind of a result.
func KindOf(r *fit.Result) Kind {
	if r.Screened {
		return Screen
	}
	return cmp.Or(Kind(r.Model), defaultModel())
}

// ModelOf is the model that settings choose.
func ModelOf(settings fit.Settings) Kind { return Kind(settings.Get("model")) }

// Source names the kind for a reader.
func (k Kind) Source() string {
	if k == Screen {
		return "screening"
	}
	return string(k)
}

// Later lists the models to go on to when this one lacks the points to decide.
func (k Kind) Later() []Kind {
	if i := slices.Index(Models(), k); i >= 0 {
		return Models()[i+1:]
	}
	return nil
}

// Settings are those that a fit of this kind takes from settings that may choose another model.
// A screening chooses its own model.
func (k Kind) Settings(settings fit.Settings) fit.Settings {
	if k == Screen {
		return settings
	}
	settings = fit.Merge(settings, fit.Settings{"model": string(k)})
	if settings["as-published"] == "true" && (fit.Settings{"as-published": "true", "model": string(k)}).Check() != nil {
		delete(settings, "as-published")
	}
	return settings
}

package fit

import (
	"slices"

	"unblend/data"
	"unblend/fit/internal/model/images"
	"unblend/fit/internal/setting"
)

// Field describes one setting, for forms, flags and files.
type Field struct {
	Key     string
	Group   string
	Label   string
	Help    string
	Default string   // empty where the value is derived from the data
	Choices []string // set where only these values are allowed
}

// Applies reports whether the setting has any effect beside these others.
func (f Field) Applies(s Settings) bool { return s.applies(f.Key) }

// AppliesTo is Applies for one object, since a blend and resolved images have different settings.
// What imaging has shown may always be given.
func (f Field) AppliesTo(curve *data.Lightcurve, s Settings) bool {
	_, known := images.Known.Find(f.Key)
	return s.row(curve).heeds(f.Key) || known && s.applies(f.Key)
}

// Fields lists every setting, in the order to show them.
func Fields() []Field {
	var all []Field
	for _, f := range fields {
		all = append(all, Field{f.Key, f.Group, f.Label, f.Help, f.Default, f.Choices})
	}
	return all
}

// fields holds the common settings and every model's own, by group.
var fields = func() setting.Table {
	all := append(setting.Table{modelField()}, setting.Common...)
	for _, r := range models {
		for _, f := range r.Fields {
			f.Optional = true
			all = append(all, f)
		}
	}
	slices.SortStableFunc(all, func(a, b setting.Field) int {
		return slices.Index(setting.Groups, a.Group) - slices.Index(setting.Groups, b.Group)
	})
	return all
}()

// applies holds for a blend, or for any object that a variant of the model takes.
func (s Settings) applies(key string) bool {
	blend := s.row(nil)
	return blend.heeds(key) || blend.flag == "" && slices.ContainsFunc(models, func(r row) bool { return r.takes != nil && s.allows(r) && r.heeds(key) })
}

func (r row) heeds(key string) bool {
	field, _ := fields.Find(key)
	_, own := setting.Table(r.Fields).Find(key)
	return !field.Optional && !slices.Contains(r.Ignores, key) || own || slices.Contains(r.Reads, key)
}

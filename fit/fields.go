package fit

import (
	"slices"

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

func (s Settings) applies(key string) bool {
	field, _ := fields.Find(key)
	r := s.row()
	_, own := setting.Table(r.Fields).Find(key)
	return !field.Optional || own || slices.Contains(r.Reads, key)
}

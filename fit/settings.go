package fit

import (
	"errors"
	"fmt"
	"maps"
	"slices"
	"strconv"
)

// Settings holds the choices that differ from the defaults, as text, by the keys of Fields.
// The zero value is the defaults. Methods return copies, so a Settings can be shared.
type Settings map[string]string

// With returns the settings with one key changed, or with it removed when value is empty.
// The error says, in words for the user, why a value is impossible.
func (s Settings) With(key, value string) (Settings, error) {
	changed := Merge(s)
	if value == "" {
		delete(changed, key)
		return changed, nil
	}
	clean, err := parseSetting(key, value)
	if err != nil {
		return s, err
	}
	changed[key] = clean
	return changed, nil
}

// Merge lays settings over each other; later ones win.
func Merge(layers ...Settings) Settings {
	merged := Settings{}
	for _, layer := range layers {
		maps.Copy(merged, layer)
	}
	return merged
}

// Get returns the value of a key, or its default. Empty means that the value is derived from the data.
func (s Settings) Get(key string) string {
	if value, ok := s[key]; ok && value != "" {
		return value
	}
	field, _ := fieldByKey(key)
	return field.Default
}

// Check reports an unknown key, an impossible value, or values that contradict each other.
func (s Settings) Check() error {
	for _, key := range slices.Sorted(maps.Keys(s)) {
		if _, err := s.With(key, s[key]); err != nil {
			return err
		}
	}
	s = s.effective()
	if s.number("cut.marginal") > s.number("cut.lensed") {
		return fmt.Errorf("cut.marginal (%s d) must not be above cut.lensed (%s d)", s.Get("cut.marginal"), s.Get("cut.lensed"))
	}
	if s.asPublished() && s.Get("model") != freeformModel {
		return errors.New("as-published is the paper's model, so it needs model freeform")
	}
	return nil
}

// effective keeps, in canonical form, only the choices that can change a result.
func (s Settings) effective() Settings {
	clean := Settings{}
	for key, value := range s {
		if parsed, err := parseSetting(key, value); err == nil {
			clean[key] = parsed
		}
	}
	kept := Settings{}
	for key, value := range clean {
		if field, _ := fieldByKey(key); value != field.Default && field.Applies(clean) {
			kept[key] = value
		}
	}
	return kept
}

func parseSetting(key, value string) (string, error) {
	field, ok := fieldByKey(key)
	if !ok {
		return "", fmt.Errorf("there is no setting %q", key)
	}
	clean, err := field.parse(value)
	if err != nil {
		return "", fmt.Errorf("%s %w", key, err)
	}
	return clean, nil
}

// The accessors below read settings that have been through effective, so they cannot meet bad text.

func (s Settings) number(key string) float64 {
	value, _ := strconv.ParseFloat(s.Get(key), 64)
	return value
}

func (s Settings) count(key string) int { return int(s.number(key)) }

func (s Settings) span(key string) (Range, bool) {
	r, err := parseRange(s.Get(key))
	return r, err == nil
}

func (s Settings) seed() uint64 {
	seed, _ := strconv.ParseUint(s.Get("seed"), 10, 64)
	return seed
}

func (s Settings) asPublished() bool { return s.Get("as-published") == "true" }

// images is the number of images that the user fixed, or 0.
func (s Settings) images() int { return s.count("images") }

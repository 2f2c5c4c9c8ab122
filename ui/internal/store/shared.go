package store

import (
	"bytes"
	"cmp"
	"errors"
	"fmt"
	"maps"
	"os"
	"slices"
	"strconv"
	"strings"

	"github.com/pelletier/go-toml/v2"
	"golang.org/x/text/encoding/unicode"
	"golang.org/x/text/transform"

	"unblend/fit"
)

const (
	settingsFile    = "settings.toml"
	settingsVersion = 1
)

// ErrNoPreset is Open's error when no settings file defines the preset asked for.
var ErrNoPreset = errors.New("no preset is named")

// Preset is a named group of settings.
type Preset struct {
	Name, About string
	Settings    fit.Settings
}

// Settings is what an object is fitted with: the shared settings, then the chosen preset, then its own, then flags.
func (s *Store) Settings(id string, flags fit.Settings) fit.Settings {
	return fit.Merge(s.shared, s.Object(id).Settings, flags)
}

// Presets lists the presets of the settings files by name.
func (s *Store) Presets() []Preset { return s.presets }

// settingError is fit's refusal of one key or its value.
type settingError struct {
	key string
	error
}

// canonical checks settings, and puts each value in the form that fit keeps. Empty values stay empty.
func canonical(values map[string]string) (map[string]string, error) {
	checked := map[string]string{}
	for _, key := range slices.Sorted(maps.Keys(values)) {
		one, err := fit.Settings{}.With(key, values[key])
		if err != nil {
			return nil, &settingError{key, err}
		}
		checked[key] = one[key]
	}
	return checked, nil
}

// loadShared fails on any fault in a settings file: to go on without it would quietly fit with other priors.
func (s *Store) loadShared(opts Options) error {
	presets := map[string]Preset{}
	for _, path := range s.inRoots(settingsFile) {
		if err := s.readSettings(path, presets); err != nil && !absent(err) {
			return err
		}
	}
	if opts.SettingsFile != "" {
		if err := s.readSettings(opts.SettingsFile, presets); err != nil {
			return err
		}
	}
	names := slices.Sorted(maps.Keys(presets))
	for _, name := range names {
		s.presets = append(s.presets, presets[name])
	}
	if opts.Preset == "" {
		return nil
	}
	preset, found := presets[opts.Preset]
	if !found {
		return fmt.Errorf("%w %q; the workspace's %s and --settings FILE define: %s",
			ErrNoPreset, opts.Preset, settingsFile, cmp.Or(strings.Join(names, ", "), "none"))
	}
	s.shared = fit.Merge(s.shared, preset.Settings)
	return nil
}

type settingsDocument struct {
	Version  int                       `toml:"version"`
	Settings map[string]any            `toml:"settings"`
	Presets  map[string]map[string]any `toml:"presets"`
}

func (s *Store) readSettings(path string, presets map[string]Preset) error {
	text, err := os.ReadFile(path)
	if err != nil {
		return err
	}
	// Windows may save with a byte-order mark, and in UTF-16.
	if text, _, err = transform.Bytes(unicode.BOMOverride(transform.Nop), text); err != nil {
		return fmt.Errorf("%s: %w", path, err)
	}
	document, err := decodeSettings(path, text)
	if err != nil {
		return err
	}
	shared, err := settingsOf(document.Settings)
	if err != nil {
		return locateFault(path, text, "settings", err)
	}
	s.shared = fit.Merge(s.shared, shared)
	for name, table := range document.Presets {
		about, _ := table["about"].(string)
		delete(table, "about")
		settings, err := settingsOf(table)
		if err != nil {
			return locateFault(path, text, "presets."+name, err)
		}
		presets[name] = Preset{name, about, settings}
	}
	return nil
}

// locateFault names the line of a refused setting, or its table where the key is not written plainly.
func locateFault(path string, text []byte, table string, err error) error {
	var refused *settingError
	if errors.As(err, &refused) {
		inside := false
		for i, line := range strings.Split(string(text), "\n") {
			key, _, _ := strings.Cut(line, "=")
			if key = strings.Trim(key, " \t\r\""); strings.HasPrefix(key, "[") {
				inside = strings.HasPrefix(key, "["+table+"]")
			} else if inside && key == refused.key {
				return fmt.Errorf("%s:%d: %w", path, i+1, err)
			}
		}
	}
	return fmt.Errorf("%s: [%s]: %w", path, table, err)
}

func decodeSettings(path string, text []byte) (document settingsDocument, err error) {
	err = toml.NewDecoder(bytes.NewReader(text)).DisallowUnknownFields().Decode(&document)
	var unknown *toml.StrictMissingError
	var syntax *toml.DecodeError
	switch {
	case document.Version > settingsVersion:
		return document, fmt.Errorf("%s: written for a newer Unblend (version %d; this one reads up to %d)", path, document.Version, settingsVersion)
	case errors.As(err, &unknown):
		line, _ := unknown.Errors[0].Position()
		return document, fmt.Errorf("%s:%d: %q must go under [settings] or [presets.NAME]", path, line, strings.Join(unknown.Errors[0].Key(), "."))
	case errors.As(err, &syntax):
		line, _ := syntax.Position()
		return document, fmt.Errorf("%s:%d: %w", path, line, err)
	case err != nil:
		return document, fmt.Errorf("%s: %w", path, err)
	}
	return document, nil
}

func settingsOf(table map[string]any) (fit.Settings, error) {
	values := map[string]string{}
	flatten("", table, values)
	checked, err := canonical(values)
	if err != nil {
		return nil, err
	}
	maps.DeleteFunc(checked, func(_, value string) bool { return value == "" })
	return checked, fit.Settings(checked).Check()
}

// flatten turns TOML's nested tables back into dotted keys, and its values into the text that a flag would take.
func flatten(prefix string, table map[string]any, into map[string]string) {
	for key, value := range table {
		if inner, ok := value.(map[string]any); ok {
			flatten(prefix+key+".", inner, into)
		} else {
			into[prefix+key] = flagText(value)
		}
	}
}

// flagText writes a list of numbers as a range and a list of strings with commas.
func flagText(value any) string {
	switch value := value.(type) {
	case float64:
		return strconv.FormatFloat(value, 'f', -1, 64)
	case []any:
		parts, separator := make([]string, len(value)), ":"
		for i, element := range value {
			if _, isText := element.(string); isText {
				separator = ","
			}
			parts[i] = flagText(element)
		}
		return strings.Join(parts, separator)
	}
	return fmt.Sprint(value)
}

package app

import (
	"fmt"
	"slices"

	"unblend/data"
	"unblend/themes"
	"unblend/ui/internal/catalog"
	"unblend/ui/internal/console"
	"unblend/ui/internal/export"
	"unblend/ui/internal/pane"
)

func (m *model) showHelp() {
	m.overlay = &page{show: func(a pane.Area, scroll *pane.Scroll) string {
		return pane.Help(a, m.helpGroups(), m.store.Where()+".", scroll)
	}}
}

func (m *model) showProblems() {
	m.overlay = &page{show: func(a pane.Area, scroll *pane.Scroll) string { return pane.Problems(a, m.problems, scroll) }}
}

func (m *model) sortMenu() {
	about := map[catalog.Order]string{
		catalog.ByEvidence: "the template's ln B, highest first", catalog.ByVerdict: "lensed first",
		catalog.ByDelay: "longest first", catalog.ByDecision: "accepted first",
	}
	m.overlay = &menu{title: "Sort", cursor: int(m.list.Order()), items: func() (items []item) {
		for _, order := range catalog.Orders() {
			items = append(items, item{pane.Choice{Label: order.String(), About: about[order], On: order == m.list.Order()}, func() { m.list.Sort(order) }})
		}
		return items
	}}
}

func (m *model) bandMenu(s *pane.Subject) {
	if len(s.Curve.Bands) == 0 {
		return
	}
	m.overlay = &menu{title: "Bands to show", staysOpen: true, items: func() (items []item) {
		for _, band := range s.Curve.Bands {
			choice := pane.Choice{Label: band.Name, About: console.Plural(len(band.Points), "point"), On: !m.curve.Hidden(band.Name)}
			items = append(items, item{choice, func() { m.curve.ToggleBand(band.Name) }})
		}
		return items
	}}
}

func (m *model) presetMenu(s *pane.Subject) {
	var items []item
	for _, preset := range m.store.Presets() {
		items = append(items, item{pane.Choice{Label: preset.Name, About: preset.About}, func() { m.tabs.Priors.Refusal = m.set(s, preset.Settings) }})
	}
	if items == nil {
		m.say("There are no presets; they go in the workspace's settings.toml.")
		return
	}
	m.overlay = &menu{title: "Preset for " + s.ID, items: func() []item { return items }}
}

func (m *model) lookMenu() {
	m.overlay = &menu{title: "Look", staysOpen: true, items: func() (items []item) {
		for _, name := range m.themes {
			items = append(items, item{pane.Choice{Label: name, About: "theme", On: name == m.theme}, func() { m.fail(m.setTheme(name)) }})
		}
		for _, glyphs := range []themes.Glyphs{themes.Braille, themes.Blocks, themes.ASCII} {
			items = append(items, item{pane.Choice{Label: string(glyphs), About: "plots", On: glyphs == m.look.Glyphs}, func() { m.setGlyphs(glyphs) }})
		}
		return append(items, item{pane.Choice{Label: "low bandwidth", About: "redraw less often", On: m.lowBandwidth}, func() { m.lowBandwidth = !m.lowBandwidth }})
	}}
}

func (m *model) exportMenu(s *pane.Subject) {
	items := []item{{pane.Choice{Label: "results and decisions", About: "CSV, ECSV and JSON"}, func() { m.exportTable(m.list.All()) }}}
	if shown := slices.Clone(m.list.Shown()); len(shown) < len(m.list.All()) {
		items = append(items, item{pane.Choice{Label: "the same, as filtered", About: console.Plural(len(shown), "object")}, func() { m.exportTable(shown) }})
	}
	if curve, result := s.Curve, s.Fit().Result; result != nil && result.Curves != nil {
		items = append(items, item{pane.Choice{Label: "figure and draws of " + s.ID, About: "PNG, SVG, PDF and CSV"}, func() {
			m.export(func() ([]string, error) {
				return export.Object(export.DefaultDir, curve, result, "png", "svg", "pdf", export.DrawsFormat)
			})
		}})
	}
	m.overlay = &menu{title: "Export to " + export.DefaultDir, items: func() []item { return items }}
}

func (m *model) exportTable(rows []*catalog.Row) {
	entries, flags := make([]data.Entry, len(rows)), m.flags
	for i, row := range rows {
		entries[i] = row.Entry
	}
	m.export(func() ([]string, error) { return export.Catalog(export.DefaultDir, m.store, entries, flags) })
}

func (m *model) export(write func() (files []string, err error)) {
	m.exporting++
	m.spawn(func() func() {
		files, err := write()
		return func() {
			if m.exporting--; err != nil {
				m.fail(fmt.Errorf("not exported: %w", err))
			} else if len(files) > 0 {
				m.say(fmt.Sprintf("Wrote %s and %d more.", files[0], len(files)-1))
			}
		}
	})
}

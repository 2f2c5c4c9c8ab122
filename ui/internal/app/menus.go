package app

import (
	"unblend/themes"
	"unblend/ui/internal/catalog"
	"unblend/ui/internal/console"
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
		catalog.ByEvidence: "ln B of lensing, highest first", catalog.ByVerdict: "lensed first",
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

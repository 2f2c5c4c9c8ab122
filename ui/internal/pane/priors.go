package pane

import (
	"fmt"
	"image"
	"slices"
	"strings"

	"unblend/fit"
	"unblend/ui/internal/plot"
)

// Priors is the form of every setting that applies to the subject.
type Priors struct {
	Editor  *Editor // set while a value is being typed
	Refusal error   // why the last value was not taken

	key       string
	scroll    Scroll
	rows      map[string]image.Rectangle
	marginals marginals
}

// fields always includes the redshift, because the screening uses it whatever the model.
func fields(s *Subject) []fit.Field {
	return slices.DeleteFunc(fit.Fields(), func(f fit.Field) bool { return !f.Applies(s.Settings) && f.Key != "redshift" })
}

func (p *Priors) place(all []fit.Field) int {
	return max(slices.IndexFunc(all, func(f fit.Field) bool { return f.Key == p.key }), 0)
}

// Field is the setting under the cursor.
func (p *Priors) Field(s *Subject) fit.Field {
	all := fields(s)
	return all[p.place(all)]
}

// Move steps the cursor.
func (p *Priors) Move(s *Subject, by int) {
	all := fields(s)
	p.key, p.Refusal = all[max(min(p.place(all)+by, len(all)-1), 0)].Key, nil
}

// Click puts the cursor on the setting at a point of the screen.
func (p *Priors) Click(at image.Point) {
	for key, bounds := range p.rows {
		if at.In(bounds) {
			p.key, p.Refusal = key, nil
		}
	}
}

// Draw puts the form beside the explanation of the setting under the cursor.
func (p *Priors) Draw(c plot.Canvas, s *Subject, focused bool) {
	formWidth, groupWidth := 46, 8
	if c.W < 84 {
		formWidth, groupWidth = 38, 0
	}
	form, aside := c.CutLeft(formWidth, 2)
	all := fields(s)
	cursor := p.place(all)
	p.scroll.follow(cursor, len(all), form)
	p.rows = map[string]image.Rectangle{}
	for y := 0; y < form.H && p.scroll.top+y < len(all); y++ {
		i := p.scroll.top + y
		group, row := form.Sub(0, y, form.W-1, 1).CutLeft(groupWidth, 0)
		if y == 0 || all[i].Group != all[i-1].Group {
			group.Write(0, 0, plot.Ink(c.Accent).Text(all[i].Group))
		}
		p.rows[all[i].Key] = row.Bounds()
		p.row(row, s, all[i], i == cursor, focused)
	}
	p.explain(aside, s, all[cursor])
}

func (p *Priors) row(c plot.Canvas, s *Subject, field fit.Field, selected, focused bool) {
	label, value := c.CutLeft(18, 1)
	label.Write(2, 0, c.Label().Text(field.Label))
	text := settingText(field.Key, s.Value(field.Key))
	switch {
	case selected && p.Editor != nil:
		p.Editor.Draw(value)
	case s.Object.Settings[field.Key] != "":
		value.Write(0, 0, c.Key().Text(text+" *"))
	case s.Settings[field.Key] != "":
		value.Write(0, 0, plot.Ink(c.Accent).Text(text))
	default:
		value.Write(0, 0, plot.Plain(text))
	}
	if selected {
		if c.Set(0, 0, '▸', c.Key()); focused && p.Editor == nil {
			c.Highlight()
		}
	}
}

func (p *Priors) explain(c plot.Canvas, s *Subject, field fit.Field) {
	y := c.Paragraph(0, bold.Text(field.Key+"  "), c.Label().Text(field.Help))
	if p.Refusal != nil {
		c.Paragraph(y, plot.Ink(c.Bad).With(plot.Bold).Text("✗ "+p.Refusal.Error()))
		return
	}
	prior, isPrior := findPrior(s.Plan.Priors, field.Key)
	if isPrior {
		y = c.Paragraph(y, plot.Plain(fmt.Sprintf("Derived %s: %s.", interval(prior.Derived), prior.Reason)))
	}
	switch {
	case s.Object.Settings[field.Key] != "" && field.Default != "":
		y = c.Paragraph(y, hinted(c.Look, "Changed from "+field.Default+". [r] resets it, [R] everything.")...)
	case s.Object.Settings[field.Key] != "":
		y = c.Paragraph(y, hinted(c.Look, "Changed for this object. [r] resets it, [R] everything.")...)
	case s.Settings[field.Key] != "":
		y = c.Paragraph(y, c.Label().Text("Set for every object."))
	}
	if field.Choices != nil {
		y = c.Paragraph(y, plot.Plain("One of "+strings.Join(field.Choices, ", ")+"."))
	}
	name := strings.TrimPrefix(field.Key, "prior.")
	if _, rest := c.CutTop(y + 1); isPrior && rest.H >= 4 && s.Fit().draws().Trace(name) != nil {
		p.marginals.draw(rest, s, s.Fit(), name, plot.Range(prior.Range), "within the prior: ")
	}
}

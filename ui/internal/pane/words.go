package pane

import (
	"fmt"
	"math"
	"strconv"
	"strings"

	"unblend/fit"
	"unblend/themes"
	"unblend/ui/internal/plot"
	"unblend/ui/internal/store"
)

type line = []plot.Span

var bold = plot.Style{Attr: plot.Bold}

// Count writes a whole number with thousands apart.
func Count(n int) string {
	digits := strconv.Itoa(n)
	for i := len(digits) - 3; i > 0 && n > 0; i -= 3 {
		digits = digits[:i] + "," + digits[i:]
	}
	return digits
}

// Sentence gives text a full stop, and a capital unless it starts with a name such as "b_g" or "prior.delay".
func Sentence(text string) string {
	if text == "" {
		return ""
	}
	if first, _, _ := strings.Cut(text, " "); strings.Trim(first, "abcdefghijklmnopqrstuvwxyz-,:") == "" && first != "ln" {
		text = strings.ToUpper(text[:1]) + text[1:]
	}
	return strings.TrimSuffix(text, ".") + "."
}

// decimals is how many it takes to show an uncertainty to two figures, or to one where that is a 3 or more.
func decimals(uncertainty float64) int {
	if !(uncertainty > 1e-6) {
		return 2
	}
	return max(0, int(math.Ceil(-math.Log10(uncertainty/3))))
}

// measure writes the median and 68% interval, with both sides where they differ.
func measure(s fit.Summary) string {
	up, down := s.Q84-s.Q50, s.Q50-s.Q16
	n := decimals(min(up, down))
	if max(up, down) > 1.5*min(up, down) {
		return fmt.Sprintf("%.*f +%.*f −%.*f", n, s.Q50, n, up, n, down)
	}
	return fmt.Sprintf("%.*f ± %.*f", n, s.Q50, n, (up+down)/2)
}

func measureAll(summaries []fit.Summary) string {
	var texts []string
	for _, s := range summaries {
		texts = append(texts, measure(s))
	}
	return strings.Join(texts, ", ")
}

// short writes a number to about four figures, without an exponent where it is of ordinary size.
func short(v float64) string {
	if size := math.Abs(v); size >= 1000 && size < 1e8 {
		return strings.TrimSuffix(strconv.FormatFloat(v, 'f', 1, 64), ".0")
	}
	return strconv.FormatFloat(v, 'g', 4, 64)
}

func interval(r fit.Range) string { return short(r.Low) + " to " + short(r.High) }

// symbol is how a parameter is written, and its unit. A quad's delays and ratios are numbered by their image.
func symbol(name string, draws *fit.Draws) (text, unit string) {
	i, isDelay, ok := imageParameter(name)
	switch {
	case name == "lp":
		return "log density", ""
	case !ok:
		return name, ""
	case isDelay:
		text, unit = "Δt", " d"
	default:
		text = "μ"
	}
	if draws.Trace("delay2") != nil {
		text += string('₂' + rune(i))
	}
	return text, unit
}

// imageParameter places "delay", "ratio", "delay2" and the like among the later images, from 0.
func imageParameter(name string) (image int, isDelay, ok bool) {
	for image := range 3 {
		if delay, ratio := imageNames(image); name == delay || name == ratio {
			return image, name == delay, true
		}
	}
	return 0, false, false
}

func imageNames(image int) (delay, ratio string) {
	return [...]string{"delay", "delay2", "delay3"}[image], [...]string{"ratio", "ratio2", "ratio3"}[image]
}

func verdictColor(look *plot.Look, verdict fit.Verdict) themes.Color {
	switch verdict {
	case fit.Lensed:
		return look.Lensed
	case fit.Marginal:
		return look.Marginal
	case fit.NoEvidence:
		return look.NoEvidence
	}
	return look.Inconclusive
}

func verdictWord(verdict fit.Verdict) string { return strings.ReplaceAll(string(verdict), "-", " ") }

func verdictBadge(look *plot.Look, verdict fit.Verdict) plot.Span {
	return look.Badge(verdictColor(look, verdict)).Text(" " + strings.ToUpper(verdictWord(verdict)) + " ")
}

// choiceMark is the symbol of a decision, and its word.
func choiceMark(look *plot.Look, choice store.Choice) (mark plot.Span, word string) {
	switch choice {
	case store.Accept:
		return plot.Ink(look.Good).With(plot.Bold).Text("✓"), "accepted"
	case store.Reject:
		return plot.Ink(look.Bad).Text("✗"), "rejected"
	case store.Unsure:
		return plot.Ink(look.Warning).With(plot.Bold).Text("?"), "unsure"
	}
	return plot.Plain(" "), ""
}

// measures lists a result's delays and ratios, which exist only where they are measurements.
func measures(look *plot.Look, r *fit.Result) (delays, ratios line) {
	list := func(label, unit string, summaries []fit.Summary) line {
		if len(summaries) == 0 {
			return nil
		}
		return line{look.Label().Text(label + " "), bold.Text(measureAll(summaries) + unit)}
	}
	return list("Δt", " d", r.Delays), list("μ", "", r.Ratios)
}

// hinted styles the keys in a text, which are written in [brackets]. Without colour the brackets stay.
func hinted(look *plot.Look, text string) (spans line) {
	for text != "" {
		before, rest, _ := strings.Cut(text, "[")
		key, after, _ := strings.Cut(rest, "]")
		if key != "" && !look.Colored() {
			key = "[" + key + "]"
		}
		spans, text = append(spans, look.Label().Text(before), look.Key().Text(key)), after
	}
	return spans
}

// gauge colours a diagnostic by whether it passes.
func gauge(look *plot.Look, label, value string, passes bool) line {
	style := plot.Ink(look.Good)
	if !passes {
		style, value = plot.Ink(look.Warning).With(plot.Bold), value+"!"
	}
	return line{look.Label().Text(label + " "), style.Text(value), plot.Plain("  ")}
}

func number(settings fit.Settings, key string) float64 {
	value, _ := strconv.ParseFloat(settings.Get(key), 64) // settings are checked where they enter
	return value
}

func chi2(value float64, dof int) string { return fmt.Sprintf("χ² %.1f for %d dof", value, dof) }

package studycmd

import (
	"errors"
	"fmt"
	"math"
	"strconv"
	"strings"

	"github.com/spf13/pflag"

	"unblend/data/sim"
	"unblend/ui/internal/flags"
)

func rangeValue(r *sim.Range) pflag.Value {
	return flags.Func("RANGE", func(text string) (err error) {
		if *r, err = parseRange(text); err == nil && *r == (sim.Range{}) {
			err = errors.New("it must be above 0") // a recipe would take 0 as not given
		}
		return err
	})
}

func rangesValue(ranges *[]sim.Range) pflag.Value { return listValue("RANGE", ranges, parseRange) }

func countsValue(counts *[]int) pflag.Value {
	return listValue("N,...", counts, func(text string) (int, error) {
		n, err := strconv.Atoi(text)
		if err != nil {
			return 0, errors.New("give whole numbers, such as 1,2")
		}
		return n, nil
	})
}

func parseDays(text string) (float64, error) {
	days, err := strconv.ParseFloat(text, 64)
	if err != nil || !(math.Abs(days) <= 1000) {
		return 0, errors.New("give days from -1000 to 1000, such as 0,5,15")
	}
	return days, nil
}

func listValue[T any](kind string, list *[]T, parse func(string) (T, error)) pflag.Value {
	return flags.Func(kind, func(text string) error {
		*list = nil
		for part := range strings.SplitSeq(text, ",") {
			value, err := parse(strings.TrimSpace(part))
			if err != nil {
				return err
			}
			*list = append(*list, value)
		}
		return nil
	})
}

// parseRange reads NUMBER or LOW:HIGH. A closing % applies to both ends.
func parseRange(text string) (sim.Range, error) {
	divisor := 1.0
	if strings.HasSuffix(text, "%") {
		text, divisor = strings.ReplaceAll(text, "%", ""), 100
	}
	lowText, highText, both := strings.Cut(text, ":")
	if !both {
		highText = lowText
	}
	low, lowErr := strconv.ParseFloat(lowText, 64)
	high, highErr := strconv.ParseFloat(highText, 64)
	if lowErr != nil || highErr != nil {
		return sim.Range{}, errors.New("give a number, or LOW:HIGH")
	}
	return sim.Range{Low: low / divisor, High: high / divisor}, nil
}

func show(r sim.Range) string { return fmt.Sprintf("%.2g:%.2g", r.Low, r.High) }

type defaulted struct {
	pflag.Value
	text string
}

func (d defaulted) String() string { return d.text }

// withDefault has help show a default for the value.
func withDefault(value pflag.Value, text string) pflag.Value { return defaulted{value, text} }

package fit

import (
	"go/ast"
	"go/parser"
	"go/token"
	"reflect"
	"regexp"
	"testing"
)

// go doc does not follow an alias, so its comment must list what it stands for.
func TestAliasesDocumentTheirFieldsAndMethods(t *testing.T) {
	comments := map[string]string{}
	for _, name := range []string{"parts.go", "plan.go", "snapshot.go", "forecast.go"} {
		file, err := parser.ParseFile(token.NewFileSet(), name, nil, parser.ParseComments)
		if err != nil {
			t.Fatal(err)
		}
		for _, declaration := range file.Decls {
			if d, ok := declaration.(*ast.GenDecl); ok && d.Tok == token.TYPE {
				comments[d.Specs[0].(*ast.TypeSpec).Name.Name] = d.Doc.Text()
			}
		}
	}
	for name, value := range map[string]any{
		"Summary": Summary{}, "Parameter": Parameter{}, "Mode": Mode{}, "Evidence": Evidence{}, "Exclusion": Exclusion{},
		"Quality": Quality{}, "BandQuality": BandQuality{}, "Warning": Warning{}, "BandCurve": BandCurve{}, "Residual": Residual{},
		"Lensing": Lensing{}, "Interval": Interval{}, "ChainState": ChainState{}, "Draws": Draws{}, "Histogram": Histogram{},
		"Density": Density{}, "PlanBand": PlanBand{}, "LeftOut": LeftOut{}, "Peak": Peak{}, "Prior": Prior{},
		"Range": Range{}, "Forecast": Forecast{}, "ImagePeak": ImagePeak{}, "BandForecast": BandForecast{}, "Outlook": Outlook{},
		"BandOutlook": BandOutlook{}, "Night": Night{}, "NextImage": NextImage{},
	} {
		var members []string
		kind := reflect.TypeOf(value)
		for field := range kind.Fields() {
			members = append(members, field.Name)
		}
		for method := range reflect.PointerTo(kind).Methods() {
			members = append(members, method.Name)
		}
		for _, member := range members {
			if ast.IsExported(member) && !regexp.MustCompile(`\b`+member+`\b`).MatchString(comments[name]) {
				t.Errorf("the comment on %s leaves out %s", name, member)
			}
		}
	}
}

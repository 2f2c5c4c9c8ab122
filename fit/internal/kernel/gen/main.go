// Command gen writes the kernel's assembly for one instruction set. The kernel's path type
// says what each routine does, and has the same in plain Go.
package main

import (
	"flag"

	"github.com/mmcloughlin/avo/build"

	"unblend/fit/internal/kernel/layout"
)

func main() {
	wide := flag.Bool("avx512", false, "write AVX-512 instead of AVX2")
	flag.Parse()
	m := machine{suffix: "AVX2", lanes: 4}
	if *wide {
		m = machine{suffix: "AVX512", lanes: 8}
	}
	build.Package("unblend/fit/internal/kernel")
	m.addImage()
	m.gram()
	m.adjoin()
	m.sumImage()
	m.mapSlice("exp", -layout.ExpLimit, layout.ExpLimit, m.exp)
	m.mapSlice("log", 0x1p-1022, 0x1p1023, m.log)
	m.combine()
	m.addTile()
	m.sweep()
	m.addRows()
	m.addScaled()
	m.sandwich()
	m.addSplines()
	m.dotSplines()
	m.read()
	build.Generate()
}

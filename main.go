// Unblend tells whether a supernova's lightcurve holds more than one lensed image, and measures the delays.
package main

import (
	"os"

	"unblend/ui"
)

func main() {
	os.Exit(ui.Main(os.Args[1:]))
}

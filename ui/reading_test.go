package ui_test

import "testing"

func TestInspectShowsFactsAndImagesUpToADate(t *testing.T) {
	d := newDesk(t)
	d.write("a.csv", "mjd,band,mag,magerr,image\n60000.9,g,20,0.1,A\n60000.9,g,21,0.1,B\n60001.1,g,20,0.1,A\n")
	d.write("z.csv", "id,z_spec,z_err,ebv,z_lens\na,0.4,0.001,0.03,0.2\n")
	d.run(0, "inspect", "a.csv", "--meta=z.csv", "--resolved", "--until=2023-02-25").
		prints("2 points", "z 0.4 ± 0.001 (spectroscopic)", "E(B−V) 0.03", "lens     z 0.2", "images   A, B", "1 row: after the date")
	d.run(2, "inspect", "a.csv", "--until=soon").says("give an MJD")
}

func TestAnArrayPastSlurmsDefaultSizeIsWarnedOf(t *testing.T) {
	d := newDesk(t)
	d.catalog("curves", 1)
	d.run(0, "cluster", "curves", "--print", "--shards=1001").says("MaxArraySize")
}

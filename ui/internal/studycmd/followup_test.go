package studycmd

import "testing"

func TestTheFollowUpStudyHasARowForEachNumberOfEpochs(t *testing.T) {
	inScratch(t)
	out, _ := succeed(t, Validate(), "--follow-up --scale 0.01 --fresh"+quick)
	wantAll(t, out, "resolved epochs", "\n  0  ", "\n  1  ", "\n  3  ", "1/1")
	for _, args := range []string{"--follow-up mock", "--follow-up --images 4", "--follow-up --scale 0"} {
		if _, _, err := execute(t, Validate(), args); err == nil {
			t.Errorf("validate %s is accepted", args)
		}
	}
}

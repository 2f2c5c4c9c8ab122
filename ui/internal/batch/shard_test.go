package batch

import (
	"fmt"
	"testing"
)

// The answers are SHA-256's, worked out apart from this code.
func TestShardsNeverChange(t *testing.T) {
	for id, want := range map[string]int{"ZTF18abcdefg": 391, "sys001": 462, "1248677": 406, "": 653} {
		if got := ShardOf(id, 1000); got != want {
			t.Errorf("%q is in shard %d, want %d", id, got, want)
		}
	}
}

func TestShardsSplitSerialIDsEvenly(t *testing.T) {
	const objects, count = 8000, 8
	total := 0
	for index := 1; index <= count; index++ {
		held := 0
		for i := range objects {
			if (Shard{index, count}).Holds(fmt.Sprint(i * count)) {
				held++
			}
		}
		if total += held; held < 880 || held > 1120 {
			t.Errorf("shard %d holds %d", index, held)
		}
	}
	if total != objects {
		t.Errorf("the shards hold %d of %d", total, objects)
	}
}

package batch

import (
	"crypto/sha256"
	"encoding/binary"
	"errors"
	"fmt"
	"strconv"
	"strings"
)

// Shard is part Index, from 1, of a catalog split into Count parts. The zero value is the whole catalog.
// It is the value of --shard.
type Shard struct{ Index, Count int }

// ShardOf says which of count parts an object belongs to. The answer depends on nothing but the id,
// and must never change: people split one catalog across machines and releases.
func ShardOf(id string, count int) int {
	sum := sha256.Sum256([]byte(id))
	return int(binary.BigEndian.Uint64(sum[:])%uint64(count)) + 1
}

// Holds reports whether the object is in this shard.
func (s Shard) Holds(id string) bool {
	return s.Count == 0 || ShardOf(id, s.Count) == s.Index
}

// Set reads "I/N".
func (s *Shard) Set(text string) error {
	before, after, _ := strings.Cut(text, "/")
	index, indexErr := strconv.Atoi(before)
	count, countErr := strconv.Atoi(after)
	if indexErr != nil || countErr != nil || index < 1 || index > count {
		return errors.New("give I/N with I from 1 to N, such as 3/8")
	}
	*s = Shard{index, count}
	return nil
}

func (s Shard) String() string {
	if s.Count == 0 {
		return ""
	}
	return fmt.Sprintf("%d/%d", s.Index, s.Count)
}

// Type names the value in help.
func (Shard) Type() string { return "I/N" }

package disk

import (
	"crypto/sha256"
	"encoding/hex"
)

const maxSlug = 64

// Slug turns any text into a short piece of a file name that is neither a path, a hidden file nor a command-line flag.
// Different texts can share a slug; Digest tells them apart.
func Slug(text string) string {
	name := []byte(text[:min(len(text), maxSlug)])
	for i, c := range name {
		alphanumeric := c >= 'a' && c <= 'z' || c >= 'A' && c <= 'Z' || c >= '0' && c <= '9'
		if !alphanumeric && (i == 0 || c != '-' && c != '+' && c != '.') {
			name[i] = '_'
		}
	}
	if len(name) == 0 {
		return "_"
	}
	return string(name)
}

// Digest is twelve hexadecimal digits that identify the text.
func Digest(text string) string {
	sum := sha256.Sum256([]byte(text))
	return hex.EncodeToString(sum[:6])
}

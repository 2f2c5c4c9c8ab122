package source

import (
	"fmt"
	"io"
	"os"
	"sync"
)

const spoolMemory = 8 << 20

// Spool keeps bytes that can't be read again where they came from. It holds the newest in memory and
// the rest in a temporary file with no name, which vanishes with the process. The zero value is ready.
type Spool struct {
	mu     sync.RWMutex
	file   *os.File
	onDisk int64
	tail   []byte
}

// Size is the offset of the next byte written.
func (s *Spool) Size() int64 {
	s.mu.RLock()
	defer s.mu.RUnlock()
	return s.onDisk + int64(len(s.tail))
}

func (s *Spool) Write(p []byte) (int, error) {
	s.mu.Lock()
	defer s.mu.Unlock()
	if len(s.tail)+len(p) > spoolMemory {
		if err := s.flush(); err != nil {
			return 0, fmt.Errorf("no room for an unpacked copy (TMPDIR chooses the folder): %w", err)
		}
	}
	s.tail = append(s.tail, p...)
	return len(p), nil
}

func (s *Spool) flush() error {
	if s.file == nil {
		file, err := os.CreateTemp("", "unblend-*")
		if err != nil {
			return err
		}
		s.file = file
		if err := os.Remove(file.Name()); err != nil {
			return err
		}
	}
	if _, err := s.file.WriteAt(s.tail, s.onDisk); err != nil {
		return err
	}
	s.onDisk += int64(len(s.tail))
	s.tail = s.tail[:0]
	return nil
}

// ReadAt reads back what was written.
func (s *Spool) ReadAt(p []byte, offset int64) (n int, err error) {
	s.mu.RLock()
	defer s.mu.RUnlock()
	if offset < s.onDisk {
		if n, err = s.file.ReadAt(p[:min(int64(len(p)), s.onDisk-offset)], offset); err != nil {
			return n, err
		}
	}
	if at := offset + int64(n) - s.onDisk; at >= 0 && at < int64(len(s.tail)) {
		n += copy(p[n:], s.tail[at:])
	}
	if n < len(p) {
		return n, io.EOF
	}
	return n, nil
}

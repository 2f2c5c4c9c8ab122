package journal

import (
	"bufio"
	"bytes"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"os"
	"path/filepath"
	"strings"
	"syscall"
	"time"
)

const (
	maxLine = 4 << 20
	// settle is how long a line may take to arrive whole: another NFS client can see zeros where its bytes will be.
	settle = time.Minute
)

var errUnfinished = errors.New("cut short")

// cursor is how far one file has been read.
type cursor struct {
	path    string
	offset  int64
	line    int
	done    bool  // closed, or in a format that we cannot read
	skipped int   // damaged lines
	damage  error // the first of them
	trouble error // what stopped the last read; the next one tries again
}

// Read passes to each the lines that other processes have added since the last call. A line that each refuses is skipped.
// It returns what is now wrong with each file that has a problem. No file is ever changed.
func (l *Log) Read(each func(line []byte) error) []error {
	l.reading.Lock()
	defer l.reading.Unlock()
	var problems []error
	in := bufio.NewReaderSize(nil, 64<<10)
	for _, dir := range l.dirs {
		entries, err := os.ReadDir(dir)
		if err != nil && !errors.Is(err, fs.ErrNotExist) && !errors.Is(err, syscall.ENOTDIR) {
			problems = append(problems, err)
		}
		for _, entry := range entries {
			name := entry.Name()
			if !strings.HasSuffix(name, extension) || name[0] == '.' || strings.Contains(name, l.token) {
				continue
			}
			if err := l.follow(filepath.Join(dir, name), in, each); err != nil {
				problems = append(problems, err)
			}
		}
	}
	return problems
}

func (l *Log) follow(path string, in *bufio.Reader, each func([]byte) error) error {
	c := l.cursors[path]
	if c == nil {
		c = &cursor{path: path}
		l.cursors[path] = c
	}
	if !c.done {
		known := c.trouble != nil
		c.trouble = c.advance(l.header, in, each)
		if !known && errors.Is(c.trouble, errUnfinished) {
			time.Sleep(50 * time.Millisecond) // most likely its writer is in the middle of the line
			c.trouble = c.advance(l.header, in, each)
		}
	}
	return c.problem()
}

// advance opens the file afresh each time, which is what makes an NFS client check its cache.
func (c *cursor) advance(header Header, in *bufio.Reader, each func([]byte) error) error {
	file, err := os.Open(c.path)
	if err != nil {
		return errors.Unwrap(err)
	}
	defer func() { _ = file.Close() }()
	info, err := file.Stat()
	if err != nil {
		return errors.Unwrap(err)
	}
	if info.Size() == 0 {
		return errUnfinished
	}
	in.Reset(io.NewSectionReader(file, c.offset, max(0, info.Size()-c.offset)))
	for !c.done {
		line, length, err := readLine(in)
		switch {
		case errors.Is(err, io.EOF) && length == 0:
			return nil
		case errors.Is(err, io.EOF), bytes.IndexByte(line, 0) >= 0 && time.Since(info.ModTime()) < settle:
			return errUnfinished
		case err != nil:
			return err
		}
		c.offset += length
		c.line++
		c.take(header, line, each)
	}
	return nil
}

func (c *cursor) take(header Header, line []byte, each func([]byte) error) {
	var err error
	switch {
	case c.line == 1:
		err = header.Check(line)
		c.done = errors.Is(err, ErrNewer)
	case string(line) == closing:
		c.done = true
	case len(line) >= maxLine:
		err = errors.New("damaged (too long)")
	case len(bytes.TrimSpace(line)) > 0:
		if err = each(line); err != nil {
			err = fmt.Errorf("damaged (%w)", err)
		}
	}
	if err != nil {
		if c.skipped++; c.damage == nil {
			c.damage = fmt.Errorf("%s:%d: %w", c.path, c.line, err)
		}
	}
}

// readLine returns the next line, cut off soon after maxLine, and its whole length.
func readLine(in *bufio.Reader) (line []byte, length int64, err error) {
	for {
		part, err := in.ReadSlice('\n')
		length += int64(len(part))
		if line == nil && err == nil {
			return part, length, nil
		}
		if len(line) < maxLine {
			line = append(line, part...)
		}
		if !errors.Is(err, bufio.ErrBufferFull) {
			return line, length, err
		}
	}
}

func (c *cursor) problem() error {
	switch {
	case errors.Is(c.damage, ErrNewer):
		return fmt.Errorf("%w; the file is kept, and not read", c.damage)
	case c.skipped == 1:
		return fmt.Errorf("%w; the file is kept, and its other lines are read", c.damage)
	case c.skipped > 1:
		return fmt.Errorf("%w, and %d more lines; the file is kept, and its other lines are read", c.damage, c.skipped-1)
	case c.trouble != nil:
		return fmt.Errorf("%s:%d: %w; the file is kept, and read up to there", c.path, c.line+1, c.trouble)
	}
	return nil
}

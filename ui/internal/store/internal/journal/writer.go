// Package journal keeps a log that many processes on many machines add to at once.
//
// Neither locks nor O_APPEND can be trusted on NFS, so no file ever has two writers: each process creates its own file
// of JSON lines, and a reader takes the union of the folder. A line counts once its newline is there.
package journal

import (
	"crypto/rand"
	"encoding/json"
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"strings"
	"sync"
	"time"

	"unblend/ui/internal/disk"
)

const (
	extension = ".jsonl"
	// closing is the last line of a file whose writer left in good order. Readers need not look at that file again.
	closing = `{"closed":true}` + "\n"
)

// Log is one process's view of a journal.
type Log struct {
	header Header
	dir    string   // where this process writes
	dirs   []string // where it reads
	author string
	token  string // in the name of each file that this Log writes

	writing sync.Mutex
	file    *os.File
	size    int64
	opened  int

	reading sync.Mutex
	cursors map[string]*cursor
}

// New describes a journal that is read from all of dirs and written to the last. It touches no file.
func New(header Header, author string, dirs ...string) *Log {
	return &Log{
		header: header, dir: dirs[len(dirs)-1], dirs: dirs, author: author,
		token: strings.ToLower(rand.Text()[:10]), cursors: map[string]*cursor{},
	}
}

// Append adds one line, and returns once it is on disk.
func (l *Log) Append(value any) error {
	line, err := json.Marshal(value)
	if err != nil {
		return err
	}
	if len(line) >= maxLine {
		return fmt.Errorf("the change is too large to save: the limit is %d MB", maxLine>>20)
	}
	l.writing.Lock()
	defer l.writing.Unlock()
	if err := l.append(append(line, '\n')); err != nil {
		l.abandon()
		return disk.Failure(l.dir, err)
	}
	return nil
}

func (l *Log) append(line []byte) error {
	if l.file != nil && !stillNamed(l.file) {
		l.abandon()
	}
	if l.file == nil {
		if err := l.create(); err != nil {
			return err
		}
	}
	if _, err := l.file.WriteAt(line, l.size); err != nil {
		return err
	}
	if err := l.file.Sync(); err != nil {
		return err
	}
	l.size += int64(len(line))
	return nil
}

// stillNamed is false once the file has been deleted or replaced, when anything more written to it would be lost.
func stillNamed(file *os.File) bool {
	open, err1 := file.Stat()
	named, err2 := os.Stat(file.Name())
	return err1 == nil && err2 == nil && os.SameFile(open, named)
}

func (l *Log) create() error {
	if err := disk.MakeDir(l.dir); err != nil {
		return err
	}
	l.opened++
	name := fmt.Sprintf("%s-%s-%s%d%s", time.Now().UTC().Format("20060102T150405"), disk.Slug(l.author), l.token, l.opened, extension)
	path := filepath.Join(l.dir, name)
	if err := disk.Write(path, l.header.Write); err != nil {
		return err
	}
	disk.Share(path)
	file, err := os.OpenFile(path, os.O_WRONLY, 0)
	if err != nil {
		return err
	}
	info, err := file.Stat()
	if err != nil {
		return errors.Join(err, file.Close())
	}
	l.file, l.size = file, info.Size()
	return nil
}

// abandon takes back a line that failed and gives up the file, so that no later line can follow a torn one.
func (l *Log) abandon() {
	if l.file != nil {
		_ = l.file.Truncate(l.size)
		_ = l.file.Close()
		l.file = nil
	}
}

// Close marks this process's file as finished. A later Append starts another.
func (l *Log) Close() error {
	l.writing.Lock()
	defer l.writing.Unlock()
	if l.file == nil {
		return nil
	}
	if _, err := l.file.WriteAt([]byte(closing), l.size); err != nil {
		l.abandon() // the mark only saves readers time
		return nil
	}
	err := l.file.Close()
	l.file = nil
	return err
}

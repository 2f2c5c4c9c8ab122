// Package disk writes files so that a crash leaves either the whole file or none of it.
package disk

import (
	"bufio"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"os"
	"path/filepath"
	"syscall"

	"github.com/google/renameio/v2"
)

// Write replaces the file at path with what write produces, and returns once that is on disk.
// A device or pipe, such as /dev/stdout, is written in place.
func Write(path string, write func(io.Writer) error) error {
	var err error
	if info, statErr := os.Stat(path); statErr == nil && !info.Mode().IsRegular() {
		err = stream(path, write)
	} else {
		err = replace(path, write)
	}
	if err != nil {
		return Failure(path, err)
	}
	return nil
}

// Failure words a failed write: the file the user knows, and the cause without the name of any temporary file.
func Failure(path string, err error) error {
	var errno syscall.Errno
	if errors.As(err, &errno) {
		err = errno
	}
	return fmt.Errorf("cannot write %s: %w", path, err)
}

func replace(path string, write func(io.Writer) error) error {
	if target, err := filepath.EvalSymlinks(path); err == nil {
		path = target
	}
	dir := filepath.Dir(path)
	file, err := renameio.NewPendingFile(path,
		renameio.WithTempDir(dir), renameio.WithPermissions(0o666), renameio.WithExistingPermissions())
	if err != nil {
		return err
	}
	defer func() { _ = file.Cleanup() }()
	if err := buffered(file, write); err != nil {
		return err
	}
	if err := file.CloseAtomicallyReplace(); err != nil {
		return err
	}
	return syncDir(dir)
}

func stream(path string, write func(io.Writer) error) error {
	file, err := os.OpenFile(path, os.O_WRONLY, 0)
	if err != nil {
		return err
	}
	return errors.Join(buffered(file, write), file.Close())
}

func buffered(file io.Writer, write func(io.Writer) error) error {
	out := bufio.NewWriterSize(file, 64<<10)
	if err := write(out); err != nil {
		return err
	}
	return out.Flush()
}

// syncDir makes the names in a folder survive a power cut, on file systems that can.
func syncDir(dir string) error {
	folder, err := os.Open(dir)
	if err != nil {
		return err
	}
	defer func() { _ = folder.Close() }()
	err = folder.Sync()
	if errors.Is(err, syscall.EINVAL) || errors.Is(err, errors.ErrUnsupported) {
		return nil
	}
	return err
}

// MakeDir creates a folder and its parents. Inside a folder that a group may write to, the group may write to the new one
// too, whatever the umask: otherwise the first person to save would lock the others out.
func MakeDir(dir string) error {
	if info, err := os.Stat(dir); err == nil && info.IsDir() {
		return nil
	}
	parent := filepath.Dir(dir)
	if parent != dir {
		if err := MakeDir(parent); err != nil {
			return err
		}
	}
	if err := os.Mkdir(dir, 0o777); errors.Is(err, fs.ErrExist) {
		return nil
	} else if err != nil {
		return err
	}
	if shared(parent) {
		addMode(dir, 0o070)
	}
	return syncDir(parent)
}

// Share lets the group read a file in a folder that the group may write to.
func Share(path string) {
	if shared(filepath.Dir(path)) {
		addMode(path, 0o040)
	}
}

func shared(dir string) bool {
	info, err := os.Stat(dir)
	return err == nil && info.Mode()&0o020 != 0 && info.Mode()&fs.ModeSticky == 0
}

// addMode ignores failure, as some network file systems have no modes.
func addMode(path string, bits fs.FileMode) {
	if info, err := os.Stat(path); err == nil && info.Mode()&bits != bits {
		_ = os.Chmod(path, info.Mode()|bits)
	}
}

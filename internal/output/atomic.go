package output

import (
	"bufio"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"math/rand/v2"
	"os"
	"path/filepath"
	"strconv"
)

// Check reports whether path can be written, and is none of the inputs under
// any name. It leaves nothing behind.
func Check(path string, inputs ...string) error {
	target, info, err := resolve(path)
	if err != nil {
		return cannotWrite(path, err)
	}
	if info != nil && !info.Mode().IsRegular() {
		return nil
	}
	for _, input := range inputs {
		source, err := os.Stat(input)
		if input == "-" {
			source, err = os.Stdin.Stat()
		}
		if err == nil && info != nil && os.SameFile(source, info) {
			return fmt.Errorf("cannot write %s: it is the input file", path)
		}
	}
	file, err := createBeside(target, info)
	if err != nil {
		return cannotWrite(path, err)
	}
	return cannotWrite(path, errors.Join(file.Close(), os.Remove(file.Name())))
}

// Atomic replaces the file at path with what write produces, through a buffer.
// The new file is synced before it takes the name, so that a failure or a kill
// leaves the old one whole. A symbolic link is followed, permissions are kept,
// and a pipe or device is written directly.
func Atomic(path string, write func(io.Writer) error) error {
	target, info, err := resolve(path)
	if err != nil {
		return cannotWrite(path, err)
	}
	if info != nil && !info.Mode().IsRegular() {
		file, err := os.OpenFile(target, os.O_WRONLY, 0)
		if err != nil {
			return cannotWrite(path, err)
		}
		return cannotWrite(path, errors.Join(fill(file, write), file.Close()))
	}
	file, err := createBeside(target, info)
	if err != nil {
		return cannotWrite(path, err)
	}
	if err = fill(file, write); err == nil {
		err = file.Sync()
	}
	if closeErr := file.Close(); err == nil {
		err = closeErr
	}
	if err == nil {
		err = os.Rename(file.Name(), target)
	}
	if err != nil {
		_ = os.Remove(file.Name())
		return cannotWrite(path, err)
	}
	if folder, err := os.Open(filepath.Dir(target)); err == nil {
		_ = folder.Sync() // makes the rename last, on systems that can
		_ = folder.Close()
	}
	return nil
}

func fill(file *os.File, write func(io.Writer) error) error {
	buffer := bufio.NewWriterSize(file, 1<<16)
	if err := write(buffer); err != nil {
		return err
	}
	return buffer.Flush()
}

// resolve follows links to the file that path means; info is nil if there is none yet.
func resolve(path string) (target string, info fs.FileInfo, err error) {
	info, err = os.Stat(path)
	switch {
	case path == "":
		return "", nil, errors.New("the file name is empty")
	case errors.Is(err, fs.ErrNotExist):
		return path, nil, nil
	case err != nil:
		return "", nil, err
	case info.IsDir():
		return "", nil, errors.New("it is a folder")
	case !info.Mode().IsRegular():
		return path, info, nil
	case info.Mode().Perm()&0o222 == 0:
		return "", nil, errors.New("the file is read-only")
	}
	target, err = filepath.EvalSymlinks(path)
	return target, info, err
}

// createBeside makes a new file in target's folder, with the permissions of the old one.
func createBeside(target string, old fs.FileInfo) (*os.File, error) {
	folder, _ := filepath.Split(target)
	name := folder + ".tourcut-" + strconv.FormatUint(rand.Uint64(), 36) + ".tmp"
	mode := fs.FileMode(0o666)
	if old != nil {
		mode = old.Mode().Perm()
	}
	file, err := os.OpenFile(name, os.O_WRONLY|os.O_CREATE|os.O_EXCL, mode)
	if err == nil && old != nil {
		_ = file.Chmod(mode) // undoes the umask, where the file system has permissions
	}
	return file, err
}

// cannotWrite names the user's path in place of a temporary one.
func cannotWrite(path string, err error) error {
	if err == nil {
		return nil
	}
	if pathError, ok := errors.AsType[*fs.PathError](err); ok {
		err = pathError.Err
	}
	return fmt.Errorf("cannot write %s: %w", path, err)
}

package textfile

import (
	"errors"
	"io/fs"
	"os"

	"github.com/causal-debug/causal/internal/base/diag"
)

// ReadFile returns all that a file holds, decompressed. It may use the storage of spare.
func ReadFile(spare []byte, path string) ([]byte, error) {
	f, err := os.Open(path)
	if err != nil {
		return nil, FileError(path, err)
	}
	defer func() { _ = f.Close() }() // nothing was written
	var size int64
	if info, err := f.Stat(); err == nil {
		size = info.Size()
	}
	return Read(spare, f, size, path)
}

// ReadText reads a file that people write by hand.
func ReadText(path string) ([]byte, error) {
	data, err := ReadFile(nil, path)
	if err != nil {
		return nil, err
	}
	text, isText := Text(data, path, new(diag.Remarks))
	if !isText {
		return nil, diag.At(diag.Pos{File: path}, "this is binary data; save it as plain text")
	}
	return text, nil
}

// FileError says why a path cannot be read, and what to do.
func FileError(path string, err error) error {
	if pathErr, ok := errors.AsType[*fs.PathError](err); ok {
		err = pathErr.Err
	}
	remedy := "check the path"
	if errors.Is(err, fs.ErrPermission) {
		remedy = "make it readable"
	}
	return diag.At(diag.Pos{File: path}, "%w; %s", err, remedy)
}

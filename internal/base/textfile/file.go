package textfile

import (
	"errors"
	"io/fs"

	"github.com/causal-debug/causal/internal/base/diag"
)

// ReadText reads a file on disk that people write by hand.
func ReadText(path string) ([]byte, error) { return Store{}.ReadText(path) }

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

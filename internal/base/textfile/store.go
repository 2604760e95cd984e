package textfile

import (
	"io"
	"io/fs"
	"os"
	"path"
	"path/filepath"
	"time"

	"github.com/causal-debug/causal/internal/base/diag"
)

// Store is where paths lead. The zero Store is the disk.
type Store struct {
	// FS, if set, takes the place of the disk.
	FS fs.FS
	// Streams stand in for the files of their names. Each can be read once.
	Streams map[string]io.Reader
}

// inFS spells a path as an fs.FS wants it.
func inFS(name string) string { return path.Clean(filepath.ToSlash(name)) }

// Stat describes what a path leads to, after any links.
func (s Store) Stat(name string) (fs.FileInfo, error) {
	switch {
	case s.Streams[name] != nil:
		return streamInfo(name), nil
	case s.FS != nil:
		return fs.Stat(s.FS, inFS(name))
	}
	return os.Stat(name)
}

// IsLink reports whether a path itself is a symbolic link.
func (s Store) IsLink(name string) bool {
	lstat := os.Lstat
	if s.FS != nil {
		lstat = func(name string) (fs.FileInfo, error) { return fs.Lstat(s.FS, inFS(name)) }
	}
	info, err := lstat(name)
	return err == nil && info.Mode()&fs.ModeSymlink != 0
}

// ReadDir lists a folder.
func (s Store) ReadDir(name string) ([]fs.DirEntry, error) {
	if s.FS != nil {
		return fs.ReadDir(s.FS, inFS(name))
	}
	return os.ReadDir(name)
}

// Modified returns when a file was last written or, if it does not say, the present.
func (s Store) Modified(name string) time.Time {
	// An archive that keeps no times gives its own epoch instead, which for zip is near 1980.
	const earliestTrueYear = 1981
	info, err := s.Stat(name)
	if err != nil || info.ModTime().IsZero() || s.FS != nil && info.ModTime().Year() < earliestTrueYear {
		return time.Now()
	}
	return info.ModTime()
}

// ReadFile returns all that a file holds, decompressed. It may use the storage of spare.
func (s Store) ReadFile(spare []byte, name string) ([]byte, error) {
	if stream := s.Streams[name]; stream != nil {
		return Read(spare, stream, 0, name)
	}
	f, err := s.open(name)
	if err != nil {
		return nil, FileError(name, err)
	}
	defer func() { _ = f.Close() }() // nothing was written
	var size int64
	if info, err := f.Stat(); err == nil {
		size = info.Size()
	}
	return Read(spare, f, size, name)
}

func (s Store) open(name string) (fs.File, error) {
	if s.FS != nil {
		return s.FS.Open(inFS(name))
	}
	return os.Open(name)
}

// ReadText reads a file that people write by hand.
func (s Store) ReadText(name string) ([]byte, error) {
	data, err := s.ReadFile(nil, name)
	if err != nil {
		return nil, err
	}
	text, isText := Text(data, name, new(diag.Remarks))
	if !isText {
		return nil, diag.At(diag.Pos{File: name}, "this is binary data; save it as plain text")
	}
	return text, nil
}

// Keep returns ReadText for some files, in a form that works after the store has been closed.
// A fault in one of them is likewise kept until that file is asked for.
func (s Store) Keep(names []string) func(name string) ([]byte, error) {
	texts, faults := map[string][]byte{}, map[string]error{}
	for _, name := range names {
		texts[name], faults[name] = s.ReadText(name)
	}
	return func(name string) ([]byte, error) { return texts[name], faults[name] }
}

// streamInfo describes a stream as a plain file of unknown size and age.
type streamInfo string

func (s streamInfo) Name() string     { return filepath.Base(string(s)) }
func (streamInfo) Size() int64        { return 0 }
func (streamInfo) Mode() fs.FileMode  { return 0 }
func (streamInfo) ModTime() time.Time { return time.Time{} }
func (streamInfo) IsDir() bool        { return false }
func (streamInfo) Sys() any           { return nil }

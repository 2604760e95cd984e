package textfile

import (
	"io/fs"
	"os"
	"path"
	"path/filepath"
	"slices"
	"strings"
)

// SameFile reports whether two paths lead to one file.
func (s Store) SameFile(one, other string) bool {
	a, errA := s.Stat(one)
	b, errB := s.Stat(other)
	if errA != nil || errB != nil {
		return false
	}
	if s.FS == nil && s.Streams == nil {
		return os.SameFile(a, b)
	}
	return s.Resolved(one) == s.Resolved(other) || os.SameFile(a, b)
}

// Visits keeps a file or folder that is given twice, or linked to, from being read twice.
type Visits struct {
	Store
	resolved map[string]bool
	// A link may lead out of an FS, and back in. What lies behind such a link has no path
	// there, so it is compared with all that was visited, as the disk knows it.
	inside, outside []fs.FileInfo
	// The folder of the latest listed file, as it was given and with no link in it.
	folder, resolvedFolder string
}

// First records a visit to a path that Stat describes by info, and reports whether it is the first.
func (v *Visits) First(name string, info fs.FileInfo) bool {
	resolved, isInside := v.resolve(name)
	return v.record(resolved, isInside, info)
}

// FirstListed is First for an entry of a folder's listing. Resolving a path takes a system call for each of
// its parts, so the folder is resolved once for all its files.
func (v *Visits) FirstListed(name string, info fs.FileInfo) bool {
	if v.FS != nil || v.Streams[name] != nil || v.IsLink(name) {
		return v.First(name, info)
	}
	if folder := filepath.Dir(name); folder != v.folder {
		v.folder, v.resolvedFolder = folder, v.Resolved(folder)
	}
	return v.record(filepath.Join(v.resolvedFolder, filepath.Base(name)), true, info)
}

func (v *Visits) record(resolved string, isInside bool, info fs.FileInfo) (isFirst bool) {
	isSame := func(other fs.FileInfo) bool { return os.SameFile(info, other) }
	if v.resolved[resolved] || slices.ContainsFunc(v.outside, isSame) || !isInside && slices.ContainsFunc(v.inside, isSame) {
		return false
	}
	if v.resolved == nil {
		v.resolved = map[string]bool{}
	}
	v.resolved[resolved] = true
	if !isInside {
		v.outside = append(v.outside, info)
	} else if v.FS != nil {
		v.inside = append(v.inside, info)
	}
	return true
}

// Resolved returns a spelling of a path that every other path to that place has too, as far as that can be told.
func (s Store) Resolved(name string) string {
	resolved, _ := s.resolve(name)
	return resolved
}

// resolve returns the one spelling of a path that has no link in it, if the store has one.
func (s Store) resolve(name string) (resolved string, isInside bool) {
	switch {
	case s.Streams[name] != nil:
		return "\x00" + name, true // No file has that name.
	case s.FS != nil:
		return resolveIn(s.FS, inFS(name))
	}
	if absolute, err := filepath.Abs(name); err == nil {
		name = absolute
	}
	if target, err := filepath.EvalSymlinks(name); err == nil {
		name = target
	}
	return name, true
}

// mostLinks is how many links Linux follows in one path before it takes them for a loop.
const mostLinks = 40

func resolveIn(fsys fs.FS, name string) (resolved string, isInside bool) {
	resolved = "."
	for links, rest := 0, strings.Split(name, "/"); len(rest) > 0; {
		next := path.Join(resolved, rest[0])
		rest = rest[1:]
		target, notLink := fs.ReadLink(fsys, next)
		target = filepath.ToSlash(target)
		switch {
		case !fs.ValidPath(next), notLink == nil && (path.IsAbs(target) || links == mostLinks):
			return name, false
		case notLink != nil:
			resolved = next
		default:
			links++
			rest = append(strings.Split(target, "/"), rest...)
		}
	}
	return resolved, true
}

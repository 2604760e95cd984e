package ingest

import (
	"errors"
	"fmt"
	"io/fs"
	"path/filepath"
	"slices"
	"strings"
	"unicode"

	"github.com/causal-debug/causal/internal/base/diag"
	"github.com/causal-debug/causal/internal/base/textfile"
	"github.com/causal-debug/causal/internal/base/textfmt"
)

const stdinPath = "-"

// inputs are the files that some paths lead to, in a fixed order.
type inputs struct {
	roots      []string
	logs       []logFile
	cuts       []string
	checks     []string
	rules      []string
	passedOver []string
	dangling   []string // links in a folder, as loggers leave behind when they rotate

	maelstrom string // the folder of the Maelstrom run that is read, if any
	visits    textfile.Visits
}

type logFile struct {
	path     string
	named    bool   // given by the user, so never passed over for its content
	rotation string // the path without what rotation adds
	isCopy   bool   // a later file has the same place in the rotation
	// isGuessedBackup says that only dates in names make it part of a rotated log.
	isGuessedBackup bool
}

func find(store textfile.Store, paths []string) (*inputs, error) {
	if len(paths) == 0 {
		return nil, errors.New("no logs given; name a folder or a file")
	}
	in := &inputs{roots: paths, visits: textfile.Visits{Store: store}}
	for _, path := range paths {
		if err := in.add(path, true); err != nil {
			return nil, err
		}
	}
	in.orderRotated()
	return in, nil
}

// add files a path under its kind. named says that the user gave it, and that it was not found in a folder.
func (in *inputs) add(path string, named bool) error {
	if path == stdinPath && named {
		if file := (logFile{path: path, named: true}); !slices.Contains(in.logs, file) {
			in.logs = append(in.logs, file)
		}
		return nil
	}
	name := filepath.Base(path)
	if !named && isHidden(name) {
		in.passedOver = append(in.passedOver, path)
		return nil
	}
	info, err := in.visits.Stat(path)
	if err != nil && !named && in.isDangling(path, err) && !slices.Contains(companions, name) {
		in.dangling = append(in.dangling, path)
		return nil
	}
	if err != nil {
		return textfile.FileError(path, err)
	}
	isFirst := in.visits.FirstListed
	if named {
		isFirst = in.visits.First
	}
	switch {
	case !isFirst(path, info):
	case info.IsDir():
		return in.addFolder(path)
	case !named && info.Mode()&fs.ModeNamedPipe != 0 && slices.Contains(companions, name):
		return diag.Mentioning(diag.Pos{File: path},
			"%s is a named pipe, which could keep causal waiting for ever; make it a plain file, or remove it", textfmt.Safe(path))
	case name == "cuts.json":
		in.cuts = append(in.cuts, path)
	case name == "checks.txt":
		in.checks = append(in.checks, path)
	case name == "rules.txt":
		in.rules = append(in.rules, path)
	case !named && name == "debugger.html": // causaltest keeps it beside the log, so it needs no remark.
	case !named && (!info.Mode().IsRegular() || isPlainlyNoLog(name)):
		in.passedOver = append(in.passedOver, path)
	default:
		in.logs = append(in.logs, logFile{path: path, named: named})
	}
	return nil
}

func (in *inputs) notePassedOver(remarks *diag.Remarks) {
	for _, link := range in.dangling {
		remarks.Notes.Add(diag.Pos{File: link}, "passed over, since it is a link to nothing")
	}
	if len(in.passedOver) > 0 {
		remarks.Notes.Add(diag.Pos{}, "passed over as no logs: %s", textfmt.Names(in.passedOver, 5))
	}
}

// companions are the files beside logs that say how to read or judge them.
var companions = []string{"cuts.json", "checks.txt", "rules.txt"}

// isDangling reports whether a path, which could not be followed for that reason, is a link to nothing or to itself.
func (in *inputs) isDangling(path string, reason error) bool {
	return in.visits.IsLink(path) && !errors.Is(reason, fs.ErrPermission)
}

// addFolder adds a folder's entries in natural order. Of a Maelstrom run, only node-logs holds logs.
func (in *inputs) addFolder(path string) error {
	entries, err := in.visits.ReadDir(path)
	if err != nil {
		return textfile.FileError(path, err)
	}
	slices.SortFunc(entries, func(a, b fs.DirEntry) int { return textfmt.Natural(a.Name(), b.Name()) })
	isMaelstrom := slices.ContainsFunc(entries, func(e fs.DirEntry) bool { return e.Name() == "node-logs" })
	if isMaelstrom && in.maelstrom != "" {
		return fmt.Errorf("%s and %s are two runs of Maelstrom; name one of them", textfmt.Safe(in.maelstrom), textfmt.Safe(path))
	}
	if isMaelstrom {
		in.maelstrom = path
	}
	for _, entry := range entries {
		if isMaelstrom && entry.Name() != "node-logs" && !slices.Contains(companions, entry.Name()) {
			in.passedOver = append(in.passedOver, filepath.Join(path, entry.Name()))
			continue
		}
		if err := in.add(filepath.Join(path, entry.Name()), false); err != nil {
			return err
		}
	}
	return nil
}

var (
	logExtensions   = strings.Fields(".jsonl .ndjson .json .log .gz .zst .zstd")
	otherExtensions = strings.Fields(".md .rst .png .jpg .jpeg .gif .svg .pdf .dot .gv .mmd .html " +
		".xml .yaml .yml .toml .edn .go .py .js .ts .sh .swp .bak")
)

func isHidden(name string) bool {
	return strings.HasPrefix(name, ".") || strings.HasSuffix(name, "~") || name == "__MACOSX"
}

// isPlainlyNoLog leaves license.jsonl alone, since a process may be called that.
func isPlainlyNoLog(name string) bool {
	stem, _, _ := strings.Cut(strings.ToUpper(name), ".")
	isManifest := slices.Contains([]string{"package.json", "package-lock.json", "tsconfig.json"}, name)
	isProjectFile := slices.Contains([]string{"README", "LICENSE", "MAKEFILE"}, stem) && !hasExtension(name, logExtensions)
	return hasExtension(name, otherExtensions) || isManifest || isProjectFile
}

func hasExtension(name string, extensions []string) bool {
	// A rotated file, p1.log.1, is of the kind of p1.log.
	return slices.Contains(extensions, strings.ToLower(filepath.Ext(strings.TrimRight(name, ".-_0123456789"))))
}

// defaultProcess is a file's name without extensions. An extension starts with a
// letter, so 10.0.0.1.log and 10.0.0.2.log stay two processes.
func defaultProcess(path string) string {
	name := filepath.Base(path)
	for i := 1; i+1 < len(name); i++ {
		if name[i] == '.' && unicode.IsLetter(rune(name[i+1])) {
			return name[:i]
		}
	}
	return name
}

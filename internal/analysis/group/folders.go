package group

import (
	"context"
	"path/filepath"
	"slices"
	"strconv"
	"strings"

	"github.com/causal-debug/causal/internal/base/diag"
	"github.com/causal-debug/causal/internal/base/textfile"
	"github.com/causal-debug/causal/internal/base/textfmt"
	"github.com/causal-debug/causal/internal/model/assemble"
	"github.com/causal-debug/causal/internal/model/trace"
)

// listedFiles keeps a remark about many files to a line.
const listedFiles = 3

// finder sorts paths into runs.
type finder struct {
	textfile.Store
	runs    []Run
	single  []string // paths that are one log, which may hold several executions
	loose   []string // files beside the runs that look like logs
	remarks diag.Remarks
}

func (f *finder) find(paths []string) error {
	var logs, shared []string
	for _, path := range paths {
		if _, err := f.Stat(path); err != nil {
			return textfile.FileError(path, err)
		}
		switch name := filepath.Base(path); {
		case isShared(name):
			shared = append(shared, path)
		case name == "cuts.json":
			f.passOverCuts(path)
		case len(paths) == 1 || f.isFolder(path) || !isOtherFile(name):
			logs = append(logs, path)
		}
	}
	for _, path := range f.withoutLinks(logs) {
		l, err := f.list(path)
		switch {
		case err != nil && len(logs) == 1:
			return textfile.FileError(path, err)
		case len(logs) == 1 && (l.folders == nil || l.isMaelstrom()):
			f.single = slices.Concat(logs, shared)
		case len(logs) == 1:
			f.addFolders(l, shared, filepath.Base)
		case slices.ContainsFunc(l.folders, f.hasChecks):
			f.addFolders(l, shared, filepath.Clean)
		default:
			f.runs = append(f.runs, Run{Name: filepath.Clean(path), Paths: append([]string{path}, shared...)})
		}
	}
	return nil
}

func (f *finder) addFolders(l listing, shared []string, name func(path string) string) {
	shared = slices.Clone(shared)
	for _, file := range l.files {
		switch base := filepath.Base(file); {
		case isShared(base):
			shared = append(shared, file)
		case base == "cuts.json":
			f.passOverCuts(file)
		case !isOtherFile(base):
			f.loose = append(f.loose, file)
		}
	}
	for _, folder := range f.withoutLinks(l.folders) {
		f.runs = append(f.runs, Run{Name: name(folder), Paths: append([]string{folder}, shared...)})
	}
}

func (f *finder) passOverCuts(path string) {
	f.remarks.Warnings.Add(diag.Pos{File: path}, "passed over, since a cut is of one run; move it into that run's folder")
}

// findExecutions makes a run of each execution of one log. Only reading it shows how many there are.
func (f *finder) findExecutions(ctx context.Context, load Loader, isPicked bool) error {
	count := 1
	if !isPicked {
		var err error
		if count, err = countExecutions(ctx, f.single, load); err != nil {
			return err
		}
	}
	if count > 1 {
		for n := 1; n <= count; n++ {
			f.runs = append(f.runs, Run{Name: strconv.Itoa(n), Paths: f.single, Execution: n})
		}
		return nil
	}
	f.runs = []Run{{Name: filepath.Clean(f.single[0]), Paths: f.single}}
	if isPicked {
		f.remarks.Notes.Once("--execution picks one execution of %s, so there is one run; leave it out to ask of them all",
			textfmt.Safe(f.single[0]))
		return nil
	}
	f.remarks.Notes.Once("%s holds one run; give the folder that has a subfolder for each or, if each file is a run, name them all",
		textfmt.Safe(f.single[0]))
	return nil
}

// mostBrokenFirst is how many executions at the start of a log may be unreadable before the log is.
const mostBrokenFirst = 4

func countExecutions(ctx context.Context, paths []string, load Loader) (_ int, firstErr error) {
	ctx = assemble.Tolerating(ctx, assemble.UnknownDefaults)
	for n := 1; n <= mostBrokenFirst; n++ {
		g, err := load(ctx, paths, n)
		if err == nil {
			return trace.Of(g).Runs, nil
		}
		if firstErr == nil {
			firstErr = err
		} else if err.Error() == firstErr.Error() { // The fault is in no one execution.
			break
		}
	}
	return 0, firstErr
}

// listing is what a folder holds, but for what is hidden. That of a file is empty.
type listing struct{ folders, files []string }

func (f *finder) list(path string) (l listing, err error) {
	if !f.isFolder(path) {
		return l, nil
	}
	entries, err := f.ReadDir(path)
	for _, entry := range entries {
		switch name, full := entry.Name(), filepath.Join(path, entry.Name()); {
		case strings.HasPrefix(name, ".") || strings.HasSuffix(name, "~") || name == "__MACOSX":
		case f.isFolder(full):
			l.folders = append(l.folders, full)
		default:
			l.files = append(l.files, full)
		}
	}
	return l, err
}

// isMaelstrom reports whether the folder is one run of Maelstrom, which keeps its logs in a subfolder.
func (l listing) isMaelstrom() bool {
	return slices.ContainsFunc(l.folders, func(folder string) bool { return filepath.Base(folder) == "node-logs" })
}

func (f *finder) isFolder(path string) bool {
	info, err := f.Stat(path)
	return err == nil && info.IsDir()
}

func (f *finder) hasChecks(folder string) bool {
	_, err := f.Stat(filepath.Join(folder, "checks.txt"))
	return err == nil
}

func isShared(name string) bool { return name == "checks.txt" || name == "rules.txt" }

// isOtherFile knows the reports and notes that lie beside runs, such as last night's report.xml.
func isOtherFile(name string) bool {
	stem, _, _ := strings.Cut(strings.ToUpper(name), ".")
	extensions := strings.Fields(".xml .html .md .rst .pdf .png .jpg .svg .yaml .yml .toml .sh .py .go")
	return stem == "README" || stem == "LICENSE" || stem == "MAKEFILE" || slices.Contains(extensions, strings.ToLower(filepath.Ext(name)))
}

// withoutLinks keeps one path to each place, so that a link such as "latest" is no second run.
func (f *finder) withoutLinks(paths []string) (kept []string) {
	at := map[string]int{} // each place's index in kept
	for _, path := range paths {
		place := f.Resolved(path)
		i, isKnown := at[place]
		if !isKnown {
			at[place] = len(kept)
			kept = append(kept, path)
		} else if f.IsLink(kept[i]) {
			kept[i] = path
		}
	}
	return kept
}

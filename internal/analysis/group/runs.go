package group

import (
	"context"
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"slices"
	"strconv"
	"strings"

	"github.com/causal-debug/causal/hb"
	"github.com/causal-debug/causal/internal/base/diag"
	"github.com/causal-debug/causal/internal/base/textfile"
	"github.com/causal-debug/causal/internal/base/textfmt"
	"github.com/causal-debug/causal/internal/model/assemble"
	"github.com/causal-debug/causal/internal/model/split"
	"github.com/causal-debug/causal/internal/model/trace"
)

// Loader reads one execution from paths. It picks that one of a log that holds several, unless
// execution is 0. It is called from several goroutines at once.
type Loader func(ctx context.Context, paths []string, execution int) (*hb.Graph, error)

// Run says where one run is.
type Run struct {
	Name      string
	Paths     []string // with the checks.txt and rules.txt that all runs share
	Execution int
}

type runs struct {
	all  []Run
	load Loader
	// isPicked says that the user chose one execution of each log.
	isPicked bool
}

// Runs finds the runs under paths, and reads none of them unless it must count a log's executions.
//
// With one folder, each subfolder is a run. With several paths, each is a run, so that a shell's
// nightly/* works; but a folder whose subfolders have a checks.txt holds runs. Logs with no subfolder
// hold as many runs as ShiViz executions. A checks.txt or a rules.txt beside the runs applies to all.
// isPicked says that load has been told which execution to read.
func Runs(ctx context.Context, paths []string, load Loader, isPicked bool) (*Set, error) {
	return RunsIn(ctx, textfile.Store{}, paths, load, isPicked)
}

// RunsIn is Runs for paths that need not be on disk.
func RunsIn(ctx context.Context, store textfile.Store, paths []string, load Loader, isPicked bool) (*Set, error) {
	if slices.Contains(paths, "-") {
		return nil, errors.New("runs are read one at a time, which standard input does not allow; save it as a file first")
	}
	f := &finder{Store: store}
	if err := f.find(paths); err != nil {
		return nil, err
	}
	if f.single != nil {
		if err := f.findExecutions(ctx, load, isPicked); err != nil {
			return nil, err
		}
	}
	if len(f.runs) == 0 {
		return nil, fmt.Errorf("%s: no runs here; give the folder that has a subfolder for each", textfmt.Names(paths, listedFiles))
	}
	if f.loose != nil {
		f.remarks.Warnings.Once("passed over, as in no run's folder: %s; move each into its run's, or name the runs one by one",
			textfmt.Names(f.loose, listedFiles))
	}
	set := RunsAt(f.runs, load, isPicked)
	set.Remarks = f.remarks
	return set, nil
}

// RunsAt returns the set of runs whose places are known.
func RunsAt(all []Run, load Loader, isPicked bool) *Set {
	names := func() (names []string) {
		for _, run := range all {
			names = append(names, run.Name)
		}
		return names
	}
	all = slices.Clone(all)
	compare := split.NameOrder(names())
	slices.SortStableFunc(all, func(a, b Run) int { return compare(a.Name, b.Name) })
	return &Set{By: ByRun, Names: names(), runs: &runs{all: all, load: load, isPicked: isPicked}}
}

// Runs returns where the runs of a set are, and nil for traces and keys.
func (s *Set) Runs() []Run {
	if s.runs == nil {
		return nil
	}
	return slices.Clone(s.runs.all)
}

// Holds reports whether path is a file of one of the runs, which no output may replace. Which files are logs
// is known only once they are read, so it takes all but reports and notes for logs.
func (s *Set) Holds(path string) bool {
	if _, err := os.Stat(path); err != nil || isOtherFile(filepath.Base(path)) {
		return false
	}
	resolved := textfile.Store{}.Resolved
	file := resolved(path) + string(filepath.Separator)
	return slices.ContainsFunc(s.Runs(), func(run Run) bool {
		return slices.ContainsFunc(run.Paths, func(root string) bool { return strings.HasPrefix(file, resolved(root)+string(filepath.Separator)) })
	})
}

func (r *runs) open(ctx context.Context, i int) (*hb.Graph, error) {
	run := r.all[i]
	g, err := r.load(assemble.Tolerating(ctx, assemble.UnknownDefaults), run.Paths, run.Execution)
	if err != nil {
		return nil, err
	}
	x := trace.Of(g)
	if x.Runs > 1 && run.Execution == 0 && !r.isPicked { // Judging only the first would hide the others.
		return nil, diag.Errorf("%s holds %d executions; ask of it alone, so that each is a run, or pick one with --execution N",
			textfmt.Safe(run.Paths[0]), x.Runs)
	}
	x.Part = &trace.Part{Family: &trace.Family{Noun: string(ByRun)}, Name: run.Name}
	return g, nil
}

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
	f.remarks.Notes.Once("%s holds one run; give the folder that has a subfolder for each or, if each file is a run, name them all",
		textfmt.Safe(f.single[0]))
	return nil
}

// mostBrokenFirst is how many executions at the start of a log may be unreadable before the log is.
const mostBrokenFirst = 8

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

package group

import (
	"context"
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"slices"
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

// PathsOfRun returns what reads one run without the others, if it is one of many paths, and otherwise nil.
// A command that repeated all that a shell made of nightly/* would be too long to read.
func PathsOfRun(paths []string, s Selector) []string {
	isRun := func(path string) bool { return filepath.Clean(path) == s.Name }
	if s.By != ByRun || len(paths) <= listedFiles || !slices.ContainsFunc(paths, isRun) {
		return nil
	}
	return slices.DeleteFunc(slices.Clone(paths), func(path string) bool { return !isRun(path) && !isShared(filepath.Base(path)) })
}

// Holds reports whether path is a file of one of the runs, which no output may replace. Which files are logs
// is known only once they are read, so it takes all but reports and notes for logs.
func (s *Set) Holds(path string) bool {
	if _, err := os.Stat(path); err != nil || isOtherFile(filepath.Base(path)) {
		return false
	}
	resolved := textfile.Store{}.Resolved
	file := resolved(path) + string(filepath.Separator)
	holds := func(root string) bool { return strings.HasPrefix(file, resolved(root)+string(filepath.Separator)) }
	return slices.ContainsFunc(s.Runs(), func(run Run) bool { return slices.ContainsFunc(run.Paths, holds) })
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

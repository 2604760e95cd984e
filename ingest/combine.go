package ingest

import (
	"context"
	"errors"
	"fmt"
	"runtime"
	"slices"
	"strings"

	"golang.org/x/sync/errgroup"

	"github.com/causal-debug/causal/ingest/internal/stamp"
	"github.com/causal-debug/causal/internal/base/budget"
	"github.com/causal-debug/causal/internal/base/diag"
	"github.com/causal-debug/causal/internal/base/textfmt"
	"github.com/causal-debug/causal/internal/model/assemble"
	"github.com/causal-debug/causal/internal/model/walltime"
)

// readAll reads the files side by side, and reports on them in their order.
func (r *reader) readAll(ctx context.Context, found *inputs) ([]*assemble.Source, error) {
	results, errs := make([]*parsed, len(found.logs)), make([]error, len(found.logs))
	stage := budget.Begin(ctx, "reading the logs", "line")
	var group errgroup.Group
	group.SetLimit(runtime.GOMAXPROCS(0))
	for i, file := range found.logs {
		group.Go(func() error {
			results[i], errs[i] = r.read(&budget.Poll{Ctx: ctx, Stage: stage}, file)
			return nil
		})
	}
	_ = group.Wait() // the errors are in errs, where the first by file order wins
	kept, err := r.keepLogs(results, errs, found)
	if err != nil {
		return nil, err
	}
	return r.combine(ctx, kept, found)
}

// keepLogs sorts the outcome of reading each file: it is a log, it is passed over, or its error ends the load.
func (r *reader) keepLogs(results []*parsed, errs []error, found *inputs) ([]*parsed, error) {
	hasAuthored := false
	for i, result := range results {
		hasAuthored = hasAuthored || errs[i] == nil && result.isAuthored && (!result.Empty() || result.spans != nil)
	}
	var kept []*parsed
	var documents []*notALogError
	for i, result := range results {
		isRules := slices.ContainsFunc(r.rules.Files(), func(path string) bool { return r.store.SameFile(path, found.logs[i].path) })
		document, isDocument := errors.AsType[*notALogError](errs[i])
		switch {
		case isRules:
		case isDocument && !found.logs[i].named:
			documents = append(documents, document)
		case errors.Is(errs[i], errNoLog), hasAuthored && result != nil && result.isTentative && !r.rules.Chosen():
			found.passedOver = append(found.passedOver, found.logs[i].path)
		case errs[i] != nil:
			return nil, errs[i]
		default:
			kept = append(kept, result)
		}
	}
	if len(kept) == 0 && len(documents) > 0 {
		return nil, documents[0]
	}
	for _, d := range documents {
		kept[0].Remarks.Warnings.Add(diag.Pos{File: d.file},
			"passed over, since it looks like %s; %s, and move it out of the folder", d.What, d.Remedy)
	}
	return kept, nil
}

// combine checks what only the files together can show.
func (r *reader) combine(ctx context.Context, files []*parsed, found *inputs) ([]*assemble.Source, error) {
	if len(files) == 0 {
		passed := ""
		if len(found.passedOver) > 0 {
			passed = fmt.Sprintf(" (passed over: %s)", textfmt.Names(found.passedOver, 5))
		}
		return nil, about(found.roots, diag.Textf("no logs here%s; give a folder or file that holds text logs, JSON lines, spans, "+
			"or a ShiViz or Maelstrom log", passed))
	}
	if err := r.checkExecutions(files); err != nil {
		return nil, err
	}
	if err := r.placeSpans(ctx, files); err != nil {
		return nil, err
	}
	if err := r.settleTimes(files); err != nil {
		return nil, err
	}
	reviewGuesses(files)
	separateOverlapping(files)
	nameByFolders(files)
	r.reading = r.describeReading(files)
	warnOfWeakClaim(files)
	sources, err := r.sourcesOf(files)
	if err != nil {
		return nil, err
	}
	return sources, r.json.Finish()
}

// sourcesOf warns of each file that holds no events, and fails if none holds any.
func (r *reader) sourcesOf(files []*parsed) ([]*assemble.Source, error) {
	var sources []*assemble.Source
	var empty []string
	for _, file := range files {
		if file.Empty() && len(file.spans) == 0 {
			empty = append(empty, file.File)
			file.Remarks.Warnings.Add(diag.Pos{File: file.File}, "the file holds no events; remove it, or check that its process logged")
		}
		sources = append(sources, file.Source)
	}
	if len(empty) < len(files) {
		return sources, nil
	}
	if r.Format != "" {
		return nil, about(empty, diag.Textf("the file holds no events that --format %s can read; leave that flag out, or check the file",
			r.Format))
	}
	return nil, about(empty, diag.Textf("the file holds no events; check that the program logged, and that this is the right file"))
}

// about returns an error about some paths. It has a place if there is only one.
func about(paths []string, fault diag.Text) error {
	if len(paths) == 1 {
		return diag.At(diag.Pos{File: paths[0]}, "%s", fault)
	}
	return diag.Errorf("%s: %s", textfmt.Names(paths, 3), fault)
}

// settleTimes fills in the years, dates and zones that the files leave out.
func (r *reader) settleTimes(files []*parsed) error {
	var hint stamp.Stamp // the time of a crash that the user gave may be the only full date
	for _, down := range r.Down {
		when := down[strings.LastIndexByte(down, '@')+1:]
		if t := walltime.Read([]byte(when)); t.N >= walltime.FirstDate {
			hint = stamp.At(t.N)
		}
	}
	clocks := make([]*stamp.Clock, len(files))
	for i, file := range files {
		clocks[i] = file.clock
		r.rules.CountTimes(file.clock)
	}
	return stamp.Settle(clocks, hint)
}

// checkExecutions holds --execution against the number of executions that the files have.
func (r *reader) checkExecutions(files []*parsed) error {
	most := files[0]
	for _, file := range files {
		if file.executions > most.executions {
			most = file
		}
	}
	r.mostExecutions = most.executions
	pos := diag.Pos{File: most.File}
	if r.Execution > max(most.executions, 1) {
		return diag.At(pos, "there is no execution %d: the log holds %s; "+
			"give --execution a number from 1 up to that, or separate the runs with --delimiter",
			r.Execution, textfmt.Count(max(most.executions, 1), "execution"))
	}
	if most.executions > 1 && r.Execution == 0 {
		most.Remarks.Notes.Add(pos, "the log holds %d executions and this is the first; choose another with --execution N", most.executions)
	}
	for _, file := range files {
		if file.executions != most.executions && file.executions > 0 {
			file.Remarks.Warnings.Add(diag.Pos{File: file.File},
				"the file holds %s but %s holds %d, so they may not line up; put each run in files of its own",
				textfmt.Count(file.executions, "execution"), pos, most.executions)
		}
	}
	return nil
}

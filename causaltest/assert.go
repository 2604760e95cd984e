package causaltest

import (
	"bytes"
	"context"
	"errors"
	"fmt"
	"path"
	"regexp"
	"slices"
	"strconv"
	"strings"

	"github.com/causal-debug/causal/hb"
	"github.com/causal-debug/causal/ingest"
	"github.com/causal-debug/causal/internal/analysis/check"
	"github.com/causal-debug/causal/internal/analysis/input"
	"github.com/causal-debug/causal/internal/base/budget"
	"github.com/causal-debug/causal/internal/base/diag"
	"github.com/causal-debug/causal/internal/base/journal"
	"github.com/causal-debug/causal/internal/model/trace"
	"github.com/causal-debug/causal/internal/output/textpage"
)

func (r *Run) assertKind(name, predicate string) bool {
	r.t.Helper()
	i := slices.IndexFunc(check.Kinds, func(k *check.Kind) bool { return k.Name == name })
	return r.assert([]*check.Property{{Kind: check.Kinds[i], Predicate: strings.TrimSpace(predicate)}})
}

func (r *Run) assertText(text string) bool {
	r.t.Helper()
	properties, err := check.Parse("", text)
	if err == nil && len(properties) == 0 {
		err = errors.New(`there is nothing to check; give a property, such as "finally: a.done"`)
	}
	if err != nil {
		r.t.Errorf("%v", err)
		return false
	}
	return r.assert(properties)
}

// assertion is the judgement of some properties on one snapshot.
type assertion struct {
	*Run
	snapshot   *journal.Snapshot
	properties []*check.Property
	graph      *hb.Graph
	results    []*check.Result
	remarks    diag.Remarks
}

func (r *Run) assert(properties []*check.Property) bool {
	r.t.Helper()
	a := &assertion{Run: r, snapshot: r.journal.Snapshot(), properties: properties}
	if r.reportFaults() {
		r.t.Errorf("%s is not judged, since an event was not recorded as it was meant", properties[0].Name())
		return false
	}
	if err := a.judge(); err != nil {
		r.t.Errorf("%s", a.reword(err.Error()))
		return false
	}
	switch {
	case check.Worst(a.results) != check.Pass:
		r.t.Errorf("%s\n%s", a.report(), a.keep())
	case r.Strict && len(a.remarks.Warnings.Lines()) > 0:
		r.t.Errorf("%s\nRun.Strict makes a warning fail the assertion.\n%s", a.report(), a.keep())
	default:
		r.t.Logf("%s", a.report())
		return true
	}
	return false
}

// reportFaults tells the test of each mistake in recording once, and reports whether there has been any.
func (r *Run) reportFaults() bool {
	r.t.Helper()
	faults := r.journal.Faults()
	for _, fault := range faults {
		if _, reported := r.reportedFaults.LoadOrStore(fault, true); !reported {
			r.t.Errorf("%s", fault)
		}
	}
	return len(faults) > 0
}

// judge reads the snapshot as a native log, just as the command would, and adds only what no log can say.
func (a *assertion) judge() (err error) {
	if a.snapshot.Events == 0 {
		return errors.New("no event has been recorded; assert after the processes have run, and see that they record")
	}
	options := ingest.Options{Stdin: bytes.NewReader(a.snapshot.Log(nil)), Format: "native", Rules: []string{"none"}}
	asCommand := diag.ForCommand(context.Background()) // advice.go starts from the command's wording.
	a.graph, err = ingest.Load(asCommand, []string{"-"}, options)
	if err != nil {
		return err
	}
	x := trace.Of(a.graph)
	x.Watch = &trace.Watch{From: a.snapshot.From.UnixNano(), To: a.snapshot.To.UnixNano()}
	x.Relocate(func(pos diag.Pos) diag.Pos { return a.place(a.snapshot.Caller(pos.Line)) })
	a.remarks.Merge(input.Remarks(a.graph))
	notes, err := check.Compile(a.graph, a.properties)
	if err != nil {
		return err
	}
	for _, note := range notes {
		a.remarks.Notes.Once("%s", note)
	}
	// The test's own context has ended by the time that a cleanup asserts.
	ctx := context.Background()
	if a.Timeout > 0 {
		var cancel context.CancelFunc
		ctx, cancel = budget.Within(ctx, a.Timeout)
		defer cancel()
	}
	a.results, err = check.RunSuite(ctx, a.graph, a.properties)
	a.remarks.Merge(check.Remarks(a.results))
	return err
}

// place names a file of the test's own package as go test does, and any other with its folder.
func (r *Run) place(caller journal.Caller) diag.Pos {
	if folder, file := path.Split(caller.File); folder == r.folder+"/" {
		return diag.Pos{File: file, Line: caller.Line}
	}
	return diag.Pos{File: caller.ShortFile(), Line: caller.Line}
}

// report is what causal check prints. A pass has its notes too, since one may show why nothing was found.
func (a *assertion) report() string {
	var text strings.Builder
	page := textpage.Printer{W: &text}
	page.Suite(a.results)
	page.Lines("warning: ", a.remarks.Warnings.Lines())
	page.Lines("note: ", a.remarks.Notes.Lines())
	if check.Worst(a.results) == check.Undecided {
		page.Printf("An assertion that is undecided fails; record fewer events, ask a simpler predicate, or raise Run.Timeout.\n")
	}
	return a.reword(strings.TrimSuffix(text.String(), "\n"))
}

// placeInLog matches how a reader's remark names a line of the snapshot.
var placeInLog = regexp.MustCompile(`\bstdin:(\d+)`)

// reword turns a message that was written for the command into one for a test.
func (a *assertion) reword(message string) string {
	message = placeInLog.ReplaceAllStringFunc(message, func(match string) string {
		line, _ := strconv.Atoi(strings.TrimPrefix(match, "stdin:"))
		if line < 1 || line > a.snapshot.Lines() {
			return match // It is the program's own text.
		}
		return fmt.Sprint(a.place(a.snapshot.Caller(line)))
	})
	return withoutFlags(message)
}

// Package doubt looks at a run as a sceptical user would, before any verdict.
//
// A misread log seldom fails. It gives a small or a flat run, on which every check
// passes: ten nodes become one process, a reply becomes one event, a counter becomes
// the clock. Each sign of that is a [diag.Doubt], which names the flag that would put
// it right. A sound log must raise none, or nobody could use --strict.
//
// Begin with Run. The signs that show only beside a predicate are in package caveat.
// merged.go finds the field that names processes, with the words in names.go.
package doubt

import (
	"fmt"
	"slices"
	"time"

	"github.com/causal-debug/causal/internal/base/diag"
	"github.com/causal-debug/causal/internal/base/textfmt"
	"github.com/causal-debug/causal/internal/model/trace"
	"github.com/causal-debug/causal/internal/model/walltime"
)

// Reading is what the readers know, and the execution does not show.
type Reading struct {
	// Unnamed has the processes that their lines do not name outright: a file's name or a guess did.
	Unnamed map[string]bool
	// IsAuthored says that some log was written for causal, and is not just a logger's.
	IsAuthored bool
	// IsCertain says that each file has its format's signature, or that the user named the format.
	IsCertain bool
	// TimeKey is where the times were found, or "" if they stand before the text.
	TimeKey string
}

// Run adds to x's remarks the doubts that it raises.
func Run(x *trace.Execution, reading Reading) {
	doubtProcesses(x, reading)
	doubtSize(x, reading.IsCertain)
	doubtTimes(x, reading.TimeKey)
}

func doubtSize(x *trace.Execution, isCertain bool) {
	events := 0
	for _, process := range x.Processes {
		events += process.Len
	}
	remedy := diag.Textf("if the file holds more, name its format with --format, or give each event a line of its own")
	pos := diag.Pos{File: x.Files[0]}
	switch {
	case events == 0:
		x.Remarks.Doubt(diag.Doubt{Pos: pos, Sign: "the logs hold no event", Remedy: remedy})
	case events == 1 && !isCertain:
		x.Remarks.Doubt(diag.Doubt{Pos: pos, Sign: "the logs hold a single event", Remedy: remedy})
	}
}

func doubtTimes(x *trace.Execution, key string) {
	const (
		year = 365 * 24 * time.Hour
		// A short test may log all in one second, or one millisecond.
		mostAtOnce = 20
	)
	first, last, count := extremes(x)
	if count < 2 {
		return
	}
	times, remedy := "the times", diag.Textf("check the first and the last, or give their layout in a time rule")
	if key != "" {
		times = fmt.Sprintf("the times under %q", key)
		remedy = diag.Textf("if that is not the wall clock, say which key is with --field time=PATH, or that none is with --field time=-")
	}
	from, to := x.Time(first), x.Time(last)
	span := trace.Elapsed(from.N, to.N)
	// Where messages give the order, times that say nothing do no harm until an answer rests on them.
	isAllTheOrder := len(x.Messages) == 0 && !x.FromClocks && count > 2
	switch {
	case span >= 10*year:
		sign := fmt.Sprintf("%s span %d years, from %s here to %s at %s", times, span/year, date(from), date(to), x.Pos(last))
		x.Remarks.Doubt(diag.Doubt{Pos: x.Pos(first), Sign: sign, Remedy: remedy})
	case span == 0 && key != "" && (isAllTheOrder || count > mostAtOnce && !from.WholeSeconds):
		x.Remarks.Doubt(diag.Doubt{Pos: x.Pos(first), Sign: fmt.Sprintf("%s are all the same, %s", times, from), Remedy: remedy})
	}
}

func date(t walltime.Time) string { return time.Unix(0, t.N).UTC().Format(time.DateOnly) }

// extremes returns the events with the least and the greatest time, and how many have one.
func extremes(x *trace.Execution) (first, last trace.Event, count int) {
	least, greatest := int64(trace.DistantFuture), int64(trace.DistantPast)
	for p, process := range x.Processes {
		for k := 1; k <= process.Len; k++ {
			t := x.Time(trace.At(p, k))
			if !t.OK {
				continue
			}
			count++
			if t.N < least {
				first, least = trace.At(p, k), t.N
			}
			if t.N > greatest {
				last, greatest = trace.At(p, k), t.N
			}
		}
	}
	return first, last, count
}

// doubtProcesses looks for several processes that were read as one.
func doubtProcesses(x *trace.Execution, reading Reading) {
	if len(x.Processes) == 1 {
		doubtSoleProcess(x, reading)
		return
	}
	unnamed := slices.DeleteFunc(slices.Clone(x.Processes), func(p *trace.Process) bool { return !reading.Unnamed[p.Name] })
	if f := fieldThatSplits(x, unnamed); f != nil {
		x.Remarks.Doubt(f.doubt(x))
	}
}

func doubtSoleProcess(x *trace.Execution, reading Reading) {
	process := x.Processes[0]
	x.SoleProcess = diag.Doubt{
		Sign:   fmt.Sprintf("the predicate compares processes and the logs have only one, %s", textfmt.Safe(process.Name)),
		Remedy: diag.Textf("give the logs of the others too"),
	}
	if !reading.Unnamed[process.Name] {
		return
	}
	f := likeliestField(x, 0)
	switch {
	case f == nil:
		x.SoleProcess.Remedy = diag.Textf("%s, or say what names them with --field process=PATH or a line rule; %s",
			x.SoleProcess.Remedy, ifItIsOne)
		x.SoleProcess.Undecides = !reading.IsAuthored
	case f.evidence == circumstantial:
		x.SoleProcess.Remedy, x.SoleProcess.Undecides = f.remedy(), true
	default:
		d := f.doubt(x)
		d.Undecides = true
		x.Remarks.Doubt(d)
		x.SoleProcess = diag.Doubt{} // it has been said
	}
}

// Package loadtest lets the tests of a format state what some files mean, as text.
// Begin at Run. Its transcript suits text logs, and the outline of RunOutlines suits messages and clocks.
// graph.go serves the tests that ask a graph their own questions.
package loadtest

import (
	"cmp"
	"fmt"
	"slices"
	"strings"
	"testing"
	"time"

	"github.com/stretchr/testify/require"

	"github.com/causal-debug/causal/ingest"
	"github.com/causal-debug/causal/internal/model/trace"
)

// Files maps paths to their text.
type Files map[string]string

// Written is when every file was last written.
var Written = time.Date(2026, time.June, 1, 0, 0, 0, 0, time.UTC)

// Load is [Files.Read] for text in raw strings: a line end before a file's first line is dropped.
func (f Files) Load(t *testing.T, options ingest.Options) (*trace.Execution, error) {
	trimmed := Files{}
	for name, text := range f {
		trimmed[name] = strings.TrimPrefix(text, "\n")
	}
	g, err := trimmed.Read(t, options)
	if err != nil {
		return nil, err
	}
	return trace.Of(g), nil
}

// Case is some files and all that they mean.
type Case struct {
	Name    string
	Files   Files
	Options ingest.Options
	// Want is the transcript. A line end before its first line is dropped.
	Want string
	// Warning is part of the warnings; if it is empty, there must be none. Note is part of the notes.
	Warning, Note string
	// Remarks, if set, stands in for those two: it is all that [Remarks] gives.
	Remarks string
	// Error, if set, is part of the error that is wanted instead.
	Error string
}

// Run checks each case in a test of its own.
func Run(t *testing.T, cases []Case) { run(t, cases, Transcript) }

// RunOutlines is [Run] for cases whose Want is an [Outline].
func RunOutlines(t *testing.T, cases []Case) { run(t, cases, Outline) }

func run(t *testing.T, cases []Case, describe func(*trace.Execution) string) {
	for _, c := range cases {
		t.Run(c.Name, func(t *testing.T) {
			x, err := c.Files.Load(t, c.Options)
			if c.Error != "" {
				require.ErrorContains(t, err, c.Error)
				return
			}
			require.NoError(t, err)
			require.Equal(t, strings.TrimPrefix(c.Want, "\n"), describe(x))
			if c.Remarks != "" {
				require.Equal(t, c.Remarks, Remarks(x))
				return
			}
			warnings := strings.Join(slices.DeleteFunc(x.Remarks.Warnings.Lines(), isOfSize), "\n")
			require.Contains(t, warnings, c.Warning)
			require.True(t, c.Warning != "" || warnings == "", warnings)
			require.Contains(t, strings.Join(x.Remarks.Notes.Lines(), "\n"), c.Note)
		})
	}
}

// None is the [Remarks] of a run that has none.
const None = "none"

// Remarks has a line for each warning and then each note, whole.
func Remarks(x *trace.Execution) string {
	var lines []string
	for _, warning := range slices.DeleteFunc(x.Remarks.Warnings.Lines(), isOfSize) {
		lines = append(lines, "warning: "+warning)
	}
	for _, note := range x.Remarks.Notes.Lines() {
		lines = append(lines, "note: "+note)
	}
	return cmp.Or(strings.Join(lines, "\n"), None)
}

// isOfSize knows the warning that a case gets only for being short.
func isOfSize(warning string) bool { return strings.Contains(warning, "the logs hold a single event") }

// Transcript has a line for each event: its process, its time, its label, and then in braces
// the variables that it changes, a start or a crash, and ←p:k for each message that it receives.
// A time is in UTC. On 2026-01-05 the date is left out, and from 10:00 to 10:01 all but the seconds.
func Transcript(x *trace.Execution) string {
	var lines []string
	for p, process := range x.Processes {
		for k := 1; k <= process.Len; k++ {
			lines = append(lines, eventLine(x, p, k, arrivalsAt(x, p, k)))
		}
	}
	return strings.Join(lines, "\n")
}

func eventLine(x *trace.Execution, p, k int, arrivals []string) string {
	process := x.Processes[p]
	parts := []string{process.Name, timeOf(x, trace.At(p, k)), process.Label(k)}
	if process.Lifecycle(k) == trace.UnloggedCrash {
		parts = parts[:2] // its label is not from the log
	}
	if effects := append(effectsOf(x, p, k), arrivals...); effects != nil {
		parts = append(parts, "{"+strings.Join(effects, " ")+"}")
	}
	parts = slices.DeleteFunc(parts, func(part string) bool { return part == "" })
	return strings.Join(parts, " ")
}

func timeOf(x *trace.Execution, e trace.Event) string {
	if !x.Time(e).OK {
		return ""
	}
	text := time.Unix(0, x.Time(e).N).UTC().Format("2006-01-02T15:04:05.999999999")
	return "@" + strings.TrimPrefix(strings.TrimPrefix(text, "2026-01-05T"), "10:00:")
}

func effectsOf(x *trace.Execution, p, k int) (effects []string) {
	process := x.Processes[p]
	for _, v := range process.Variables {
		if i := slices.Index(v.At, int32(k)); i >= 0 {
			effects = append(effects, v.Name+"="+v.Values[i].String())
		}
	}
	slices.Sort(effects)
	switch process.Lifecycle(k) {
	case trace.Ordinary:
	case trace.Start:
		effects = append(effects, "start")
	default:
		effects = append(effects, "crash")
	}
	return effects
}

func arrivalsAt(x *trace.Execution, p, k int) (arrivals []string) {
	for _, d := range x.Deliveries {
		if d.Arrival() == trace.At(p, k) {
			arrivals = append(arrivals, fmt.Sprint("←", x.Address(x.Messages[d.Message].Send)))
		}
	}
	return arrivals
}

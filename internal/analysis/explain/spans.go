package explain

import (
	"cmp"
	"fmt"
	"slices"
	"strings"

	"github.com/causal-debug/causal/hb"
	"github.com/causal-debug/causal/internal/base/textfmt"
	"github.com/causal-debug/causal/internal/model/trace"
	"github.com/causal-debug/causal/predicate"
)

// mostSpans keeps the table of spans shorter than that of the state above it.
const mostSpans = 12

// The ranks of a span's row, from the top of the table.
const (
	rankNamed       = iota // the predicate names the span
	rankProcessRead        // the predicate reads its process
	rankOther
)

type spanRow struct {
	rank  int
	cells []string
}

// Spans is a table of the spans behind a state, with the ids to look them up by.
// It has the open ones, and the span of a process's last event if that may have
// set what was read. Those that the predicate names come first.
func Spans(x *trace.Execution, cut hb.Cut, readings []predicate.Reading) []string {
	read := make([][]string, len(cut))
	for _, r := range readings {
		read[r.Process] = append(read[r.Process], strings.ReplaceAll(r.Name, "`", ""))
	}
	var rows []spanRow
	for p, k := range cut {
		rows = append(rows, spanRows(x, p, k, read[p])...)
	}
	slices.SortStableFunc(rows, func(a, b spanRow) int { return cmp.Compare(a.rank, b.rank) })
	var shown [][]string
	for _, r := range rows[:min(len(rows), mostSpans)] {
		shown = append(shown, r.cells)
	}
	lines := textfmt.Table([]string{"process", "span", "state", "trace id", "span id"}, shown)
	if hidden := len(rows) - len(shown); hidden > 0 {
		lines = append(lines, fmt.Sprintf("and %d more", hidden))
	}
	return lines
}

// spanRows returns the rows of process p after k events, given the names that were read from it.
func spanRows(x *trace.Execution, p, k int, read []string) (rows []spanRow) {
	add := func(span *trace.SpanRef, state string) {
		cells := []string{x.Processes[p].Name, span.Name, state, span.Trace, span.ID}
		for i, cell := range cells {
			cells[i] = textfmt.Clip(cell, NameWidth)
		}
		rows = append(rows, spanRow{rankOf(span, read), cells})
	}
	open := x.OpenSpans(p, k)
	for _, start := range open {
		add(x.SpanOf(start), "open")
	}
	switch last := x.SpanOf(trace.At(p, k)); {
	case last == nil || read == nil || open != nil && !slices.ContainsFunc(read, isNoCountOfOpenSpans):
		// Nothing was read that it, and no open span, accounts for.
	case slices.ContainsFunc(open, func(start trace.Event) bool { return x.SpanOf(start).ID == last.ID }):
		// It has a row already.
	case last.Logged:
		add(last, "logged in")
	default:
		add(last, "just ended")
	}
	return rows
}

func rankOf(span *trace.SpanRef, read []string) int {
	switch {
	case slices.ContainsFunc(read, func(name string) bool { return strings.HasSuffix(name, "open."+span.Name) }):
		return rankNamed
	case read != nil:
		return rankProcessRead
	default:
		return rankOther
	}
}

func isNoCountOfOpenSpans(reading string) bool { return !strings.Contains("."+reading+".", ".open.") }

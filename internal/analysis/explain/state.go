package explain

import (
	"cmp"
	"slices"
	"strings"

	"github.com/causal-debug/causal/hb"
	"github.com/causal-debug/causal/internal/base/textfmt"
	"github.com/causal-debug/causal/internal/model/trace"
	"github.com/causal-debug/causal/predicate"
)

// Witness is the State that p reads in a cut, and the messages in transit if it reads those.
func Witness(g *hb.Graph, p *predicate.Predicate, cut hb.Cut) []string {
	lines := State(trace.Of(g), cut, p.Readings(cut))
	if p.ReadsTransit() {
		judged, _ := g.CheckCut(cut) // it is a cut of g
		lines = append(lines, Transit(trace.Of(g), judged.InTransit)...)
	}
	return lines
}

// State is a table of each process's last event in a cut, and what was read from it.
func State(x *trace.Execution, cut hb.Cut, readings []predicate.Reading) []string {
	values := Values(x, readings)
	shown := shownProcesses(x, cut, values)
	var rows [][]string
	for _, p := range shown {
		event, place := "(none yet)", ""
		if e := trace.At(p, cut[p]); e.K > 0 {
			event, place = Names(x, e), x.Pos(e).String()
		} else if x.KeepsOrder() {
			event = "(none in this group)"
		}
		name := textfmt.Clip(x.Processes[p].Name, NameWidth)
		label := textfmt.Clip(x.Processes[p].Label(cut[p]), NameWidth)
		rows = append(rows, []string{name, event, place, values[p], label})
	}
	lines := textfmt.Table([]string{"process", "last event", "logged at", "values", "label"}, rows)
	if hidden := len(cut) - len(shown); hidden > 0 {
		lines = append(lines, x.Audience.Sprintf("and %d more, which --json lists", hidden))
	}
	return append(lines, Spans(x, cut, readings)...)
}

// shownProcesses picks at most MostRows processes: first those that were read, and then those that have begun.
func shownProcesses(x *trace.Execution, cut hb.Cut, values []string) []int {
	processes := x.Order.Processes()
	if len(processes) <= MostRows {
		return processes
	}
	rank := func(p int) int { return 2*bit(values[p] == "") + bit(cut[p] == 0) }
	slices.SortStableFunc(processes, func(p, q int) int { return cmp.Compare(rank(p), rank(q)) })
	shown := processes[:MostRows]
	slices.Sort(shown)
	return shown
}

func bit(b bool) int {
	if b {
		return 1
	}
	return 0
}

// Values spells, for each process, what a predicate read from it. Labels are
// left out, being shown with their events.
func Values(x *trace.Execution, readings []predicate.Reading) []string {
	values := make([]string, len(x.Processes))
	for _, r := range readings {
		if strings.HasPrefix(r.Name, "label(") {
			continue
		}
		process := x.Processes[r.Process].Name
		name := strings.TrimPrefix(r.Name, process+".")
		name = strings.TrimPrefix(name, "`"+process+"`.")
		if values[r.Process] != "" {
			values[r.Process] += ", "
		}
		values[r.Process] += textfmt.Safe(name) + "=" + textfmt.Clip(string(r.Value), NameWidth)
	}
	return values
}

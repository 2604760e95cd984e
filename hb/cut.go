package hb

import (
	"fmt"
	"slices"
	"strconv"
	"strings"

	"github.com/causal-debug/causal/hb/internal/snapshot"
	"github.com/causal-debug/causal/internal/base/textfmt"
	"github.com/causal-debug/causal/internal/model/trace"
)

// CutReport is the judgement of one cut. A snapshot's markers count for Time
// alone: a process records its state because a marker arrives, so one often
// crosses a correct snapshot backwards.
type CutReport struct {
	Name string // empty unless the cut is a recorded one
	Cut  Cut

	Orphans   []Message // received in the cut but not sent in it
	InTransit []Message // sent in the cut but not received in it
	// Untimely is set if wall clocks rule the cut out: it holds Inside and not
	// Outside, whose time is more than the skew earlier.
	Untimely *struct{ Outside, Inside Event }

	Time         Cut // the greatest vector time of the cut's events, entry by entry
	Below, Above Cut // the nearest consistent cuts; the cut itself if it is consistent

	Problems []string // what a snapshot recorded wrongly
	Causes   []string // why a snapshot went wrong, where its markers show it
}

// Consistent reports whether the cut is a state that the system may have been in.
func (r *CutReport) Consistent() bool { return len(r.Orphans) == 0 && r.Untimely == nil }

// OK reports whether the cut is consistent and, if it is a snapshot, rightly recorded.
func (r *CutReport) OK() bool { return r.Consistent() && len(r.Problems) == 0 }

// FormatCut spells a cut for people, as "p1=2, p2=0". It abridges one of very many processes.
func (g *Graph) FormatCut(cut Cut) string {
	if trace.Of(g).CheckCut(cut) != nil {
		return "no cut"
	}
	return trace.Of(g).FormatCut(cut)
}

// ParseCut reads a cut given as counts ("p1=2,p2=1"), as last events
// ("e12,p2:1"), or as the name of a recorded cut. An unnamed process is at 0.
func (g *Graph) ParseCut(text string) (Cut, error) {
	cut, err := parseCut(trace.Of(g), text)
	return cut, g.publish(err)
}

func parseCut(x *trace.Execution, text string) (Cut, error) {
	for _, recorded := range x.Cuts {
		if recorded.Name == text {
			return slices.Clone(recorded.Cut), nil
		}
	}
	cut := x.Order.Bottom()
	named := map[int]bool{}
	for item := range strings.SplitSeq(text, ",") {
		p, k, err := parsePosition(x, strings.TrimSpace(item))
		if err != nil {
			return nil, suggestRecorded(x, text, err)
		}
		if named[p] {
			return nil, fmt.Errorf("the cut names %s twice; give each process one position", textfmt.Safe(x.Processes[p].Name))
		}
		cut[p] = k
		named[p] = true
	}
	return cut, nil
}

// shownNames is how many recorded cuts an error lists before it abridges them.
const shownNames = 6

// suggestRecorded adds the names of the recorded cuts to err, if text may have been meant as one.
func suggestRecorded(x *trace.Execution, text string, err error) error {
	if len(x.Cuts) == 0 || strings.ContainsAny(text, "=,:") {
		return err
	}
	var names []string
	for _, recorded := range x.Cuts {
		names = append(names, recorded.Name)
	}
	return fmt.Errorf("%w, or a recorded cut's name: %s", err, textfmt.Names(names, shownNames))
}

// parsePosition reads an event's name, or else process=count or process=event. The name
// is tried first because an id may itself hold an equals sign.
func parsePosition(x *trace.Execution, item string) (p, k int, err error) {
	e, err := x.FindEvent(item)
	equals := strings.LastIndexByte(item, '=')
	if err == nil || equals < 0 {
		return int(e.P), int(e.K), err
	}
	if p, err = x.FindProcess(strings.Trim(item[:equals], " `")); err != nil {
		return 0, 0, err
	}
	at := strings.TrimSpace(item[equals+1:])
	_, notNumber := strconv.ParseFloat(at, 64)
	k, err = x.FindPosition(p, trace.Token{Text: at, Numeric: notNumber == nil})
	return p, k, err
}

// CheckCut judges a cut. It fails only for one that does not fit the execution.
func (g *Graph) CheckCut(cut Cut) (*CutReport, error) {
	if err := trace.Of(g).CheckCut(cut); err != nil {
		return nil, g.publish(err)
	}
	return g.judge(trace.RecordedCut{Cut: cut}), nil
}

// CheckRecorded judges the snapshots in the logs and the cuts in cuts.json.
func (g *Graph) CheckRecorded() []*CutReport {
	var reports []*CutReport
	for _, recorded := range trace.Of(g).Cuts {
		reports = append(reports, g.judge(recorded))
	}
	return reports
}

func (g *Graph) judge(recorded trace.RecordedCut) *CutReport {
	x := trace.Of(g)
	cut := slices.Clone(recorded.Cut)
	r := &CutReport{
		Name:  recorded.Name,
		Cut:   cut,
		Time:  x.Order.Above(cut),
		Below: slices.Clone(cut),
		Above: slices.Clone(cut),
	}
	for _, d := range x.Deliveries {
		m := &x.Messages[d.Message]
		switch sent, received := x.Crossing(d, cut); {
		case m.Implied && received && !sent:
			r.Orphans = append(r.Orphans, g.message(m, d.Arrival()))
		case m.Marker != "": // never an orphan, and never in transit
		case received && !sent:
			r.Orphans = append(r.Orphans, g.message(m, d.Arrival()))
		case sent && !received:
			r.InTransit = append(r.InTransit, g.message(m, d.Arrival()))
		}
	}
	if earlier, later, found := x.Untimely(cut); found {
		r.Untimely = &struct{ Outside, Inside Event }{public(earlier), public(later)}
	}
	if !r.Consistent() {
		order := x.WithoutMarkers()
		r.Below, r.Above = order.Below(cut), order.Above(cut)
	}
	if recorded.Parts != nil {
		r.Problems = snapshot.Problems(x, recorded)
		if len(r.Problems)+len(r.Orphans) > 0 {
			r.Causes = snapshot.Causes(x, recorded)
		}
	}
	return r
}

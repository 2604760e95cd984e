package detect

import (
	"cmp"
	"slices"

	"github.com/causal-debug/causal/internal/model/poset"
	"github.com/causal-debug/causal/predicate/internal/normal"
)

var slicing = label{
	name:   "slice",
	reason: "it follows from the least or the greatest state of a conjunction of local conditions (Mittal and Garg; linear)",
}

// slice returns EF or EP as a condition on positions, if the goal's cases are all conjunctions
// of guards, and otherwise nil (Mittal and Garg, 2001; Sen and Garg, 2002).
//
// The states in which guards hold are closed under union and intersection, so they have a
// greatest and a least. A path leads on to one of them exactly from the states below the
// greatest, and back to one exactly from those above the least. It is enough to compare the
// processes that the guards read, since joining the rest in changes no guard. The cost is one
// pass over the messages for each case.
func (s *solver) slice(formula *normal.Formula) *normal.Node {
	if len(formula.Goal.Formulas()) > 0 {
		return nil
	}
	tasks := s.planPossibly(formula.Goal)
	tasks = slices.DeleteFunc(tasks, func(t task) bool { return t.condition.Is(false) })
	if slices.ContainsFunc(tasks, func(t task) bool { return t.method != conjunctive }) {
		return nil
	}
	s.record(slicing, formula, "")
	extreme, side := s.greatestSatisfying, s.factory.NoLaterThan
	if formula.Past {
		extreme, side = s.leastSatisfying, s.factory.NoEarlierThan
	}
	var cases []*normal.Node
	for _, t := range tasks {
		if s.factory.Err() != nil {
			break
		}
		if cut := extreme(t.guards); cut != nil {
			cases = append(cases, side(cut, t.condition.Processes))
		}
	}
	return s.factory.Or(cases...)
}

// greatestSatisfying returns the greatest consistent cut in which all guards hold, or nil.
//
// It mirrors leastSatisfying. An event must leave the cut if a guard is false after it, if its
// cause has left, or if it sends a message that must not be in transit and whose receive has left.
// Every satisfying cut lacks it too, so nothing is ever put back, and each edge is passed once.
func (d *Detector) greatestSatisfying(guards []*normal.Node) []int {
	locals, owed := d.guardsByProcess(guards)
	cut := slices.Clone(d.order.Chains)
	var shrunk []int // the chains whose guards and edges must be looked at again
	drop := func(e poset.Event) {
		if int(e.K) <= cut[e.P] {
			cut[e.P] = int(e.K) - 1
			shrunk = append(shrunk, int(e.P))
		}
	}
	effects := slices.Clone(d.order.Out)       // by chain: the edges whose From may still be in
	receipts := make([][]poset.Edge, len(cut)) // likewise, from each owed receive back to its send
	for _, edge := range slices.Concat(owed...) {
		if edge.To.K == 0 { // it never arrives
			drop(edge.From)
		} else {
			receipts[edge.To.P] = append(receipts[edge.To.P], poset.Edge{From: edge.To, To: edge.From})
		}
	}
	for _, edges := range receipts {
		slices.SortFunc(edges, func(a, b poset.Edge) int { return cmp.Compare(a.From.K, b.From.K) })
	}
	shrunk = append(shrunk, d.order.Processes()...)
	for len(shrunk) > 0 {
		p := shrunk[len(shrunk)-1]
		shrunk = shrunk[:len(shrunk)-1]
		if p < len(locals) && locals[p] != nil {
			series := locals[p].Series
			i := series.Index(cut[p])
			if series.Values[i].Sign() == 0 {
				if i == 0 {
					return nil
				}
				cut[p] = int(series.At[i]) - 1 // a condition's values alternate
			}
		}
		for _, edges := range []*[]poset.Edge{&effects[p], &receipts[p]} {
			for n := len(*edges); n > 0 && int((*edges)[n-1].From.K) > cut[p]; n-- {
				drop((*edges)[n-1].To)
				*edges = (*edges)[:n-1]
			}
		}
	}
	return slices.Clip(cut[:len(locals)])
}

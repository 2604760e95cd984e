package report

import (
	"math/big"

	"github.com/causal-debug/causal/hb"
	"github.com/causal-debug/causal/internal/analysis/check"
	"github.com/causal-debug/causal/internal/analysis/clocks"
	"github.com/causal-debug/causal/internal/analysis/cutcheck"
	"github.com/causal-debug/causal/internal/analysis/group"
	"github.com/causal-debug/causal/internal/analysis/linearize"
	"github.com/causal-debug/causal/internal/analysis/overview"
	"github.com/causal-debug/causal/internal/analysis/question"
	"github.com/causal-debug/causal/internal/analysis/states"
	"github.com/causal-debug/causal/internal/model/value"
	"github.com/causal-debug/causal/predicate"
)

// This file has the whole JSON answers of the commands, put together from the parts in the other files.

// overviewFindings is how much evidence an overview gives for each check. The check command gives all.
const overviewFindings = 10

// Overview is the answer of analyze.
func Overview(o *overview.Overview) Object {
	x := On(o.Graph)
	process := func(p int) Object {
		return Object{
			{"name", x.Processes[p].Name}, {"events", x.Processes[p].Len},
			{"sent", o.Traffic.Sent[p]}, {"received", o.Traffic.Received[p]},
		}
	}
	checked := func(r *check.Result) Object { return x.Check(r, overviewFindings) }
	answers := func(both question.Both) Object {
		return Object{
			{"predicate", both.Possibly.Predicate.String()},
			{"possibly", Answer(o.Graph, both.Possibly)}, {"definitely", Answer(o.Graph, both.Definitely)},
		}
	}
	var exactStates any
	if o.IsCounted() {
		exactStates = o.MinStates.String()
	}
	document := Object{
		{"formats", x.Formats}, {"processes", Map(x.Order.Processes(), process)},
		{"events", x.Order.Size()}, {"messages", len(x.Messages)},
		{"lost", len(o.Traffic.Lost)}, {"duplicates", len(o.Traffic.Duplicates)},
		{"retransmissions", len(o.Traffic.Retransmissions)}, {"overtaken", len(o.Overtaken)},
		{"variables", Map(o.Variables, x.Variable)}, {"payload_fields", Map(o.PayloadFields, x.Variable)},
		{"rules", Map(x.Rules, Rule)}, {"unmatched", Map(o.Unmatched, x.LineKind)},
		{"cuts", Map(o.Cuts, x.Judgement)}, {"states", exactStates},
		{"checks", Map(o.Checks, checked)}, {"predicates", Map(o.Answers, answers)},
		{"warnings", x.Remarks.Warnings.Lines()}, {"notes", x.Remarks.Notes.Lines()},
	}
	if o.Groups != nil {
		offer := func(offer group.Offer) Object { return Object{{"each", string(offer.By)}, {"groups", offer.Groups}} }
		document = document.With("groupings", Map(o.Groups, offer))
	}
	if o.Clocks != nil {
		document = document.With("timestamps", x.Timestamps(o.Clocks))
	}
	return document
}

// Answer is the answer of possibly or definitely.
func Answer(g *hb.Graph, answer *question.Answer) Object {
	return Verdict(g, answer.Predicate, answer.Result, answer.Review)
}

// Suite is the answer of check, with all its evidence.
func Suite(g *hb.Graph, results []*check.Result) Object {
	checked := func(r *check.Result) Object { return On(g).Check(r, AllFindings) }
	return Object{{"result", string(check.Worst(results))}, {"checks", Map(results, checked)}}
}

// NoSuite has the members of check's answer for when a limit left it nothing to report.
func NoSuite() Object { return Object{{"result", string(check.Undecided)}, {"checks", []Object{}}} }

// Cuts is the answer of check-cut.
func Cuts(g *hb.Graph, cuts []cutcheck.Evaluated) Object {
	judgement := func(cut cutcheck.Evaluated) Object {
		var truths []Object
		for _, truth := range cut.Truths {
			var holds any
			if truth.Known {
				holds = truth.Holds
			}
			truths = append(truths, Object{{"predicate", truth.Predicate.String()}, {"holds", holds}, {"values", Values(truth.Readings)}})
		}
		return On(g).Judgement(cut.CutReport).With("predicates", truths)
	}
	return Object{{"cuts", Map(cuts, judgement)}}
}

// Offsets is the answer of clocks.
func Offsets(g *hb.Graph, estimate *clocks.Estimate) Object { return On(g).Estimate(estimate) }

// Relation is the answer of order.
func Relation(g *hb.Graph, a, b hb.Event, relation hb.Relation, chain []hb.Message) Object {
	x := On(g)
	return Object{{"relation", relation.String()}, {"a", x.Event(a)}, {"b", x.Event(b)}, {"chain", Map(chain, x.Message)}}
}

// Range is the answer of range, when it is exact.
func Range(g *hb.Graph, expression string, extent *predicate.Extent) Object {
	return Object{
		{"expression", expression}, {"min", On(g).extreme(extent.Min)}, {"max", On(g).extreme(extent.Max)},
		{"method", extent.Method}, {"plan", extent.Plan}, {"notes", extent.Notes},
	}
}

// RangeSoFar has what range found before a limit. Its keys differ from min and max, which are exact.
func RangeSoFar(g *hb.Graph, extent *predicate.Extent) Object {
	return Object{{"method", extent.Method}, {"least_found", On(g).extreme(extent.Min)}, {"greatest_found", On(g).extreme(extent.Max)}}
}

func (x For) extreme(e *predicate.Extreme) any {
	if e == nil {
		return nil
	}
	o := Object{{"value", value.FromRat(e.Value).JSON()}, {"cut", x.Cut(e.Cut)}, {"values", Values(e.Readings)}}
	return x.withLastSpans(x.WithOpenSpans(o, e.Cut), e.Cut)
}

// StateCount is the answer of lattice --count.
func StateCount(tally states.Tally) Object {
	o := Object{{"states", tally.States.String()}}
	if tally.Total != nil {
		o = o.With("total", tally.Total.String())
	}
	return o.With("method", tally.Method)
}

// StateCountSoFar has the bounds of a count that a limit stopped.
func StateCountSoFar(tally states.Tally) Object {
	o := Object{{"method", tally.Method}, {"at_least", tally.States.String()}}
	if tally.AtMost != nil {
		o = o.With("at_most", tally.AtMost.String())
	}
	return o
}

// RunCount is the answer of runs --count.
func RunCount(count *big.Int) Object { return Object{{"runs", count.String()}} }

// NoRun is the answer of runs for a cut that no run passes through.
func NoRun(g *hb.Graph, judged *hb.CutReport) Object {
	return Object{{"runs", "0"}, {"through", On(g).Judgement(judged)}}
}

// MergedRun is the answer of runs: one run, the cut that it was to pass through, and how
// many such runs there are. The cut and the count may be nil.
func MergedRun(g *hb.Graph, run linearize.Run, through hb.Cut, count *big.Int) Object {
	x := On(g)
	var exactCount any
	if count != nil {
		exactCount = count.String()
	}
	o := Object{{"runs", exactCount}, {"run", Map(run, x.Address)}}
	if through != nil {
		o = o.With("through", x.Cut(through))
	}
	return o
}

// Undecided is the answer of a command that a limit stopped, with what is certain so far.
func Undecided(reason string, soFar Object) Object {
	return append(Object{{"verdict", "undecided"}, {"reason", reason}}, soFar...)
}

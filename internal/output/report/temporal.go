package report

import (
	"github.com/causal-debug/causal/internal/analysis/explain"
	"github.com/causal-debug/causal/internal/model/probe"
)

var endings = map[probe.Ending]string{probe.Settled: "settled", probe.Broken: "broken", probe.Exhausted: "exhausted"}

// withReasons adds to the report on a state why temporal operators have their values in it, if there are any.
func (x For) withReasons(o Object, reasons []probe.Reason) Object {
	if reasons == nil {
		return o
	}
	return o.With("temporal", Map(reasons, x.reason))
}

func (x For) reason(r probe.Reason) Object {
	bindings := Object{}
	for _, b := range r.Bindings {
		bindings = bindings.With(b.Name, b.Value)
	}
	whole, shown := explain.InWhole(x.Execution, r)
	var path any
	if shown.Path != nil {
		in := For{whole}
		o := Object{{"run", in.Run(explain.PathEvents(shown.Path))}, {"cut", in.Cut(shown.Path.To)}, {"ending", endings[r.Path.Ending]}}
		if shown.Path.IsAbridged {
			o = o.With("abridged", true)
		}
		path = x.withSpansOf(o, explain.PathEvents(r.Path))
	}
	return Object{
		{"formula", r.Formula}, {"operator", r.Operator}, {"bindings", bindings}, {"holds", r.Holds}, {"cut", x.Cut(r.At)},
		{"meaning", explain.PlacedReason(whole, shown)}, {"path", path}, {"inner", Map(r.Inner, x.reason)},
	}
}

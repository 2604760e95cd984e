package explain

import (
	"github.com/causal-debug/causal/internal/model/poset"
	"github.com/causal-debug/causal/internal/model/probe"
	"github.com/causal-debug/causal/internal/model/trace"
)

// ownEventsOnly follows a run that lists a key's events, and not those between them.
const ownEventsOnly = "(only the events of this group are listed)"

// InWhole returns a reason as people are to see it, and the execution in whose terms it then is. For a
// key that is the whole run. The reasons inside it are left as they are.
//
// The events outside a key change nothing that the predicate reads, so a path through the key's states stays
// one with those events put in. A path that comes to the key's last state goes on to the end of the logs.
func InWhole(x *trace.Execution, r probe.Reason) (*trace.Execution, probe.Reason) {
	if !x.ShowsWhole() {
		return x, r
	}
	whole := x.Whole()
	r.At = x.ShownCut(r.At)
	if r.Path == nil {
		return whole, r
	}
	path := probe.Path{Past: r.Path.Past, To: x.ShownCut(r.Path.To), Ending: r.Path.Ending}
	if path.Ending == probe.Exhausted && !path.Past {
		path.To = whole.Order.Lens
	}
	for _, e := range r.Path.Events {
		path.Events = append(path.Events, x.Part.InWhole(e))
	}
	from, to := r.At, path.To
	if path.Past {
		from, to = to, from
	}
	if x.Part.ListsWholeRuns {
		path.Events = whole.Order.PathThrough(from, path.Events, to)
	} else {
		path.IsAbridged = len(path.Events) < poset.Level(to)-poset.Level(from)
	}
	r.Path = &path
	return whole, r
}

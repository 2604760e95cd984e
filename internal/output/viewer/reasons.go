package viewer

import (
	"slices"

	"github.com/causal-debug/causal/internal/analysis/explain"
	"github.com/causal-debug/causal/internal/model/probe"
	"github.com/causal-debug/causal/internal/model/trace"
)

// reasonData says why a temporal operator has its value in a state.
type reasonData struct {
	Text string `json:"text"`
	// From and To are the ends of its path, in the order of time, and Run is a whole run that
	// has that path. All are nil if it has no path, or one of no events.
	From  []int        `json:"from"`
	To    []int        `json:"to"`
	Run   []int        `json:"run"`
	Inner []reasonData `json:"inner"`
}

func describeReasons(x *trace.Execution, reasons []probe.Reason) (all []reasonData) {
	for _, r := range reasons {
		data := reasonData{Text: explain.PlacedReason(x, r) + ".", Inner: describeReasons(x, r.Inner)}
		if path := r.Path; path != nil && len(path.Events) > 0 {
			data.From, data.To = r.At, path.To
			if path.Past {
				data.From, data.To = data.To, data.From
			}
			before, after := x.Order.Between(x.Order.Bottom(), data.From), x.Order.Between(data.To, x.Order.Lens)
			for _, e := range slices.Concat(before, path.Events, after) {
				data.Run = append(data.Run, int(e.P))
			}
		}
		all = append(all, data)
	}
	return all
}

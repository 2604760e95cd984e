package split

import (
	"cmp"
	"slices"
	"strconv"

	"github.com/causal-debug/causal/internal/base/diag"
	"github.com/causal-debug/causal/internal/model/poset"
	"github.com/causal-debug/causal/internal/model/trace"
)

func everyMessage(*trace.Message) bool { return true }

// addOrder gives a part its order. Its edges follow the order of the whole, so they make no cycle.
func (parts *Parts) addOrder(draft trace.Draft) error {
	lens := make([]int, len(draft.Processes))
	for p, process := range draft.Processes {
		lens[p] = process.Len
	}
	edges := draft.Edges(everyMessage)
	if parts.isKey {
		parts.inheritOrder(draft, lens, edges)
		return nil
	}
	draft.Causal, _ = poset.New(lens, edges)
	draft.Order = draft.Causal
	if draft.Skew == nil || !draft.HasTimes() {
		return nil
	}
	draft.Order = draft.OrderOf(everyMessage)
	if draft.Order == nil {
		earlier, later, least := draft.GreatestReversal()
		return diag.At(draft.Pos(later), "--skew %v contradicts this trace: %s happened before %s, yet its time is %v later; "+
			"the least bound that fits is --skew %[4]v", *draft.Skew, draft.Describe(earlier), draft.Describe(later), least)
	}
	return nil
}

// inheritOrder orders the events of a key's part as the whole does.
//
// The consistent cuts of the whole, restricted to some of its events, are exactly the consistent cuts
// of the order that it induces on them, and likewise its runs. So a predicate that only those events
// change has the same verdicts in both.
func (parts *Parts) inheritOrder(draft trace.Draft, lens []int, messages []poset.Edge) {
	part := draft.Part
	if parts.needs.AllEvents {
		draft.Order, draft.Causal = parts.x.Order, parts.x.Causal
		if parts.needs.Messages {
			addImpliedMessages(draft, messages, parts.x.Edges(everyMessage))
		}
		return
	}
	implied := inducedEdges(part, part.Order)
	if parts.needs.Messages {
		implied = essential(part, part.Order, implied)
	}
	draft.Order, _ = poset.New(lens, slices.Concat(messages, implied))
	draft.Causal = draft.Order
	if parts.causal != nil {
		byMessages := essential(part, parts.causal, inducedEdges(part, parts.causal))
		draft.Causal, _ = poset.New(lens, slices.Concat(messages, byMessages))
		implied = append(byMessages, implied...)
	}
	if parts.needs.Messages {
		addImpliedMessages(draft, messages, implied)
	}
}

// inducedEdges leads into each event from the latest event of each other process that is in its past,
// unless the event before it had that in its past too. The edges into one event are together.
// It costs the part's events times those of its processes that have any.
func inducedEdges(part *trace.Part, clocks *poset.Clocks) (edges []poset.Edge) {
	var active []int
	for p, positions := range part.Positions {
		if len(positions) > 1 {
			active = append(active, p)
		}
	}
	if len(active) < 2 {
		return nil
	}
	past := make([]int, len(active)) // how many of each one's events are before the event at hand
	for _, p := range active {
		clear(past)
		for k := 1; k < len(part.Positions[p]); k++ {
			row := clocks.Of(part.InWhole(trace.At(p, k)))
			for i, q := range active {
				if q == p {
					continue
				}
				before, known, positions := past[i], int32(row.Knows(q)), part.Positions[q]
				for past[i]+1 < len(positions) && positions[past[i]+1] <= known {
					past[i]++
				}
				if past[i] > before {
					edges = append(edges, poset.Edge{From: trace.At(q, past[i]), To: trace.At(p, k)})
				}
			}
		}
	}
	return edges
}

// essential leaves out the induced edges that follow from another into the same event.
func essential(part *trace.Part, clocks *poset.Clocks, edges []poset.Edge) (kept []poset.Edge) {
	for len(edges) > 0 {
		n := 1
		for n < len(edges) && edges[n].To == edges[0].To {
			n++
		}
		for _, edge := range edges[:n] {
			cause := part.InWhole(edge.From)
			follows := func(other poset.Edge) bool {
				return other != edge && clocks.Of(part.InWhole(other.From)).Knows(int(cause.P)) >= int(cause.K)
			}
			if !slices.ContainsFunc(edges[:n], follows) {
				kept = append(kept, edge)
			}
		}
		edges = edges[n:]
	}
	return kept
}

// impliedMarker is what pictures and native logs call the messages that stand for the rest of the run.
const impliedMarker = "outside the group"

// addImpliedMessages adds a message for each implied edge that no message of the group gives, so that
// chains, pictures and cuts have something to show for it.
func addImpliedMessages(draft trace.Draft, messages, implied []poset.Edge) {
	given := map[poset.Edge]bool{}
	for _, edge := range messages {
		given[edge] = true
	}
	own := len(draft.Messages)
	for _, edge := range implied {
		if given[edge] {
			continue
		}
		given[edge] = true
		number := len(draft.Messages)
		id := trace.Token{Text: "indirect:" + strconv.Itoa(number-own+1)}
		draft.Messages = append(draft.Messages, trace.Message{ID: id, Send: edge.From, Marker: impliedMarker, Implied: true})
		draft.Deliveries = append(draft.Deliveries, trace.Delivery{Message: int32(number), To: edge.To.P, Receive: edge.To.K})
	}
	sortMessages(draft)
}

// sortMessages restores the order of the messages, by their sends, and of the deliveries, by message.
func sortMessages(draft trace.Draft) {
	order := make([]int32, len(draft.Messages))
	for i := range order {
		order[i] = int32(i)
	}
	old := slices.Clone(draft.Messages)
	slices.SortStableFunc(order, func(a, b int32) int { return trace.CompareEvents(old[a].Send, old[b].Send) })
	moved := make([]int32, len(order))
	for to, from := range order {
		draft.Messages[to], moved[from] = old[from], int32(to)
	}
	for i, d := range draft.Deliveries {
		draft.Deliveries[i].Message = moved[d.Message]
	}
	for i, r := range draft.Repeats {
		draft.Repeats[i].Message = moved[r.Message]
	}
	slices.SortStableFunc(draft.Deliveries, func(a, b trace.Delivery) int { return cmp.Compare(a.Message, b.Message) })
}

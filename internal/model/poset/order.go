// Package poset is happened-before and nothing else: chains of events, one for
// each process, and edges between them.
//
// Only direct edges are stored. They answer most questions in one linear pass;
// vector clocks are computed on request, for the processes that are asked about.
//
// A cut is a []int that gives the number of events done by each process.
//
// An order may have a timeline: one more chain, which is no process and is in no
// cut. "All of these come before all of those" then takes an edge for each
// event, into or out of the timeline, rather than one for each pair.
//
// Begin with [Order]. Nearly every pass over it is the growth of a [DownSet].
package poset

import (
	"slices"
	"sort"
	"sync"
)

// Event is the Kth event, from 1, of process P.
type Event struct{ P, K int32 }

// Edge says that From happened before To.
type Edge struct{ From, To Event }

// Order is an immutable partial order.
type Order struct {
	Lens   []int    // events of each process
	Chains []int    // Lens, then the timeline's if there is one
	In     [][]Edge // edges into each chain, by To.K
	Out    [][]Edge // edges out of each chain, by From.K

	lamport [][]int32 // [chain][position]
	height  int       // the greatest Lamport time
}

// New orders events by their chains and edges. If the edges form a cycle it
// returns that instead: each edge's To is at or before the next one's From.
func New(lens []int, edges []Edge) (order *Order, cycle []Edge) {
	return WithTimeline(lens, 0, edges)
}

// edgesForTwoCores is about where sorting the edges takes longer than waking a second core.
const edgesForTwoCores = 4096

// WithTimeline is New with a timeline of that many points. Edges name it as the
// process after the last.
func WithTimeline(lens []int, points int, edges []Edge) (order *Order, cycle []Edge) {
	o := &Order{Lens: lens, Chains: lens}
	if points > 0 {
		o.Chains = append(slices.Clone(lens), points)
	}
	var both sync.WaitGroup
	defer both.Wait()
	groupOut := func() { o.Out = groupByChain(len(o.Chains), edges, func(e Edge) Event { return e.From }) }
	if len(edges) < edgesForTwoCores {
		groupOut()
	} else {
		both.Go(groupOut)
	}
	o.In = groupByChain(len(o.Chains), edges, func(e Edge) Event { return e.To })
	if cycle := o.stampLamport(); cycle != nil {
		return nil, cycle
	}
	return o, nil
}

// stampLamport gives each event a time one above the latest of its direct causes
// (Lamport, 1978). It grows a down-set to the whole order, so the causes are always
// stamped first, and a cycle is found on the way. A point of the timeline takes no time.
func (o *Order) stampLamport() (cycle []Edge) {
	o.lamport = make([][]int32, len(o.Chains))
	free := make([]int32, Level(o.Chains)+len(o.Chains))
	for p, n := range o.Chains {
		o.lamport[p], free = free[:n+1:n+1], free[n+1:]
	}
	past := o.NewDownSet()
	stamped := make([]int, len(o.Chains)) // edges of In already accounted for
	past.onAnyAdvance = func(p, from, to int) {
		times, in := o.lamport[p], o.In[p]
		tick := int32(1)
		if p == len(o.Lens) {
			tick = 0
		}
		for k := from + 1; k <= to; k++ {
			t := times[k-1]
			for ; stamped[p] < len(in) && int(in[stamped[p]].To.K) == k; stamped[p]++ {
				t = max(t, o.Lamport(in[stamped[p]].From))
			}
			times[k] = t + tick
		}
		o.height = max(o.height, int(times[to]))
	}
	for p, n := range o.Chains {
		if cycle := past.raise(p, n); cycle != nil {
			return cycle
		}
	}
	return nil
}

// OnTimeline reports whether e is a point of the timeline, not an event.
func (o *Order) OnTimeline(e Event) bool { return int(e.P) == len(o.Lens) }

// groupByChain lists the edges under the chain of one of their ends, in order of that
// end's position. All the lists share one array.
func groupByChain(chains int, edges []Edge, end func(Edge) Event) [][]Edge {
	counts := make([]int, chains)
	for _, e := range edges {
		counts[end(e).P]++
	}
	groups := make([][]Edge, chains)
	free := make([]Edge, len(edges))
	for p, n := range counts {
		groups[p], free = free[:0:n], free[n:]
	}
	for _, e := range edges {
		p := end(e).P
		groups[p] = append(groups[p], e)
	}
	for _, g := range groups {
		sortByPosition(g, end)
	}
	return groups
}

// sortByPosition is a stable counting sort.
func sortByPosition(edges []Edge, end func(Edge) Event) {
	last, sorted := int32(0), true
	for _, e := range edges {
		sorted = sorted && end(e).K >= last
		last = max(last, end(e).K)
	}
	if sorted {
		return
	}
	starts := make([]int32, last+2)
	for _, e := range edges {
		starts[end(e).K+1]++
	}
	for k := 1; k < len(starts); k++ {
		starts[k] += starts[k-1]
	}
	for _, e := range slices.Clone(edges) {
		edges[starts[end(e).K]] = e
		starts[end(e).K]++
	}
}

// Processes returns 0, 1, … for each process.
func (o *Order) Processes() []int {
	all := make([]int, len(o.Lens))
	for p := range all {
		all[p] = p
	}
	return all
}

// Size returns the number of events.
func (o *Order) Size() int { return Level(o.Lens) }

// Level returns the number of events in a cut.
func Level(cut []int) int {
	total := 0
	for _, k := range cut {
		total += k
	}
	return total
}

// Lamport returns e's Lamport time: the length of the longest chain ending in it.
func (o *Order) Lamport(e Event) int32 { return o.lamport[e.P][e.K] }

// Received returns how many edges lead into p's first k events.
func (o *Order) Received(p, k int) int {
	in := o.In[p]
	return sort.Search(len(in), func(i int) bool { return int(in[i].To.K) > k })
}

// Causes returns the edges into e.
func (o *Order) Causes(e Event) []Edge {
	p, k := int(e.P), int(e.K)
	return o.In[p][o.Received(p, k-1):o.Received(p, k)]
}

// Consistent reports whether cut holds the cause of everything it holds.
func (o *Order) Consistent(cut []int) bool { return slices.Equal(o.Above(cut), cut) }

// ByLamport sorts events by Lamport time, keeping the order of equals. Any
// such order agrees with happened-before, if the timeline's points come last.
func (o *Order) ByLamport(events []Event) []Event {
	starts := make([]int32, o.height+2)
	for _, e := range events {
		starts[o.Lamport(e)+1]++
	}
	for t := 1; t < len(starts); t++ {
		starts[t] += starts[t-1]
	}
	sorted := make([]Event, len(events))
	for _, e := range events {
		t := o.Lamport(e)
		sorted[starts[t]] = e
		starts[t]++
	}
	return sorted
}

// Between returns the events that are in cut hi and not in cut lo, in
// Lamport's total order.
func (o *Order) Between(lo, hi []int) []Event {
	events := make([]Event, 0, Level(hi)-Level(lo))
	for p := range o.Lens {
		for k := lo[p] + 1; k <= hi[p]; k++ {
			events = append(events, Event{int32(p), int32(k)})
		}
	}
	return o.ByLamport(events)
}

// Bottom returns the initial cut.
func (o *Order) Bottom() []int { return make([]int, len(o.Lens)) }

// IsRun reports whether run has every event once, each after its causes.
func (o *Order) IsRun(run []Event) bool {
	past := o.NewDownSet()
	done := 0
	past.OnAdvance = func(_, from, to int) { done += to - from }
	for i, e := range run {
		if past.Cut[e.P]+1 != int(e.K) {
			return false
		}
		past.Raise(int(e.P), int(e.K))
		if done != i+1 { // e brought in a cause that the run has not done
			return false
		}
	}
	return done == o.Size()
}

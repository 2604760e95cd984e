package group_test

import (
	"encoding/json"
	"flag"
	"fmt"
	"maps"
	"math/big"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"
	"time"

	"github.com/stretchr/testify/require"

	"github.com/causal-debug/causal/hb"
	"github.com/causal-debug/causal/ingest"
	"github.com/causal-debug/causal/internal/analysis/group"
	"github.com/causal-debug/causal/internal/dev/oracle"
	"github.com/causal-debug/causal/internal/dev/testlog"
	"github.com/causal-debug/causal/internal/model/trace"
	"github.com/causal-debug/causal/predicate"
)

var seeds = flag.Uint64("seeds", 18, "how many random executions to try")

var keepAll = group.Keeper[*group.Detail]{All: true, Keep: func(d *group.Detail) *group.Detail { return d }}

func verdict(holds bool) predicate.Verdict {
	if holds {
		return predicate.True
	}
	return predicate.False
}

// keyedRun returns a seed's execution, in which most events have a key.
func keyedRun(t *testing.T, seed uint64) (*oracle.Execution, *hb.Graph) {
	x := oracle.Random(seed, oracle.Shape{Processes: 4, Events: 13})
	var options ingest.Options
	if seed%7 == 6 {
		x.WithNumerals()
	}
	if seed%5 == 2 {
		x.WithCrashes()
	}
	if seed%3 == 1 && len(x.WithAllTimes().Times) > 0 {
		options.Skew = new(time.Duration(x.Skew) * time.Millisecond)
	}
	return x, testlog.Load(t, x.WithKeys().Log(), options)
}

// terms returns predicates and then a number.
func terms(x *oracle.Execution, seed uint64) []oracle.Term {
	g := x.Generator(seed)
	return []oracle.Term{
		g.Predicate(), g.Predicate(), g.Predicate(), g.Predicate(), g.AboutMessages(), g.AboutLabels(), g.Temporal(1), g.Temporal(2), g.Number(1),
	}
}

// trial is one term in one group, by the definitions.
type trial struct {
	x       *oracle.Execution
	term    oracle.Term
	lattice [][]int
	about   string
}

func TestKeysMatchTheOracle(t *testing.T) {
	t.Parallel()
	asked := 0
	for seed := range *seeds {
		x, g := keyedRun(t, seed)
		set, err := group.Of(g, "key")
		if len(x.Keys()) == 0 {
			continue
		}
		require.NoError(t, err)
		require.Equal(t, x.Keys(), set.Names)
		lattice := x.Lattice()
		for i, key := range set.Names {
			masked := x.Key(key)
			all := terms(masked, seed*3+uint64(i))
			for n, term := range all {
				kinds := []group.Kind{group.Possibly, group.Definitely, group.When}
				if n == len(all)-1 {
					kinds = []group.Kind{group.Range}
				} else if x.Times == nil || n > 5 { // By the clocks, temporal operators are the business of package episode.
					kinds = kinds[:2]
				}
				for _, kind := range kinds {
					results, _, err := group.Judge(t.Context(), set, group.Question{Kind: kind, Source: term.Text}, keepAll)
					if err != nil {
						require.ErrorContains(t, err, "predicate, column", "seed %d", seed) // A few terms are ill typed.
						continue
					}
					tr := trial{masked, term, lattice, fmt.Sprintf("seed %d, key %s: %s %s", seed, key, kind, term.Text)}
					require.Empty(t, results[i].Reason, tr.about)
					tr.hold(t, kind, results[i])
					if kind == group.Possibly && n%4 == 2 {
						tr.holdAlone(t, set, results[i])
					}
					asked++
				}
			}
		}
	}
	require.Greater(t, asked, int(*seeds)*30)
}

func (tr trial) hold(t *testing.T, kind group.Kind, r group.Result[*group.Detail]) {
	x := trace.Of(r.Kept.Graph)
	switch kind {
	case group.Possibly:
		require.Equal(t, verdict(slices.ContainsFunc(tr.lattice, tr.term.Holds)), r.Verdict, tr.about)
		if witness := r.Kept.Answer.Witness; witness != nil {
			require.True(t, tr.x.Consistent(x.ShownCut(witness)) && tr.term.Holds(x.ShownCut(witness)), tr.about)
		}
	case group.Definitely:
		var holds []bool
		for _, cut := range tr.lattice {
			holds = append(holds, tr.term.Holds(cut))
		}
		require.Equal(t, verdict(tr.x.Definitely(tr.lattice, holds)), r.Verdict, tr.about)
	case group.When:
		want := tr.x.Episodes(tr.term.Holds)
		require.Len(t, r.Kept.Episodes.Episodes, len(want), tr.about)
		for i, e := range r.Kept.Episodes.Episodes {
			require.Equal(t, [2]int{want[i].From, want[i].To}, [2]int{milliseconds(e.From), milliseconds(e.To)}, tr.about)
			require.Equal(t, tr.x.CutAt(want[i].From), r.Kept.Episodes.ShownCutAt(e.From), tr.about)
		}
	case group.Range:
		var values []*big.Rat
		for _, cut := range tr.lattice {
			if v, isNumber := tr.term.At(cut).(*big.Rat); isNumber {
				values = append(values, v)
			}
		}
		if values != nil { // Otherwise it is unknown, or a numeral that the oracle leaves as text.
			require.Equal(t, predicate.True, r.Verdict, tr.about)
			require.Zero(t, slices.MinFunc(values, (*big.Rat).Cmp).Cmp(r.Min), tr.about)
			require.Zero(t, slices.MaxFunc(values, (*big.Rat).Cmp).Cmp(r.Max), tr.about)
		}
	}
}

func milliseconds(t int64) int { return int(t/1e6 - oracle.Epoch) }

// holdAlone sees that the key gives the same verdict when it is opened, and that it shows the order of the whole.
func (tr trial) holdAlone(t *testing.T, set *group.Set, r group.Result[*group.Detail]) {
	g, err := set.Open(t.Context(), r.Group, group.ToAsk)
	require.NoError(t, err)
	p, err := predicate.Compile(g, tr.term.Text)
	require.NoError(t, err, tr.about)
	result, err := p.Possibly(t.Context(), predicate.Options{})
	require.NoError(t, err)
	require.Equal(t, r.Verdict, result.Verdict, tr.about)

	g, err = set.Open(t.Context(), r.Group, group.ToLookAt)
	require.NoError(t, err)
	x := trace.Of(g)
	inWhole := func(e trace.Event) oracle.Event {
		return oracle.Event{Process: int(e.P), Index: int(x.Part.InWhole(e).K)}
	}
	events := x.Order.Between(x.Order.Bottom(), x.Order.Lens)
	for i, a := range events {
		for _, b := range events[i+1:] {
			relation, _ := g.Order(hb.Event{Process: int(a.P), Index: int(a.K)}, hb.Event{Process: int(b.P), Index: int(b.K)})
			require.Equal(t, tr.x.Before(inWhole(a), inWhole(b)), relation == hb.Before, tr.about)
		}
	}
}

// tracedRun mixes the lines of three executions, each under a trace id, into one log. Each trace's events
// keep their order. All begin alike, since a process has one init line.
func tracedRun(t *testing.T, seed uint64) (traces []*oracle.Execution, g *hb.Graph) {
	rng := rand.New(rand.NewPCG(seed, 9))
	first := oracle.Random(seed, oracle.Shape{Processes: 3, Events: 9})
	var log strings.Builder
	write := func(line map[string]any) { require.NoError(t, json.NewEncoder(&log).Encode(line)) }
	for p := range first.Names {
		write(first.Lines[p][0])
	}
	var queues [][]map[string]any
	for n := range 3 {
		x := first.Sibling(seed*3+uint64(n), 9)
		var lines []map[string]any
		for _, e := range x.Made() {
			line := maps.Clone(x.Lines[e.Process][e.Index])
			line["trace_id"] = fmt.Sprint("t", n)
			lines = append(lines, line)
		}
		traces, queues = append(traces, x), append(queues, lines)
	}
	for _, x := range traces {
		x.Among(traces...)
	}
	for len(queues) > 0 {
		n := rng.IntN(len(queues))
		write(queues[n][0])
		queues[n] = queues[n][1:]
		queues = slices.DeleteFunc(queues, func(lines []map[string]any) bool { return len(lines) == 0 })
	}
	return traces, testlog.Load(t, log.String(), ingest.Options{})
}

func TestTracesMatchTheOracle(t *testing.T) {
	t.Parallel()
	asked := 0
	for seed := range *seeds {
		traces, g := tracedRun(t, seed)
		set, err := group.Of(g, group.ByTrace)
		require.NoError(t, err)
		for i, x := range traces {
			if slices.Contains(x.Lens, 0) { // The trace then lacks that process, which the oracle cannot.
				continue
			}
			lattice := x.Lattice()
			for _, term := range terms(x, seed)[2:8] {
				for _, kind := range []group.Kind{group.Possibly, group.Definitely} {
					results, _, err := group.Judge(t.Context(), set, group.Question{Kind: kind, Source: term.Text}, keepAll)
					if err != nil {
						require.ErrorContains(t, err, "predicate, column", "seed %d", seed)
						continue
					}
					trial{x, term, lattice, fmt.Sprintf("seed %d, trace %d: %s %s", seed, i, kind, term.Text)}.hold(t, kind, results[i])
					asked++
				}
			}
		}
	}
	require.Greater(t, asked, int(*seeds)*15)
}

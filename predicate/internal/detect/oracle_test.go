package detect

import (
	"flag"
	"fmt"
	"maps"
	"math"
	"regexp"
	"slices"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/causal-debug/causal/internal/base/budget"
	"github.com/causal-debug/causal/internal/cuts/walk"
	"github.com/causal-debug/causal/internal/dev/oracle"
	"github.com/causal-debug/causal/internal/dev/testlog"
	"github.com/causal-debug/causal/internal/model/trace"
	"github.com/causal-debug/causal/internal/model/value"
	"github.com/causal-debug/causal/predicate/internal/bind"
	"github.com/causal-debug/causal/predicate/internal/normal"
)

var seeds = flag.Uint64("seeds", 50, "how many random executions to try")

// hardPredicates join those of the rows. They suit the values of the oracle's executions,
// in which they are seldom settled by an end state or by the first run tried.
var hardPredicates = []string{
	"all(p: p.x > 0)",
	"p1.b && p2.x > 0 && !p3.b",
	"all(p: p.x >= 0) && done(p1:2) && count(transit) == 0",
	"p1.b && p2.b || p2.x > 2 && p3.x > 2",
	"p1.x - p2.x >= 3 || p2.x * p3.x < -1",
	"any(p, q: p.x - q.x > 4)",
	"2 * p1.x - p2.x == 3",
	"sum(p: p.x) + count(transit) > 8",
	"sum(p: p.x) < 1 && count(transit) == 0",
	"count(transit) > 0 && max(p: p.x) - min(p: p.x) > 3",
	"count(p: p.b) == 2 && p1.x > 0",
	"p1.b && p2.x > 0 && p1.x * p3.x > p2.x",
	"cycle(waits) && p1.x + p2.x > 2",
	"!cycle(waits) && p1.b && p2.b",
	"p2.b && any(each in transit: each.n > p1.x)",
	"!all(each in transit: each.n * p2.x <= p3.x)",
	"count(each in transit: each.n > p1.x) == 2",
	"any(each in transit: each.n > p1.x && cycle(waits))",
}

// predicatesForRandomRuns renames the rows' processes and waits to the oracle's.
func predicatesForRandomRuns() []string {
	var sources []string
	for _, row := range possiblyRows {
		sources = append(sources, row.predicate)
	}
	for _, row := range definitelyRows {
		sources = append(sources, row.predicate)
	}
	names := regexp.MustCompile(`\b[abc][.:]|cycle\(x\)`)
	for i, source := range sources {
		sources[i] = names.ReplaceAllStringFunc(source, func(name string) string {
			if name == "cycle(x)" {
				return "cycle(waits)"
			}
			return fmt.Sprintf("p%d%s", name[0]-'a'+1, name[1:])
		})
	}
	slices.Sort(sources)
	return append(slices.Compact(sources), hardPredicates...)
}

// bruteForce is the oracle's lattice of an execution, with its steps written out.
type bruteForce struct {
	x      *trace.Execution
	states [][]int // in lexical order, so that every step leads to a later one
	steps  [][]int // by state: the states one event later
}

func newBruteForce(t *testing.T, seed uint64) *bruteForce {
	x, g := testlog.Random(t, seed, oracle.Shape{Processes: 5, Events: 17})
	b := &bruteForce{x: trace.Of(g), states: x.Lattice()}
	b.steps = make([][]int, len(b.states))
	for i, cut := range b.states {
		for p := range cut {
			next := slices.Clone(cut)
			next[p]++
			if j, consistent := slices.BinarySearchFunc(b.states, next, slices.Compare); consistent {
				b.steps[i] = append(b.steps[i], j)
			}
		}
	}
	return b
}

// truth is every answer about one predicate, by its definition.
type truth struct {
	matching           int
	definitely, stable bool
}

func (b *bruteForce) truthOf(t *testing.T, program *bind.Program) truth {
	plain := bind.NewDefinitions(program, math.MaxInt).Program.NewEvaluator(t.Context())
	holds := make([]bool, len(b.states))
	avoidable := make([]bool, len(b.states)) // from this state to the final one
	want := truth{stable: true}
	for i, cut := range slices.Backward(b.states) {
		holds[i] = plain.At(cut).IsTrue()
		if holds[i] {
			want.matching++
			want.stable = want.stable && !slices.ContainsFunc(b.steps[i], func(j int) bool { return !holds[j] })
		} else {
			avoidable[i] = b.steps[i] == nil || slices.ContainsFunc(b.steps[i], func(j int) bool { return avoidable[j] })
		}
	}
	want.definitely = !avoidable[0]
	return want
}

// Evidence needs no check here, since a detector that cannot verify it returns an error.
func TestAnswersMatchBruteForce(t *testing.T) {
	sources := predicatesForRandomRuns()
	for seed := range *seeds {
		b := newBruteForce(t, seed)
		for _, source := range sources {
			program, err := compile(t, b.x, source, value.KindBool)
			if err != nil { // it names an event or a field that this execution lacks
				require.Regexp(t, `has (\d+|no) event|no message has`, err.Error())
				continue
			}
			want := b.truthOf(t, program)
			about := fmt.Sprint("seed ", seed, ": ", source)
			d := detectorOf(t.Context(), program, source)
			checkQuestions(t, d, want, about)
			if len(d.factory.Condition().Processes) > 0 {
				checkSearches(t, d, want, about)
				checkBarriers(t, d, want, about)
			}
		}
	}
}

func checkQuestions(t *testing.T, d *Detector, want truth, about string) {
	check := func(ask func(enumerate bool) (Answer, error), holds bool) {
		answer, err := ask(false)
		require.NoError(t, err, about)
		require.Equal(t, holds, answer.Holds, "%s, by %s", about, answer.Method)
	}
	check(d.Possibly, want.matching > 0)
	check(d.Definitely, want.definitely)
	check(d.Stable, want.stable)
	matching, _, _, err := d.Count(false)
	require.NoError(t, err, about)
	require.EqualValues(t, want.matching, matching.Int64(), about)
}

// checkSearches asks the last resorts even where a cheaper method would answer first.
func checkSearches(t *testing.T, d *Detector, want truth, about string) {
	condition, s := projected(t, d)
	b, err := d.newBrancher(d.memory, s, condition)
	require.NoError(t, err, about)
	w := b.newWorker(&budget.Poll{Ctx: t.Context()})
	w.walker = nil // or a lattice this small would be walked, and never halved
	point, err := w.search(s.Whole())
	require.NoError(t, err, about)
	require.Equal(t, want.matching > 0, point != nil, about)
	if point != nil {
		require.NoError(t, d.verifyWitness(s.Lift(point)), about)
	}

	run, err := d.searchRuns(d.memory, condition)
	require.NoError(t, err, about)
	require.Equal(t, want.definitely, run == nil, about)
	if run != nil {
		require.NoError(t, d.verifyRun(condition, run), about)
	}
}

// checkBarriers looks for them at once, since a search this small ends before it would.
func checkBarriers(t *testing.T, d *Detector, want truth, about string) {
	condition, s := projected(t, d)
	if d.holdsAt(condition, d.order.Bottom()) {
		return
	}
	b := &barrierSearch{runSearch: d.newRunSearch(d.memory, s, condition), deadEnds: 1000}
	require.NoError(t, b.prepare(), about)
	barrier, err := b.sweep()
	require.NoError(t, err, about)
	require.Equal(t, hasBarrier(t, d, s, condition), barrier, about)
	definitePair, err := b.sweepPairs()
	require.NoError(t, err, about)
	require.True(t, want.definitely || !barrier && !definitePair, about)
}

// hasBarrier reports whether condition holds before every taking of some step, or after.
func hasBarrier(t *testing.T, d *Detector, s *walk.Space, condition *normal.Node) bool {
	ev := d.factory.NewEvaluator(t.Context())
	type side struct {
		axis  int
		from  int32
		after bool
	}
	blocked := map[side]bool{}
	note := func(at side, point []int32) {
		s.Place(point, ev.Cut)
		soFar, seen := blocked[at]
		blocked[at] = (soFar || !seen) && ev.Holds(condition)
	}
	err := s.Levels(t.Context(), func(point []int32) bool {
		for a, k := range point {
			if s.Enabled(point, a, k+1) {
				next := slices.Clone(point)
				next[a]++
				note(side{axis: a, from: k}, point)
				note(side{axis: a, from: k, after: true}, next)
			}
		}
		return true
	})
	require.NoError(t, err)
	return slices.Contains(slices.Collect(maps.Values(blocked)), true)
}

// The random quantifiers over messages take shapes that no list would think of.
func TestMessageFlightsMatchTheOracle(t *testing.T) {
	verdicts := map[string]int{}
	for seed := range 2 * *seeds {
		x, g := testlog.Random(t, seed, oracle.Shape{Processes: 4, Events: 11})
		generator := x.Generator(seed)
		lattice := x.Lattice()
		for _, maxGroups := range []int{0, 0, 0, 0, 1, 3} {
			term := generator.AboutMessages()
			about := fmt.Sprint("seed ", seed, ": ", term.Text)
			program, err := compile(t, trace.Of(g), term.Text, value.KindBool)
			if err != nil { // it is ill typed
				continue
			}
			d := New(t.Context(), program)
			d.factory.MaxGroups = maxGroups
			answer, err := d.Possibly(false)
			require.NoError(t, err, about)
			require.Equal(t, slices.ContainsFunc(lattice, term.Holds), answer.Holds, about)
			if answer.Method == messageFlights.name {
				verdicts[fmt.Sprint(answer.Holds)]++
			}
		}
	}
	assert.Len(t, verdicts, 2, "the method must give both verdicts")
}

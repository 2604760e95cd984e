package clocks_test

import (
	"flag"
	"fmt"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"
	"time"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/causal-debug/causal/ingest"
	"github.com/causal-debug/causal/internal/analysis/clocks"
	"github.com/causal-debug/causal/internal/dev/oracle"
	"github.com/causal-debug/causal/internal/dev/testlog"
	"github.com/causal-debug/causal/internal/model/trace"
	"github.com/causal-debug/causal/internal/model/walltime"
)

var seeds = flag.Uint64("seeds", 150, "how many random cases to hold against the definitions")

func execution(t *testing.T, log string) *trace.Execution {
	return trace.Of(testlog.Load(t, log, ingest.Options{}))
}

// trip is a message that seems to take so many milliseconds.
type trip struct{ from, to, took int }

func runOf(t *testing.T, processes int, trips []trip) *trace.Execution {
	var log strings.Builder
	for p := range processes {
		fmt.Fprintf(&log, `{"process":"p%d","time":1767607200000}`+"\n", p)
	}
	for i, m := range trips {
		now := 1767607200000 + 10_000*(i+1)
		fmt.Fprintf(&log, `{"process":"p%d","send":%d,"time":%d}`+"\n", m.from, i, now)
		fmt.Fprintf(&log, `{"process":"p%d","receive":%d,"time":%d}`+"\n", m.to, i, now+m.took)
	}
	return execution(t, log.String())
}

func estimate(t *testing.T, processes int, trips []trip) *clocks.Estimate {
	e, err := clocks.Offsets(t.Context(), runOf(t, processes, trips), 0, 0)
	require.NoError(t, err)
	return e
}

func satisfied(trips []trip, offsets ...int) (n int) {
	for _, m := range trips {
		if offsets[m.to]-offsets[m.from] <= m.took {
			n++
		}
	}
	return n
}

func TestOffsetsAreThoseThatFitEveryMessage(t *testing.T) {
	const reach = 40
	for seed := range *seeds {
		rng := rand.New(rand.NewPCG(seed, 0))
		truth := []int{0, rng.IntN(11) - 5, rng.IntN(11) - 5}
		var trips []trip
		for range 2 + rng.IntN(8) {
			ends := rng.Perm(3)
			trips = append(trips, trip{ends[0], ends[1], truth[ends[1]] - truth[ends[0]] + rng.IntN(6)})
		}
		fitting := make([][]int, 3)
		for i := range (2*reach + 1) * (2*reach + 1) {
			if offsets := []int{0, i%(2*reach+1) - reach, i/(2*reach+1) - reach}; satisfied(trips, offsets...) == len(trips) {
				for p := range offsets {
					fitting[p] = append(fitting[p], offsets[p])
				}
			}
		}
		bound := func(ms int) time.Duration {
			if max(ms, -ms) > reach/2 { // only the edge of the search held it
				return clocks.Unbounded * time.Duration(ms/max(ms, -ms))
			}
			return time.Duration(ms) * time.Millisecond
		}
		e := estimate(t, 3, trips)
		require.Empty(t, e.Outliers)
		for p, offsets := range fitting {
			require.Equal(t, clocks.Offset{Lower: bound(slices.Min(offsets)), Upper: bound(slices.Max(offsets))}, e.Offsets[p], "seed %d", seed)
		}
	}
}

func TestTwoClocksLeaveOutAsFewMessagesAsCanBe(t *testing.T) {
	for seed := range *seeds {
		rng := rand.New(rand.NewPCG(seed, 0))
		var trips []trip
		for range 2 + rng.IntN(10) {
			from := rng.IntN(2)
			trips = append(trips, trip{from, 1 - from, rng.IntN(20) - 6})
		}
		most := 0
		for offset := -30; offset <= 30; offset++ {
			most = max(most, satisfied(trips, 0, offset))
		}
		e := estimate(t, 2, trips)
		require.Len(t, e.Outliers, len(trips)-most, "seed %d", seed)
		for _, end := range []time.Duration{e.Offsets[1].Lower, e.Offsets[1].Upper} {
			require.Equal(t, most, satisfied(trips, 0, int(end.Milliseconds())), "seed %d", seed)
		}
	}
}

func TestABadTimeInARingIsTheOutlier(t *testing.T) {
	e := estimate(t, 3, []trip{{0, 1, 5}, {1, 2, 5}, {2, 0, 5}, {0, 1, 6}, {1, 2, -900}, {2, 0, 7}})
	require.Len(t, e.Outliers, 1)
	assert.Equal(t, -900*time.Millisecond, e.Outliers[0].Took)
	assert.Equal(t, clocks.Offset{Lower: -10 * time.Millisecond, Upper: 5 * time.Millisecond}, e.Offsets[1])
}

func TestCutsByTimeMatchTheirDefinitions(t *testing.T) {
	for seed := range *seeds / 5 {
		x, g := testlog.Random(t, 4*seed+3, oracle.Shape{Processes: 4, Events: 20})
		for now := range 12 {
			byLamport, byClock, passed := make([]int, len(x.Lens)), make([]int, len(x.Lens)), map[int]bool{}
			for _, e := range x.Events() {
				if x.Lamport(e) <= now {
					byLamport[e.Process]++
				}
				at, timed := x.Times[e]
				passed[e.Process] = passed[e.Process] || timed && at > now
				if timed && !passed[e.Process] {
					byClock[e.Process] = e.Index
				}
			}
			cut, err := clocks.AtLamport(trace.Of(g), now)
			require.NoError(t, err)
			require.Equal(t, byLamport, cut)
			require.True(t, x.Consistent(cut))
			cut, _, err = clocks.AtTime(trace.Of(g), walltime.Format(int64(1767607200000+now)*1e6))
			require.NoError(t, err)
			require.Equal(t, byClock, cut)
		}
	}
}

func milliseconds(trips []clocks.Trip) (took []int) {
	for _, trip := range trips {
		took = append(took, int(trip.Took.Milliseconds()))
	}
	return took
}

func TestWhichTripsAreLeftOut(t *testing.T) {
	for name, c := range map[string]struct {
		trips    []trip
		outliers []int // in the order sent
		tied     bool
	}{
		"bounds that just meet":   {[]trip{{0, 1, 5}, {1, 0, -5}}, nil, false},
		"one against two":         {[]trip{{0, 1, 5}, {0, 1, 6}, {1, 0, -9}}, []int{-9}, false},
		"one against one":         {[]trip{{0, 1, 5}, {1, 0, -9}}, []int{-9}, true},
		"a tie keeps both bounds": {[]trip{{0, 1, 5}, {0, 1, 20}, {1, 0, -9}}, []int{5}, true},
		"two against three":       {[]trip{{1, 0, -8}, {1, 0, -9}, {0, 1, 1}, {0, 1, 2}, {0, 1, 3}}, []int{-8, -9}, false},
		"a ring of single trips":  {[]trip{{0, 1, 1}, {1, 2, 2}, {2, 0, -9}}, []int{-9}, true},
		"a ring that just closes": {[]trip{{0, 1, 1}, {0, 1, 7}, {1, 2, 2}, {1, 2, 3}, {2, 0, -9}, {2, 0, -8}}, []int{1}, false},
	} {
		e := estimate(t, 3, c.trips)
		assert.Equal(t, c.outliers, milliseconds(e.Outliers), name)
		assert.Equal(t, c.tied, e.Tied, name)
	}
}

func TestTripsAreCountedAndThoseBackwardsListed(t *testing.T) {
	e := estimate(t, 2, []trip{{0, 1, -1}, {0, 1, 0}, {0, 1, -3}, {1, 1, 1}})
	assert.Equal(t, 3, e.Trips, "a message to oneself compares no clocks")
	assert.Equal(t, []int{-3, -1}, milliseconds(e.Backwards))
	assert.False(t, e.Offsets[1].Bounded())
	assert.False(t, estimate(t, 2, []trip{{1, 0, 1}}).Offsets[1].Bounded())
}

func TestALeastDelayNarrowsTheOffset(t *testing.T) {
	e, err := clocks.Offsets(t.Context(), runOf(t, 2, []trip{{0, 1, 10}, {1, 0, 5}}), 0, 2*time.Millisecond)
	require.NoError(t, err)
	assert.True(t, e.Offsets[1].Bounded())
	middle, margin := e.Offsets[1].Middle()
	assert.Equal(t, "2.5 ± 5.5", middle.String()+" ± "+margin.String())
}

func TestTheReferenceIsTheLikelyServer(t *testing.T) {
	for want, trips := range [][]trip{
		{{0, 1, 1}, {1, 0, 1}, {0, 2, 1}}, // It has the most peers, though it asks first.
		{{0, 1, 1}, {1, 0, 1}},            // It only answers.
		{{0, 2, 1}, {1, 2, 1}},
	} {
		e, err := clocks.Offsets(t.Context(), runOf(t, 3, trips), -1, 0)
		require.NoError(t, err)
		assert.Equal(t, want, e.Reference)
	}
}

func TestAnEndWithNoTimeTakesTheNextFurtherOut(t *testing.T) {
	x := execution(t, `{"process":"a","send":"early"}{"process":"a","time":1767607200000}{"process":"a","send":["m","late"]}
{"process":"b","receive":"early"}{"process":"b","receive":"m"}{"process":"b","time":1767607200007}
{"process":"b","receive":"late"}`)
	e, err := clocks.Offsets(t.Context(), x, 0, 0)
	require.NoError(t, err)
	assert.Equal(t, 1, e.Trips)
	assert.Equal(t, clocks.Offset{Lower: -clocks.Unbounded, Upper: 7 * time.Millisecond}, e.Offsets[1])
}

func TestACutByTimeSaysWhatItCannotPlace(t *testing.T) {
	x := execution(t, `{"process":"a"}
{"process":"a","time":"2026-01-05T10:00:01Z"}
{"process":"a"}
{"process":"a","time":"2026-01-05T10:00:03Z"}`)
	for at, want := range map[string]string{
		"10:00:00": `(?s)^\[0\] .* is outside the run.*a:1 .* has no "time"`,
		"10:00:01": `^\[2\] stdin:3: a:3 .* has no "time", and is left outside the cut$`,
		"10:00:03": `^\[4\] $`,
		"10:00:04": `^\[4\] .* is outside the run`,
	} {
		cut, notes, err := clocks.AtTime(x, at)
		require.NoError(t, err)
		assert.Regexp(t, want, fmt.Sprint(cut, " ", strings.Join(notes, "\n")))
	}
}

func TestWhatCannotBeAsked(t *testing.T) {
	x := execution(t, `{"process":"a"}`)
	_, err := clocks.Offsets(t.Context(), x, 0, 0)
	assert.ErrorContains(t, err, `no event has a "time"`)
	_, _, err = clocks.AtTime(x, "10:00:00")
	assert.ErrorContains(t, err, `no event has a "time"`)
	_, err = clocks.AtLamport(x, -1)
	assert.EqualError(t, err, "-1 is no Lamport time; give a number from 0")
}

func TestATripSpansTheEventsWithNoTimeAtEitherEnd(t *testing.T) {
	x := execution(t, `{"process":"a","time":1767607200000}{"process":"a"}{"process":"a","send":"m"}{"process":"a","send":"lost","to":"b"}
{"process":"b","receive":"m"}{"process":"b"}{"process":"b","time":1767607200007}`)
	e, err := clocks.Offsets(t.Context(), x, 0, 0)
	require.NoError(t, err)
	assert.Equal(t, 1, e.Trips, "a message that never arrived makes no trip")
	assert.Equal(t, 7*time.Millisecond, e.Offsets[1].Upper)
}

func TestOfEquallyBadPairsTheSameIsLeftOutEveryTime(t *testing.T) {
	ring := []trip{{2, 0, -1}, {1, 2, -1}, {0, 1, -1}, {0, 2, 5}, {1, 0, 5}, {2, 1, 5}}
	first := estimate(t, 3, ring).Outliers
	require.Len(t, first, 1)
	for range 10 {
		assert.Equal(t, first, estimate(t, 3, ring).Outliers)
	}
}

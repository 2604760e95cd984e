package assemble_test

import (
	"fmt"
	"strconv"
	"strings"
	"testing"
	"time"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/causal-debug/causal/internal/dev/sketch"
	"github.com/causal-debug/causal/internal/model/trace"
	"github.com/causal-debug/causal/internal/model/walltime"
)

func epochs(numbers ...any) (log string) {
	for _, n := range numbers {
		log += fmt.Sprintf("a epoch=%v;", n)
	}
	return log
}

func TestTheUnitOfBareNumbers(t *testing.T) {
	times := eachEvent(func(x *trace.Execution, e trace.Event) string {
		assert.Equal(t, walltime.NoUnit, x.Time(e).Unit)
		return strconv.FormatFloat(float64(x.Time(e).N)/1e9, 'f', -1, 64)
	})
	view := func(x *trace.Execution) string {
		if x.CountsSeconds {
			return "counted " + times(x)
		}
		if x.UnitIsUnclear {
			assertBeginnings(t, "The times are numbers that are no dates", x.Assumptions)
			return "unclear " + times(x)
		}
		return times(x)
	}
	ms := options{TimeUnit: walltime.Milliseconds}
	run(t, view, []example{
		{name: "dates in two units", log: epochs(1700000000, 1700000001000), want: "1700000000 1700000001"},
		{name: "a few seconds", log: epochs(0, 2591999), want: "counted 0 2591999"},
		{name: "a month of them", log: epochs(0, 2592000), want: "unclear 0 0.002592"},
		{name: "an early date", log: epochs(100000000, 100000001), want: "100000000 100000001"},
		{name: "too large for seconds", log: epochs(20000000000, 20000000001), want: "unclear 20 20.000000001"},
		{name: "given", log: epochs(1500), options: ms, want: "1.5"},
		{
			name: "given for no number", log: "a time=01", options: ms,
			says: "error: --time-unit: no time in these logs is a bare number",
		},
		{
			name: "given too large", log: epochs(1, 17000000000000, 2), options: ms,
			says: "error: f1:2: in milliseconds, this time would be after the year 2262",
		},
	})
}

func TestWhichNumbersAreDates(t *testing.T) {
	for years, want := range map[string]bool{
		"2010 2032": true, "2009 2032": false, "2010 2033": false, // any of our day
		"1971 1975 2010 2010": true, "1971 1975 2009 2009": false, // half near a recent median
		"1971 1975 2039 2039": true, "1971 1975 2040 2040": false,
		"1971 1975 2020 2020 2050": false,
		"1971 1995 1995":           true, "1971 1994 1994": false, // most near a plausible one
		"1971 2099 2099": true, "1971 2100 2100": false,
		"1971 2021 2022": false, // a year apart is not near
	} {
		log := ""
		for year := range strings.FieldsSeq(years) {
			start, err := time.Parse("2006", year)
			require.NoError(t, err)
			log += epochs(start.Unix())
		}
		assert.Equal(t, want, !sketch.Build(t, log, options{}).UnitIsUnclear, years)
	}
}

func TestALongLogIsJudgedAsAWhole(t *testing.T) {
	repeat := func(n, count int) string { return strings.Repeat(epochs(n), count) }
	for _, c := range []struct {
		name, log string
		unclear   bool
	}{
		{"no stray time", repeat(9e6, 1202), false},
		{"one late time", repeat(1, 1) + repeat(9e6, 1) + repeat(1, 1200), true},
		{"one early time", repeat(9e6, 1) + repeat(1, 1) + repeat(9e6, 1200), true},
		{"dates at the top", repeat(17e8, 1300) + repeat(0, 1100), false},
		{"dates at the end", repeat(0, 1100) + repeat(17e8, 1300), false},
		{"too few dates", repeat(0, 1300) + repeat(17e8, 1100), true},
	} {
		assert.Equal(t, c.unclear, sketch.Build(t, c.log, options{}).UnitIsUnclear, c.name)
	}
}

func TestSkew(t *testing.T) {
	skew := func(d time.Duration) options { return options{Skew: &d} }
	vectors := eachEvent(func(x *trace.Execution, e trace.Event) string {
		return fmt.Sprint(x.Causal.Vector(e), x.Order.Vector(e))
	})
	const reversed = "a time=03.0 send=m; b time=01.0 recv=m"
	run(t, vectors, []example{
		{name: "adds to the order", log: "a time=01; b time=02", options: skew(0), want: "[1 0] [1 0] | [0 1] [1 1]"},
		{name: "just fits", log: reversed, options: skew(2 * time.Second), want: "[1 0] [1 0] | [1 1] [1 1]"},
		{
			name: "contradicts a message", log: reversed, options: skew(time.Second),
			says: "error: f1:2: --skew 1s contradicts the logs: a:1 (f1:1) happened before b:1 (f1:2), " +
				"yet its time is 2s later; the least bound that fits is --skew 2s",
		},
		{
			name: "remarks on the clocks", log: "a time=01; a", options: skew(0), want: "[1] [1] [2] [2]",
			says: "warning: the logs span no time\n" + `note: --skew says nothing of 1 event of "a" with no "time"`,
		},
		{name: "negative", log: "a time=01", options: skew(-1), says: "error: --skew -1ns: a bound cannot be negative"},
		{name: "no times", log: "a", options: skew(0), says: `error: --skew: no event has a "time"`},
	})
	x := sketch.Build(t, "a time=01", skew(time.Second))
	assert.Equal(t, []string{"Events more than 1s apart by the wall clocks are taken as ordered."}, x.Assumptions)
}

package assemble

import (
	"cmp"
	"iter"
	"slices"
	"time"

	"github.com/causal-debug/causal/internal/base/diag"
	"github.com/causal-debug/causal/internal/model/trace"
	"github.com/causal-debug/causal/internal/model/walltime"
)

// resolveTimeUnit decides, once for the run, what the times that are bare numbers count.
//
// Readers go by each number's size, which is right for a date. It is wrong for a count
// since the program started: nanoseconds would pass for seconds at first, and for
// milliseconds later. So sizes are trusted only if they give the run a likely date and length.
func (b *builder) resolveTimeUnit() error {
	numbers := b.sampleNumberedTimes()
	switch {
	case len(numbers) == 0 && b.TimeUnit != walltime.NoUnit:
		return diag.Errorf("--time-unit: no time in these logs is a bare number; " +
			"leave it out, or say where the time is with --field time=PATH")
	case len(numbers) == 0:
		return nil
	case b.TimeUnit != walltime.NoUnit || areDates(numbers):
		return b.convertTimes(b.TimeUnit)
	case areFewSeconds(numbers):
		b.CountsSeconds = numbers[0].N < walltime.FirstDate
		return b.convertTimes(walltime.NoUnit)
	}
	// The finest unit sets events least far apart, so it gives no order that another would not.
	b.UnitIsUnclear = true
	b.assume("The times are numbers that are no dates, and are taken as nanoseconds.")
	return b.convertTimes(walltime.Nanoseconds)
}

// convertTimes reads every bare number in one unit or, for NoUnit, as its reader did. No time
// has a Unit afterwards.
func (b *builder) convertTimes(unit walltime.Unit) error {
	for lane, k := range b.numberedTimes() {
		t, fits := lane.events.Times[k], true
		if unit != walltime.NoUnit {
			t, fits = t.In(unit)
		}
		if !fits {
			return diag.At(b.PosOf(lane.events.Places[k]),
				"in %s, this time would be after the year 2262; give --time-unit a smaller unit", unit)
		}
		t.Unit = walltime.NoUnit
		lane.events.Times[k] = t
	}
	return nil
}

// numberedTimes yields the lane and the position of each time that is a bare number.
func (b *builder) numberedTimes() iter.Seq2[*Lane, int] {
	return func(yield func(*Lane, int) bool) {
		for _, lane := range slices.Concat(b.parts...) {
			for k, t := range lane.events.Times {
				if t.Unit != walltime.NoUnit && !yield(lane, k) {
					return
				}
			}
		}
	}
}

// sampleNumberedTimes returns evenly spaced times from all over the logs, with the least and the
// greatest, in order. Whenever the sample is full, it drops every other one and doubles its step.
func (b *builder) sampleNumberedTimes() []walltime.Time {
	const maxSample = 1000 // plenty for a median, and quick to sort
	var sample []walltime.Time
	var least, greatest walltime.Time
	seen, step := 0, 1
	for lane, k := range b.numberedTimes() {
		t := lane.events.Times[k]
		if seen == 0 || t.N < least.N {
			least = t
		}
		if seen == 0 || t.N > greatest.N {
			greatest = t
		}
		if seen%step == 0 {
			sample = append(sample, t)
		}
		seen++
		if len(sample) == maxSample {
			sample = everyOther(sample)
			step *= 2
		}
	}
	if step > 1 {
		sample = append(sample, least, greatest)
	}
	slices.SortFunc(sample, func(a, b walltime.Time) int { return cmp.Compare(a.N, b.N) })
	return sample
}

func everyOther(times []walltime.Time) []walltime.Time {
	for i := range len(times) / 2 {
		times[i] = times[2*i]
	}
	return times[:len(times)/2]
}

// A run is taken to last less than a month, and its dates to lie within a year of each other.
const (
	month = 30 * 24 * time.Hour
	year  = 365 * 24 * time.Hour
)

func startOfYear(n int) int64 { return time.Date(n, 1, 1, 0, 0, 0, 0, time.UTC).UnixNano() }

// areDates reports whether sorted times look like dates. The less likely their years, the more
// evidence it asks for: any times from 2010 to 2032 will do; up to 2039, half of them must lie
// near the median; and from 1995 to 2099, most must. That allows for strays, such as a 0 for a
// time that was never set.
func areDates(times []walltime.Time) bool {
	if times[0].N >= startOfYear(2010) && times[len(times)-1].N < startOfYear(2033) {
		return true
	}
	middle := times[len(times)/2].N
	near := 0
	for _, t := range times {
		if trace.Elapsed(middle, t.N).Abs() < year {
			near++
		}
	}
	isRecent := middle >= startOfYear(2010) && middle < startOfYear(2040)
	isPlausible := middle >= startOfYear(1995) && middle < startOfYear(2100)
	return isRecent && 2*near >= len(times) && near > 1 || isPlausible && 2*near > len(times)
}

// areFewSeconds reports whether sorted times, as seconds, give a run of a likely length.
func areFewSeconds(times []walltime.Time) bool {
	hasOtherUnit := slices.ContainsFunc(times, func(t walltime.Time) bool { return t.Unit != walltime.Seconds })
	return !hasOtherUnit && trace.Elapsed(times[0].N, times[len(times)-1].N) < month
}

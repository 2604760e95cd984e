package spans

import (
	"cmp"
	"math"
	"slices"
	"sort"
)

// offsetBound is the most that one clock is ahead of another, at some times of that other.
type offsetBound []sample

type sample struct {
	time  int64
	ahead float64
}

// at returns what the sample implies for another time, by which the clocks may have drifted.
func (s sample) at(time int64) float64 {
	return s.ahead + drift*math.Abs(float64(time)-float64(s.time))
}

// tighten lets each sample take what the others imply, so that at need ask only the nearest two.
func (b offsetBound) tighten() {
	slices.SortFunc(b, func(s, t sample) int { return cmp.Compare(s.time, t.time) })
	for i := 1; i < len(b); i++ {
		b[i].ahead = min(b[i].ahead, b[i-1].at(b[i].time))
	}
	for i := len(b) - 2; i >= 0; i-- {
		b[i].ahead = min(b[i].ahead, b[i+1].at(b[i].time))
	}
}

// at returns the least that any sample implies for a time, or infinity if there is none.
func (b offsetBound) at(time int64) float64 {
	next := sort.Search(len(b), func(i int) bool { return b[i].time >= time })
	ahead := math.Inf(1)
	for _, s := range b[max(next-1, 0):min(next+1, len(b))] {
		ahead = min(ahead, s.at(time))
	}
	return ahead
}

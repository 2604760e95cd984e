package stamp

import (
	"slices"
	"time"

	"github.com/causal-debug/causal/internal/base/textfmt"
)

// Settle closes the gaps in the stamps of all files, and corrects their sources'
// times. hint is a time in the run that the user has given, or the zero Stamp.
//
// The files are of one run, so their times lie close together. The order of day and month
// is settled first, since that may give a file a whole date. One whole date then serves as
// the reference for every file that has none of its own.
func Settle(clocks []*Clock, hint Stamp) error {
	if err := settleOrder(clocks, referenceOf(clocks, hint)); err != nil {
		return err
	}
	reference := referenceOf(clocks, hint)
	basis := "like the other times given"
	if !reference.OK {
		reference = dateByFiles(clocks)
		basis = "going by when the files were last written"
	}
	for _, c := range clocks {
		c.settleDates(reference, basis)
	}
	remarkOnZones(clocks)
	return nil
}

// referenceOf returns the first stamp with a whole date, or else the hint.
func referenceOf(clocks []*Clock, hint Stamp) Stamp {
	for _, c := range clocks {
		if c.reference.OK {
			return c.reference
		}
	}
	return hint
}

// dateByFiles dates the stamp that says most of its date by when its file was written.
// 29 February says most, since it rules out three years in four.
func dateByFiles(clocks []*Clock) Stamp {
	isLeapDay := func(p pending) bool {
		t := p.local()
		return t.Month() == time.February && t.Day() == 29
	}
	hasDate := func(p pending) bool { return p.Gaps&NoDate == 0 }
	isAny := func(pending) bool { return true }
	for _, suits := range []func(pending) bool{isLeapDay, hasDate, isAny} {
		for _, c := range clocks {
			if i := slices.IndexFunc(c.pending, suits); i >= 0 {
				return lastBefore(c.pending[i].Stamp, c.Modified.UTC())
			}
		}
	}
	return Stamp{}
}

// lastBefore returns a stamp's last occurrence before a file was written.
func lastBefore(s Stamp, written time.Time) Stamp {
	if s.Gaps&NoDate == 0 {
		written = written.Add(mostZoneOffset) // the stamp's zone may be ahead of UTC
	}
	t := nearest(s, written)
	for back := 1; t.After(written) && s.Gaps&(NoYear|NoDate) != 0; back++ {
		if s.Gaps&NoDate != 0 {
			t = t.AddDate(0, 0, -1)
		} else {
			t = nearest(s, written.AddDate(-back, 0, 0))
		}
	}
	return At(t.UnixNano())
}

// nearest gives a stamp the year, or the date, that puts it nearest to a time.
func nearest(s Stamp, to time.Time) time.Time {
	t := s.local()
	if s.Gaps&NoDate != 0 {
		return t.Add(to.Sub(t).Round(day))
	}
	if s.Gaps&NoYear == 0 {
		return t
	}
	const halfYear = 182 * day // no other year can be nearer than this
	var best time.Time
	// Leap years may lie eight apart, but no log is that far from its reference.
	for _, away := range [...]int{0, 1, -1, 2, -2, 3, -3, 4, -4} {
		other := t.AddDate(to.Year()+away-t.Year(), 0, 0)
		if other.Day() != t.Day() { // that year has no 29 February
			continue
		}
		distance := other.Sub(to).Abs()
		if distance < halfYear {
			return other
		}
		if best.IsZero() || distance < best.Sub(to).Abs() {
			best = other
		}
	}
	return best
}

// settleDates puts the first open stamp nearest to the reference, and each other
// one soon after the one before, so that a log can pass midnight or the new year.
func (c *Clock) settleDates(reference Stamp, basis string) {
	if len(c.pending) == 0 {
		return
	}
	if c.reference.OK {
		reference = c.reference
	}
	// Only a 29 February can be further than this from where it is expected.
	const overHalfYear = 184 * day
	instants := make([]int64, len(c.pending))
	previous := reference.local()
	c.previous = 0
	for i, p := range c.pending {
		expected := previous
		if i > 0 {
			expected = previous.Add(lookAhead(p.Gaps))
		}
		t := nearest(p.Stamp, expected)
		if i == 0 {
			c.noteDate(p.Gaps, t, basis)
		}
		if p.Gaps&NoYear != 0 && t.Sub(expected).Abs() > overHalfYear {
			c.Source.Remarks.Warnings.Add(c.pos(p.line), "%d has no 29 February, so this line is put in %d; check that the logs are of one run",
				previous.Year(), t.Year())
		}
		previous = t
		p.Local = t.UnixNano()
		instants[i] = c.instant(p.line, p.Stamp)
	}
	c.retime(instants)
}

// lookAhead returns how long after the stamp before it an open stamp is expected. It is put within
// half a day or half a year of that, so a log may step back an hour or a month, and otherwise goes forward.
func lookAhead(gaps Gaps) time.Duration {
	if gaps&NoDate != 0 {
		return 11 * time.Hour
	}
	return 152 * day
}

// retime replaces the stand-in times of the pending stamps with their instants.
func (c *Clock) retime(instants []int64) {
	c.Source.Retime(func(line int) (int64, bool) {
		i, found := slices.BinarySearchFunc(c.pending, line, func(p pending, line int) int { return p.line - line })
		if !found {
			return 0, false
		}
		return instants[i], true
	})
}

func (c *Clock) noteDate(gaps Gaps, first time.Time, basis string) {
	if gaps&NoDate != 0 {
		c.Source.Remarks.Notes.Once("times with no date are taken to start on %s, %s", first.Format(time.DateOnly), basis)
	} else if gaps&NoYear != 0 {
		c.Source.Remarks.Notes.Once("times with no year are taken to start in %d, %s", first.Year(), basis)
	}
}

// remarkOnZones warns where a wrong zone would shift some events against others.
func remarkOnZones(clocks []*Clock) {
	local := slices.IndexFunc(clocks, func(c *Clock) bool { return c.hasLocal })
	zoned := slices.IndexFunc(clocks, func(c *Clock) bool { return c.hasZoned })
	switch {
	case local < 0:
	case zoned < 0:
		clocks[local].Source.Remarks.Notes.Once("the times have no zone, and are taken as UTC")
	default:
		c := clocks[local]
		c.Source.Remarks.Warnings.Add(c.pos(0), "times with no zone are taken as UTC, beside others in %s that have one; "+
			`settle it with a rule such as: zone "UTC"`, textfmt.Safe(clocks[zoned].Source.File))
	}
}

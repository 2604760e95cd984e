package stamp

import (
	"time"

	"github.com/causal-debug/causal/internal/base/diag"
	"github.com/causal-debug/causal/internal/model/assemble"
	"github.com/causal-debug/causal/internal/model/walltime"
)

// Clock turns the stamps of one file into times. It is not safe for concurrent use.
type Clock struct {
	Source   *assemble.Source
	Modified time.Time      // of the file; it dates what nothing else does
	Layouts  []*Layout      // are tried before the usual spellings
	Zone     *time.Location // of stamps that have none, if the user has said

	UsedLayouts map[*Layout]int // how many stamps each has read

	reference Stamp     // the first with a whole date
	pending   []pending // in the order of their lines

	orders     order // that all the dates of numbers allow, or 0 before the first
	narrowedOn int   // the line that last ruled an order out
	conflictOn int   // the first line that allows none of them

	previous   int64 // the latest instant that Zone gave
	hasZoned   bool  // some stamp's zone is known
	hasLocal   bool  // some stamp has no zone, and nothing says which it is
	sawWrapper bool
}

// pending is a stamp whose date is still open.
type pending struct {
	line int
	Stamp
}

// Scan is the package's Scan, after the user's layouts.
func (c *Clock) Scan(text string) (_ Stamp, rest string) {
	for _, layout := range c.Layouts {
		if s, rest := layout.Scan(text); s.OK {
			c.use(layout)
			return s, rest
		}
	}
	return Scan(text)
}

// Parse reads text, which must be a time and no more.
func (c *Clock) Parse(text string) Stamp {
	for _, layout := range c.Layouts {
		if s := layout.Parse(text); s.OK {
			c.use(layout)
			return s
		}
	}
	if s, rest := Scan(text); s.OK && rest == "" {
		return s
	}
	t := walltime.Read([]byte(text))
	return Stamp{Local: t.N, OK: t.OK, WholeSeconds: t.WholeSeconds, Unit: t.Unit}
}

func (c *Clock) use(layout *Layout) {
	if c.UsedLayouts == nil {
		c.UsedLayouts = map[*Layout]int{}
	}
	c.UsedLayouts[layout]++
}

// Told reports whether the user has said anything about how to read times.
func (c *Clock) Told() bool { return c.Layouts != nil || c.Zone != nil }

// Time returns the time of an event on some line. If the stamp's date is open,
// that is a stand-in, which Settle replaces.
func (c *Clock) Time(line int, s Stamp) walltime.Time {
	if !s.OK {
		return walltime.Time{}
	}
	if s.Gaps&NoZone == 0 || c.Zone != nil {
		c.hasZoned = true
	} else {
		c.hasLocal = true
	}
	if s.orders != 0 {
		c.narrow(line, s.orders)
	}
	if s.Gaps&(NoYear|NoDate|NoOrder) != 0 {
		c.pending = append(c.pending, pending{line, s})
		return walltime.Time{N: s.Local, OK: true, WholeSeconds: s.WholeSeconds}
	}
	c.refer(s)
	return walltime.Time{N: c.instant(line, s), OK: true, WholeSeconds: s.WholeSeconds, Unit: s.Unit}
}

// refer keeps the first whole date, by which open ones are settled. Seconds since a start are no date.
func (c *Clock) refer(s Stamp) {
	if !c.reference.OK && s.Local >= walltime.FirstDate {
		c.reference = s
	}
}

// instant applies the zone. In the hour that comes twice, it takes the time that follows on from the line before.
func (c *Clock) instant(line int, s Stamp) int64 {
	// Threads log a little out of order. A longer step back means that the clocks have gone back.
	const mostStepBack = int64(time.Minute)
	if s.Gaps&NoZone == 0 || c.Zone == nil {
		return s.instant()
	}
	first, second := instantsOf(s.Local, c.Zone)
	if first != second && c.previous == 0 {
		c.Source.Remarks.Warnings.Add(c.pos(line), "the file starts in the hour that comes twice as the clocks go back, "+
			`and the first is taken; settle it with a rule such as: zone "+01:00"`)
	}
	if first < c.previous-mostStepBack {
		first = second
	}
	c.previous = first
	return first
}

// Wrapped tells the clock that a line with the stamp inner was collected at outer,
// by Docker or the like. The first such line dates the file, and shows its zone if
// the two differ by very nearly what zones do.
func (c *Clock) Wrapped(inner, outer Stamp) {
	const (
		zoneStep = 15 * time.Minute // every zone is a whole number of these from UTC
		// A collector takes a line at once. With more leeway, an old line would show a zone by chance.
		mostDelay = 5 * time.Second
	)
	if c.sawWrapper || !inner.OK || !outer.OK || outer.Gaps != 0 {
		return
	}
	c.sawWrapper = true
	c.refer(outer)
	if inner.Gaps&NoZone == 0 || inner.Gaps&(NoOrder|NoDate) != 0 || c.Zone != nil {
		return
	}
	collected := time.Unix(0, outer.instant())
	ahead := nearest(inner, collected).Sub(collected)
	offset := ahead.Round(zoneStep)
	if offset.Abs() <= mostZoneOffset && (ahead-offset).Abs() <= mostDelay {
		c.Zone = time.FixedZone("", int(offset.Seconds()))
		name := collected.In(c.Zone).Format("-07:00")
		c.Source.Remarks.Notes.Once("times with no zone are taken as UTC%s, as the times around them show", name)
	}
}

func (c *Clock) pos(line int) diag.Pos { return diag.Pos{File: c.Source.File, Line: line} }

package stamp

import (
	"cmp"
	"math"
	"slices"
	"strings"
	"time"

	"github.com/causal-debug/causal/internal/base/diag"
)

// narrow keeps the orders that a line's date allows.
func (c *Clock) narrow(line int, allowed order) {
	switch {
	case c.orders == 0:
		c.orders = allowed
		c.narrowedOn = line
	case c.orders&allowed == 0:
		c.conflictOn = cmp.Or(c.conflictOn, line)
	case c.orders&allowed != c.orders:
		c.orders &= allowed
		c.narrowedOn = line
	}
}

// settleOrder decides the order of each file's dates: by those dates themselves, or
// else those of the other files, or else by a guess. A file has one order, and one
// guess serves every file that allows it, so that the user is warned once.
func settleOrder(clocks []*Clock, reference Stamp) error {
	shown, err := ordersShown(clocks)
	if err != nil {
		return err
	}
	var guess order
	for _, c := range clocks {
		first := slices.IndexFunc(c.pending, func(p pending) bool { return p.Gaps&NoOrder != 0 })
		if first < 0 {
			continue
		}
		chosen := c.orders
		switch {
		case chosen.isSingle():
		case shown.isSingle() && chosen&shown != 0 && chosen&yearFirst == 0:
			chosen = shown
		case chosen&guess != 0:
			chosen = guess
		default:
			guess = c.guessOrder(clocks, c.pending[first].Stamp, reference)
			chosen = guess
			c.warnOfOrder(c.pending[first], guess)
		}
		for i := range c.pending {
			c.pending[i].Stamp = c.pending[i].inOrder(chosen)
		}
		if s := c.pending[first].Stamp; s.Gaps&(NoYear|NoDate) == 0 {
			c.refer(s)
		}
	}
	return nil
}

// ordersShown returns the orders of the files whose dates allow only one. It fails for a file whose dates allow none.
func ordersShown(clocks []*Clock) (shown order, err error) {
	for _, c := range clocks {
		if c.conflictOn > 0 {
			return 0, diag.At(c.pos(c.conflictOn), "this date cannot have its day and month in the same order as the one on line %d; "+
				"split the file or, if a time rule reads one of them, correct that", c.narrowedOn)
		}
		if c.orders.isSingle() {
			shown |= c.orders
		}
	}
	return shown, nil
}

// guessOrder returns the order that makes the run shortest. Where that is a tie, a short
// year is taken as the one nearest to when the file was written, and any other date as is usual.
func (c *Clock) guessOrder(clocks []*Clock, first, reference Stamp) order {
	age := func(o order) time.Duration {
		if first.Gaps&NoCentury == 0 {
			return 0
		}
		age := c.Modified.Add(mostZoneOffset).Sub(first.inOrder(o).local())
		if age < 0 {
			return math.MaxInt64 // no line is logged after its file was last written
		}
		return age
	}
	candidates := []order{first.usual, dayFirst, monthFirst, yearFirst} // the first wins a tie
	candidates = slices.DeleteFunc(candidates, func(o order) bool { return c.orders&o == 0 })
	return slices.MinFunc(candidates, func(a, b order) int {
		return cmp.Or(cmp.Compare(spanIn(a, clocks, reference), spanIn(b, clocks, reference)), cmp.Compare(age(a), age(b)))
	})
}

// spanIn returns how long the run would be with its open dates in an order.
func spanIn(o order, clocks []*Clock, reference Stamp) time.Duration {
	var first, last time.Time
	include := func(t time.Time) {
		if first.IsZero() || t.Before(first) {
			first = t
		}
		if last.IsZero() || t.After(last) {
			last = t
		}
	}
	if reference.OK {
		include(reference.local())
	}
	for _, c := range clocks {
		for _, p := range c.pending {
			switch {
			case p.orders == 0:
			case first.IsZero():
				include(p.inOrder(o).local())
			default:
				include(nearest(p.inOrder(o), first))
			}
		}
	}
	return last.Sub(first)
}

func (c *Clock) warnOfOrder(p pending, guess order) {
	question, year := "whether the day or the month", "/%Y"
	if p.Gaps&NoCentury != 0 {
		question, year = "whether the day, the month or the year", "/%y"
	} else if p.Gaps&NoYear != 0 {
		year = ""
	}
	taken, layout := "day", "%d/%m"+year
	switch guess {
	case monthFirst:
		taken, layout = "month", "%m/%d"+year
	case yearFirst:
		taken, layout = "year", "%y/%m/%d"
	}
	layout = strings.ReplaceAll(layout, "/", string(p.separator))
	c.Source.Remarks.Warnings.Add(c.pos(p.line), "no date shows %s comes first, so it is taken to be the %s; "+
		`settle it with a rule such as: time "%s %%H:%%M:%%S"`, question, taken, layout)
}

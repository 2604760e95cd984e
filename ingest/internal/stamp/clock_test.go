package stamp

import (
	"strings"
	"testing"
	"time"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
)

func TestAClockCountsWhatEachLayoutReads(t *testing.T) {
	layout, err := NewLayout("%Hh%M")
	require.NoError(t, err)
	c := &Clock{Layouts: []*Layout{layout}}
	c.Scan("10h00 won")
	c.Scan("10:00:00 won")
	c.Parse("10h01")
	assert.False(t, c.Parse("10:00:00 won").OK, "that is more than a time")
	assert.Equal(t, map[*Layout]int{layout: 2}, c.UsedLayouts)

	assert.True(t, c.Told())
	assert.True(t, (&Clock{Zone: time.UTC}).Told())
	assert.False(t, new(Clock).Told())
}

func TestWhenAWrapperShowsTheZone(t *testing.T) {
	const collected, none = "2026-01-05T10:00:00Z", "none"
	for lines, want := range map[string]string{
		"2026-01-05 11:00:05":       "+01:00",
		"2026-01-05 11:00:05.001":   none,
		"2026-01-06 00:00:00":       "+14:00",
		"2026-01-06 00:15:00":       none,
		"2026-01-05 11:00:00+01:00": none,
		"01/05/2026 11:00:00":       none,
		"11:00:00":                  none,

		"no time; 2026-01-05 11:00:00":             "+01:00",
		"2026-01-05 11:07:00; 2026-01-05 11:00:00": none, // only the first counts
	} {
		c := newClock("a.log", written)
		for line := range strings.SplitSeq(lines, "; ") {
			c.Wrapped(c.Parse(line), c.Parse(collected))
		}
		got := none
		if c.Zone != nil {
			got = written.In(c.Zone).Format("-07:00")
		}
		assert.Equal(t, want, got, lines)
	}
}

func TestAZoneRuleGoesBeforeAWrapper(t *testing.T) {
	c := &Clock{Zone: time.UTC}
	c.Wrapped(c.Parse("2026-01-05 11:00:00"), c.Parse("2026-01-05T10:00:00Z"))
	assert.Same(t, time.UTC, c.Zone)
}

func TestHowFarAnOpenStampMayBeFromTheOneBefore(t *testing.T) {
	const hint, berlin = "2021-03-01T10:00:00Z", "Europe/Berlin"
	for _, c := range []struct {
		run
		want string // the last time
	}{
		// The first is the nearest to the reference.
		{run{files: files("08:00:00"), hint: hint}, "2021-03-01 08:00"},
		{run{files: files("Dec  1 10:00:00"), hint: hint}, "2020-12-01 10:00"},
		{run{files: files("Aug 30 23:00:00"), hint: hint}, "2020-08-30 23:00"},
		{run{files: files("Aug 30 21:00:00"), hint: hint}, "2021-08-30 21:00"},
		{run{files: files("Feb 29 10:00:00"), hint: hint}, "2020-02-29 10:00"},
		// Any other may step back an hour, or a month.
		{run{files: files("10:00:00; 09:01:00"), hint: hint}, "2021-03-01 09:01"},
		{run{files: files("10:00:00; 08:59:00"), hint: hint}, "2021-03-02 08:59"},
		{run{files: files("10:00:00; 23:00:00; 12:00:00; 01:00:00"), hint: hint}, "2021-03-03 01:00"},
		{run{files: files("Mar  1 10:00:00; Jan 30 10:00:00"), hint: hint}, "2021-01-30 10:00"},
		{run{files: files("Mar  1 10:00:00; Jan 29 10:00:00"), hint: hint}, "2022-01-29 10:00"},
		// With no reference, a date may be 14 hours after the file was written, and a time of day not at all.
		{run{files: files("Dec 23 15:00:00")}, "2026-12-23 15:00"},
		{run{files: files("Dec 23 15:01:00")}, "2025-12-23 15:01"},
		{run{files: files("01:00:00")}, "2026-12-23 01:00"},
		{run{files: files("01:01:00")}, "2026-12-22 01:01"},
		// In the hour that comes twice, a step back of more than a minute is the change of the clocks.
		{run{files: files("2026-10-25 01:00:00; 2026-10-25 02:30:00; 2026-10-25 02:29:00"), zone: berlin}, "2026-10-25 00:29"},
		{run{files: files("2026-10-25 01:00:00; 2026-10-25 02:30:00; 2026-10-25 02:28:59"), zone: berlin}, "2026-10-25 01:28"},
	} {
		times, _, err := c.settle(t)
		require.NoError(t, err)
		assert.Equal(t, c.want, times[len(times)-1], c.files)
	}
}

func TestWhichDateIsTheReference(t *testing.T) {
	const open = "Jun  2 10:00:00"
	for name, c := range map[string]struct {
		files [][]string
		want  string
	}{
		"the first of a file":       {files("2019-06-01 10:00:00; 2021-06-01 10:00:00", open), "2019-06-02 10:00"},
		"the file's own":            {files("2019-06-01 10:00:00", "2021-06-01 10:00:00; "+open), "2021-06-02 10:00"},
		"one whose order was open":  {files("01/13/2026 10:00:00", "06/05/2019 10:00:00; "+open), "2019-06-02 10:00"},
		"not seconds since a start": {files("12.5", open), "2026-06-02 10:00"},
		"not one with no year":      {files("06/05 10:00:00", open), "2026-06-02 10:00"},
	} {
		times, _, err := run{files: c.files}.settle(t)
		require.NoError(t, err)
		assert.Equal(t, c.want, times[len(times)-1], name)
	}
}

func TestWhatIsSaidOfAGuess(t *testing.T) {
	for _, c := range []struct {
		run
		want string
	}{
		{run{files: files("2026-01-05 10:00:00Z", "2026-01-05 10:00:00")},
			"warning: 2.log: times with no zone are taken as UTC, beside others in 1.log that have one; settle it with a rule " +
				"such as: zone \"UTC\"\n"},
		{run{files: files("01/05 10:00:00Z")},
			"note: times with no year are taken to start in 2026, going by when the files were last written\n" +
				"warning: 1.log:1: no date shows whether the day or the month comes first, so it is taken to be the month; settle it " +
				"with a rule such as: time \"%m/%d %H:%M:%S\"\n"},
		{run{files: files("13/01/2026 10:00:00Z", "26/01/05 10:00:00Z")},
			"warning: 2.log:1: no date shows whether the day, the month or the year comes first, so it is taken to be the year; " +
				"settle it with a rule such as: time \"%y/%m/%d %H:%M:%S\"\n"},
		{run{files: files("01/13/2026 10:00:00Z", "13/01/2026 10:00:00Z", "01/12/2026 10:00:00Z")},
			"warning: 3.log:1: no date shows whether the day or the month comes first, so it is taken to be the month; settle " +
				"it with a rule such as: time \"%m/%d/%Y %H:%M:%S\"\n"},
		{run{files: files("2026-10-25 03:00:00; Oct 25 02:30:00"), zone: "Europe/Berlin"},
			"note: times with no year are taken to start in 2026, like the other times given\n" +
				"warning: 1.log:2: the file starts in the hour that comes twice as the clocks go back, and the first is taken; settle " +
				"it with a rule such as: zone \"+01:00\"\n"},
		{run{files: files("05/01/2026 10:00:00Z; 05/02/2026 10:00:00Z; 05/13/2026 10:00:00Z")}, ""},
	} {
		_, remarks, err := c.settle(t)
		require.NoError(t, err)
		assert.Equal(t, c.want, remarks)
	}
}

func TestAConflictNamesTheLineThatRuledAnOrderOut(t *testing.T) {
	_, _, err := run{files: files("01/02/2026 10:00:00; 13/02/2026 10:00:00; 14/02/2026 10:00:00; 02/14/2026 10:00:00")}.settle(t)
	assert.EqualError(t, err, "1.log:4: this date cannot have its day and month in the same order as the one on line 2; "+
		"split the file or, if a time rule reads one of them, correct that")
}

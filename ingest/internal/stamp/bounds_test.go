package stamp

import (
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
)

func TestWhereADateEnds(t *testing.T) {
	for date, want := range map[string]string{
		"1678-01-01":   "1678-01-01",
		"1677-12-31":   "none",
		"2261-12-31":   "2261-12-31",
		"2262-01-01":   "none",
		"2026-01-05 -": "2026-01-05",
		"2026-01-05 |": "2026-01-05",
		" 2026-01-05":  "none",
		"2026-Jan05":   "none",
		"5 Jan 2026":   "2026-01-05",
		"5Jan 2026":    "none",
		"005 Jan 2026": "none",
		"05-Jan2026":   "none",
		"Jan 005":      "none",
		"01 05":        "none",
		"1/1/2026":     "2026-01-01",
		"01-05":        "--01-05",
		"01.05":        "--05-01",
		"01-05-2026":   "2026-05-01",
	} {
		s, _ := Scan(date + " 10:00:00")
		got, _, _ := strings.Cut(spell(s), " ")
		assert.Equal(t, want, got, date)
	}
}

// In these results, a bar parts the stamp from what follows it.
func TestWhereAStampEnds(t *testing.T) {
	for text, want := range map[string]string{
		"20000105100000":  "2000-01-05 10:00:00|",
		"19990105100000":  "none|19990105100000",
		"19990105T100000": "1999-01-05 10:00:00|",
		"1767607200.":     "2026-01-05 10:00:00Z|.",
		"010:00:00":       "none|010:00:00",
		":00:00":          "none|:00:00",
		"12:00:00 PM":     "12:00:00|",
		"13:00:00 PM":     "13:00:00| PM",

		"Jan  5 10:00:00 1989":  "--01-05 10:00:00| 1989",
		"Jan  5 10:00:00 1990":  "1990-01-05 10:00:00|",
		"Jan  5 10:00:00 2099":  "2099-01-05 10:00:00|",
		"Jan  5 10:00:00 2100":  "--01-05 10:00:00| 2100",
		"Jan  5 10:00:00 02026": "--01-05 10:00:00| 02026",
		"Jan  5 10:00:00 2026x": "--01-05 10:00:00| 2026x",

		"10:00:00 +02:00":   "10:00:00+02:00|",
		"10:00:00 +02":      "10:00:00| +02",
		"10:00:00+2":        "10:00:00|+2",
		"10:00:00+002:00":   "10:00:00|+002:00",
		"10:00:00+02:":      "10:00:00+02:00|:",
		"10:00:00+05:45":    "10:00:00+05:45|",
		"10:00:00+05:60":    "10:00:00|+05:60",
		"10:00:00+14:00":    "10:00:00+14:00|",
		"10:00:00+15:00":    "10:00:00|+15:00",
		"10:00:00 GMT+5:30": "10:00:00+05:30|",
		"10:00:00 GMT +2":   "10:00:00Z| +2",
		"10:00:00 GMT+002":  "10:00:00Z|+002",
	} {
		s, rest := Scan(text)
		assert.Equal(t, want, spell(s)+"|"+rest, text)
	}
}

func TestAnAbbreviationIsWholeHours(t *testing.T) {
	s, _ := Scan("10:00:00 PST")
	assert.EqualValues(t, -8*60*60, s.Offset)
}

func TestAShortYearIsFrom1969To2068(t *testing.T) {
	for text, want := range map[string]string{"680105 10:00:00": "2068-01-05 10:00:00", "690105 10:00:00": "1969-01-05 10:00:00"} {
		s, _ := ScanKlog(text)
		assert.Equal(t, want, spell(s))
	}
}

func TestALayoutNeedsEachOfItsParts(t *testing.T) {
	for _, c := range []struct{ format, text, want string }{
		{"%Y-%j %T", "2026-000 10:00:00", "none"},
		{"%Y-%j %T", "2026- 10h00:00", "none"},
		{"%a %T", " 10:00:00", "none"},
		{"%I:%M%p", "10:00", "none"},
		{"%I:%M %p", "10:00\u202fPM", "22:00:00"},
		{"%I:%M %p", "13:00 AM", "13:00:00"},
		{"%H:%M", "10:", "none"},
		{"%H:%M", "10: 5", "10:05:00"},
		{"%H:%M\t%S", "10:00  01", "10:00:01"},
		{"%T.%f", "10:00:00.", "none"},
		{"%T.%f", "10:00:00,5", "none"},
		{"%T,", "10:00:00,", "10:00:00"},
		{"%T]", "10:00:00.5]", "10:00:00.5"},
	} {
		layout, err := NewLayout(c.format)
		require.NoError(t, err)
		assert.Equal(t, c.want, spell(layout.Parse(c.text)), "%s as %s", c.text, c.format)
	}
}

func TestALayoutMayEndBeforeANumberButNotInOne(t *testing.T) {
	for format, want := range map[string]string{"%H:%M:": "10:00:00|123", "%H:%M:%S": "none|10:00:123"} {
		layout, err := NewLayout(format)
		require.NoError(t, err)
		s, rest := layout.Scan("10:00:123")
		assert.Equal(t, want, spell(s)+"|"+rest)
	}
}

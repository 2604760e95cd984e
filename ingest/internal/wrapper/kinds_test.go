package wrapper

import (
	"cmp"
	"fmt"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
)

// unwrapped gives the wrappers of a text, and then what is left of each line, with " | " between.
func unwrapped(lines ...string) string {
	l := Unwrap([]byte(strings.Join(lines, "\n")), program)
	if l.Wrappers == nil {
		return "none"
	}
	return strings.Join(l.Wrappers, " ") + ": " + strings.Join(describe(l), " | ")
}

const (
	second = "2026-01-05T10:00:01Z"
	inCRI  = second + " stdout F "
)

func TestWhatEachKindOpens(t *testing.T) {
	for line, want := range map[string]string{
		`{"log":"a\r\nb\n","stream":"stdout"}`:           "Docker: 1 - - a",
		`{"log":"\n{\n\"a\":\r1}\n","stream":"stdout"}`:  `Docker: 1 - - { "a": 1}`,
		`{"log":7,"stream":"stdout"}`:                    "none",
		`{"text":"a","stream":"stdout"}`:                 "none",
		`{"__REALTIME_TIMESTAMP":"soon","MESSAGE":"a"}`:  "none",
		second + " stdout F:x a":                         "CRI: 1 - 00:01 a",
		second + " stdout X a":                           "none",
		second + " stdin F a":                            "none",
		second + "stdout F a":                            "none",
		"10:00:01 stdout F a":                            "none",
		"[pod/a/b]":                                      "kubectl: ",
		"[pod/a] x":                                      "none",
		"[pod/a/b x":                                     "none",
		"[job/a] x":                                      "none",
		"az_AZ.09@- | x":                                 "Compose: 1 az_AZ.09@- - x",
		"a |x":                                           "none",
		"a{ | x":                                         "none",
		"a[ | x":                                         "none",
		"a: | x":                                         "none",
		"a/ | x":                                         "none",
		"2026-01-05T10:00:01.000000000Z":                 "timestamps: ",
		"2026-01-05T10:00:01.000000000":                  "none",
		"2026-01-05T10:00:01.12Z 12345Z":                 "none",
		"<191>Jan  5 10:00:01 db: a":                     "syslog: 1 - 00:01 a",
		"<1911>Jan  5 10:00:01 db: a":                    "none",
		"<x>Jan  5 10:00:01 db: a":                       "none",
		"<>Jan  5 10:00:01 db: a":                        "none",
		"<30>10:00:01 db: a":                             "none",
		"<30>- db: a":                                    "none",
		"<30> db: a":                                     "none",
		"<30>Jan  5 10:00:01 h db[x]: a":                 "none",
		"<30>Jan  5 10:00:01 h db[7: a":                  "none",
		"<30>Jan  5 10:00:01 h d*b: a":                   "none",
		"<30>Jan  5 10:00:01 h info: a":                  "none",
		"<30>1 - h db - - a":                             "none",
		"<30>1 - h db - -  a":                            "none",
		"<30>1 - h db - - -a":                            "none",
		"<30>1 - h db - - [a":                            "none",
		`<30>1 - h db - - [a b="\"]"] c`:                 "syslog: 1 - - c",
		"2026-01-05T10:00:01+00:00 h db: a":              "syslog: 1 - 00:01 a",
		"2026-01-05 10:00:01+00:00 h db: a":              "none",
		"9 Jan 10:00:01 h db: a":                         "none",
		"2026-01-05T10:00:01Z h db: 2020-01-05 10:00:01": "syslog: 1 - 00:01 2020-01-05 10:00:01",
	} {
		assert.Equal(t, want, unwrapped(line), line)
	}
}

func TestADashIsNoValueInRFC5424(t *testing.T) {
	header, message, ok := CutSyslog("<30>1 - h - 7 - - a")
	assert.True(t, ok)
	assert.Equal(t, Syslog{Host: "h", PID: "7", HasPriority: true}, header)
	assert.Equal(t, "a", message)
}

func TestHowManyLinesShowAWrapper(t *testing.T) {
	const sure, likely, plain = inCRI + "a\n", "Jan  5 10:00:01 h db: a\n", "a\n"
	times := strings.Repeat
	names := func(distinct, lines int) (text string) {
		for i := range lines {
			text += fmt.Sprintf("c%d | a\n", i%distinct)
		}
		return text
	}
	for name, c := range map[string]struct {
		text    string
		isFound bool
	}{
		"half are sure":                {sure + plain, true},
		"fewer":                        {sure + plain + plain, false},
		"indented lines do not count":  {sure + plain + " a\n\ta\n", true},
		"but they show nothing":        {" a\n", false},
		"nor do journalctl's remarks":  {sure + plain + "-- a --\n", true},
		"what only starts like one":    {sure + plain + "-- a\n", false},
		"nine tenths are likely":       {times(likely, 9) + plain, true},
		"fewer are likely":             {times(likely, 8) + plain, false},
		"the first 200 lines decide":   {times(sure, 100) + times(plain, 101), true},
		"a last line with no line end": {sure + plain + "a", false},
		"20 lines of 20 containers":    {names(20, 20), true},
		"21 lines of 21":               {names(21, 21), false},
		"30 lines of 27":               {names(27, 30), true},
		"30 lines of 28":               {names(28, 30), false},
	} {
		assert.Equal(t, c.isFound, Unwrap([]byte(c.text), program).Wrappers != nil, name)
	}
}

func TestARuleMustFitOverHalfOfTheInsides(t *testing.T) {
	claims := func(line []byte) bool { return line[0] == 'c' || line[0] == 'y' }
	for text, isOpened := range map[string]bool{"c | y\nc | n": false, "c | y\nc | y\nc | n": true} {
		assert.Equal(t, isOpened, Unwrap([]byte(text), Program{Starts: program.Starts, Claims: claims}).Wrappers != nil, text)
	}
}

func TestEightWrappersComeOff(t *testing.T) {
	assert.Equal(t, inCRI+"a", string(Unwrap([]byte(strings.Repeat(inCRI, 9)+"a"), program).Text))
}

func TestAnInnerTimeCountsUnlessItSaysLess(t *testing.T) {
	for _, c := range []struct{ outer, inner, want string }{
		{"2026-01-05T10:00:01Z", "2026-01-05T10:00:02Z", "00:02"},
		{"2026-01-05T10:00:01.5Z", "2026-01-05T10:00:02.5Z", "00:02.5"},
		{"2026-01-05T10:00:01.5Z", "2026-01-05T10:00:02Z", "00:01.5"},
		{"2026-01-05T10:00:01Z", "2026-01-05T10:00:02", "00:01"},
	} {
		assert.Equal(t, "CRI CRI: 1 - "+c.want+" a", unwrapped(c.outer+" stdout F "+c.inner+" stdout F a"))
	}
}

func TestEveryLineHasAnEnvelopeAndNoOtherNumberHas(t *testing.T) {
	l := Unwrap([]byte(inCRI+"a"), program)
	for line, want := range []bool{false, true, false} {
		assert.Equal(t, want, l.Envelope(line).IsWrapped(), line)
	}
}

func TestACollectorsLineIsAPartOnlyIfDockerSplitIt(t *testing.T) {
	for length, want := range map[int]int{16<<10 - 1: 2, 16 << 10: 1} {
		const format = `{"date":1,"log":%q,"stream":"stdout"}` + "\n"
		text := fmt.Sprintf(format+format, strings.Repeat("a", length), "b")
		assert.Len(t, describe(Unwrap([]byte(text), program)), want, length)
	}
}

func journal(fields string) string {
	return `{"__REALTIME_TIMESTAMP":"1000000","MESSAGE":"a",` + fields + "}"
}

func TestJournaldJoinsThePartsOfOneStream(t *testing.T) {
	got := unwrapped(journal(`"PRIORITY":"3","_LINE_BREAK":"line-max"`), journal(`"PRIORITY":"6"`), journal(`"PRIORITY":"3"`))
	assert.Equal(t, "journald: 1 - 00:01 aa | 2 - 00:01 a", got)
}

func TestWhichProcessALineIsOf(t *testing.T) {
	syslog := func(tags ...string) (lines []string) {
		for _, tag := range tags {
			lines = append(lines, "Jan  5 10:00:01 "+tag+"[1]: a")
		}
		return lines
	}
	for _, c := range []struct {
		lines []string
		want  string // a dash is the file's own
	}{
		{syslog("h db", "h systemd", "h db"), "- - -"},
		{syslog("h db", "h web", "h systemd"), "db web systemd"},
		{syslog("h1 db", "h2 systemd"), "h1/db h2/systemd"},
		{syslog("db", "systemd"), "- -"},
		{[]string{"<30>Jan  5 10:00:01 db: a", "<30>Jan  5 10:00:01 web: a"}, "db web"},
		{[]string{
			journal(`"_SYSTEMD_UNIT":"db.service","_COMM":"java"`),
			journal(`"_SYSTEMD_UNIT":"session-1.scope","SYSLOG_IDENTIFIER":"web","_COMM":"java"`),
			journal(`"_SYSTEMD_UNIT":"user@1.service","_COMM":"job"`),
			journal(`"SYSLOG_IDENTIFIER":"systemd","UNIT":"db.service"`),
		}, "db web job db"},
		{[]string{journal(`"_COMM":"db"`), journal(`"SYSLOG_IDENTIFIER":"systemd","UNIT":"cron.service"`)}, "db cron"},
		{[]string{"[pod/a/proxy] text", `[pod/a/main] {"a":1}`, "[pod/a/main] text"}, "a/proxy a a"},
		{[]string{`[pod/a/proxy] {"a":1}`, `[pod/a/main] {"a":1}`, "[pod/b/main]"}, "a/proxy a/main b/main"},
	} {
		l := Unwrap([]byte(strings.Join(c.lines, "\n")), program)
		l.NameProcesses("file", true)
		var got []string
		for i := range c.lines {
			got = append(got, cmp.Or(l.Process(i+1), "-"))
		}
		assert.Equal(t, c.want, strings.Join(got, " "), c.lines)
	}
}

func TestTheBoundsOfAControlSequence(t *testing.T) {
	for text, want := range map[string]string{"\x1b[@a\x1b[0?~b": "ab", "\x1b[": "\x1b[", "\x1b[1": "\x1b[1", "\x1b[\x7f": "\x1b[\x7f"} {
		assert.Equal(t, want, string(WithoutColours([]byte(text))))
	}
}

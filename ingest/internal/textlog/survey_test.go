package textlog_test

import (
	"fmt"
	"regexp"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/causal-debug/causal/ingest"
	"github.com/causal-debug/causal/ingest/internal/loadtest"
	"github.com/causal-debug/causal/ingest/internal/stamp"
	"github.com/causal-debug/causal/ingest/internal/textlog"
	"github.com/causal-debug/causal/ingest/internal/wrapper"
)

// One line of each sort. The format has a rule for the line called claimed.
const (
	record   = atOne + " won\n"
	undated  = "10:00:01 won\n"
	indented = "  " + record
	prefixed = "db: " + record
	withJSON = `db: {"a":1}` + "\n"
	claimed  = "> won\n"
	stray    = "a\n"
)

var (
	format = &textlog.Format{Lines: []textlog.LineRule{{Pattern: regexp.MustCompile(`^> `)}}}
	times  = strings.Repeat
)

func TestWhatASurveyCounts(t *testing.T) {
	for text, want := range map[string]string{
		"":                           "0 lines, 0 records, 0 claimed",
		"\n{}\n" + record + stray:    "2 lines, 1 records, 0 claimed, first",
		claimed + record:             "2 lines, 1 records, 1 claimed, first",
		stray + record + "a":         "3 lines, 1 records, 0 claimed",
		"[448] " + undated:           "1 lines, 0 records, 0 claimed",
		"info " + undated:            "1 lines, 0 records, 0 claimed",
		"INFO " + undated:            "1 lines, 1 records, 0 claimed, first",
		"a=1 b=2\na=1 b=2 and more":  "2 lines, 1 records, 0 claimed, first",
		indented + record:            "2 lines, 1 records, 0 claimed",
		indented + indented + record: "3 lines, 3 records, 0 claimed",
		"  " + undated:               "1 lines, 0 records, 0 claimed",
		prefixed + record:            "2 lines, 1 records, 0 claimed",
		prefixed + prefixed + record: "3 lines, 3 records, 0 claimed",
		"db " + record:               "1 lines, 1 records, 0 claimed",
		"#" + record:                 "1 lines, 1 records, 0 claimed",
		"db:" + record:               "1 lines, 1 records, 0 claimed",
		"n1:" + record:               "1 lines, 0 records, 0 claimed",
		"a b " + record:              "1 lines, 0 records, 0 claimed",
		"a b c: " + record:           "1 lines, 1 records, 0 claimed",
		"a b c d: " + record:         "1 lines, 0 records, 0 claimed",
		`"a": ` + record:             "1 lines, 0 records, 0 claimed",
		withJSON + stray:             "2 lines, 1 records, 0 claimed",
		withJSON + stray + stray:     "3 lines, 0 records, 0 claimed",
		withJSON + record:            "2 lines, 1 records, 0 claimed",
		withJSON + claimed:           "2 lines, 0 records, 1 claimed",
		record + times(stray, 200):   "200 lines, 1 records, 0 claimed, first",
		claimed + times(stray, 200):  "200 lines, 0 records, 1 claimed, first",
		indented + times(stray, 200): "200 lines, 1 records, 0 claimed",
		withJSON + times(stray, 200): "200 lines, 0 records, 0 claimed",
		times(stray, 4999) + record:  "5000 lines, 1 records, 0 claimed",
		times(stray, 5000) + record:  "5000 lines, 0 records, 0 claimed",
	} {
		s := format.Survey([]byte(text), &stamp.Clock{})
		got := fmt.Sprintf("%d lines, %d records, %d claimed", s.Lines, s.Records, s.Claimed)
		if s.StartsWithRecord {
			got += ", first"
		}
		assert.Equal(t, want, got, "%.200s", text)
	}
}

func TestATimeOfDayStartsARecordUnlessMostHaveDates(t *testing.T) {
	for text, want := range map[string]int{
		record + undated: 2, record + record + undated: 2, times(indented, 2) + undated: 2, times(prefixed, 2) + undated: 2,
	} {
		x, err := one(text).Load(t, ingest.Options{})
		require.NoError(t, err)
		assert.Equal(t, want, x.Processes[0].Len, text)
	}
}

func TestWhetherTextAmongJSONHasARecord(t *testing.T) {
	const json = `Jan  5 10:00:01 h db[7]: {"a":1}` + "\n"
	never := func([]byte) bool { return false }
	for text, want := range map[string]bool{
		"\n{}\n" + record: true, atOne + "\n": true, claimed: true, "{}\n" + stray + undated: false,
		json + "Jan  5 10:00:01 h systemd[1]: a": true, json + "Jan  5 10:00:01 h db[1]: a": false,
	} {
		log := &wrapper.Log{Text: []byte(text)}
		if strings.HasPrefix(text, json) {
			log = wrapper.Unwrap(log.Text, wrapper.Program{Starts: never, Claims: never})
		}
		assert.Equal(t, want, format.HasRecord(log), text)
	}
}

func TestWhatIsSaidOfStrays(t *testing.T) {
	const rules = "set /won|lost/ x=1"
	for name, c := range map[string]struct{ text, want string }{
		"20 for each record": {record + times("\tat\n", 20), loadtest.None},
		"21": {record + times("\tat\n", 21),
			`warning: a.log:2: most of the file, 21 lines, starts no record, the first here: “\tat”; if they are events, ` +
				"describe them with a line rule"},
		"five headings": {record + times(stray, 5), loadtest.None},
		"a time 29 bytes in": {record + times("#", 29) + atOne,
			"warning: a.log:2: skipped 1 line with a time but no known layout, the first here: " +
				"“#############################2026-01-05T10:00:01Z”; if they are events, describe them with a line rule"},
		"a time 30 bytes in": {record + times("#", 30) + atOne, loadtest.None},
		"a time that runs into text": {record + "Jan  5 10:00:01x",
			"warning: a.log:2: skipped 1 line with a time but no known layout, the first here: “Jan  5 10:00:01x”; if they are " +
				"events, describe them with a line rule"},
		"text after a banner's time": {"made at " + record + record,
			"warning: a.log:1: skipped 1 line with a time but no known layout, the first here: “made at 2026-01-05T10:00:01Z " +
				"won”; if they are events, describe them with a line rule"},
		"a brace that is no JSON": {record + "{a}\na \"b\"", loadtest.None},
		"a rule is tried on 1000": {times(record, 60) + times("\tat\n", 999) + "lost",
			"note: a.log:1060: a rule would match “lost”, but rules do not see a line that starts no record; if it is an event, " +
				"describe it with a line rule"},
		"and no more": {times(record, 60) + times("\tat\n", 1000) + "lost", loadtest.None},
	} {
		x, err := loadtest.Files{"a.log": c.text, "rules.txt": rules}.Load(t, ingest.Options{})
		require.NoError(t, err)
		assert.Equal(t, c.want, loadtest.Remarks(x), name)
	}
}

func TestWhatStraysLeaveInTheRun(t *testing.T) {
	const belongs = "A line that starts no record, as in a stack trace, belongs to the one before; rules do not see it."
	for strays, want := range map[int]string{0: "[] []", 1: "[" + belongs + "] []", 6: "[] [most lines of a.log were skipped]"} {
		x, err := one(record+record+times(stray, strays)).Load(t, ingest.Options{})
		require.NoError(t, err)
		var signs []string
		for _, doubt := range x.Remarks.Doubts {
			signs = append(signs, doubt.Sign)
		}
		assert.Equal(t, want, fmt.Sprint(x.Assumptions, signs))
		assert.Equal(t, []string{"text"}, x.Formats)
	}
}

func TestWhenAnObjectInALabelHasTheKeysOfALog(t *testing.T) {
	const named = atOne + ` got {"msg":"one"}` + "\n"
	loadtest.Run(t, []loadtest.Case{
		{Name: "half of the labels have one", Files: one(named + record), Want: "a @01 one\na @01 won"},
		{Name: "fewer", Files: one(named + record + record), Want: "a @01 got {msg=\"one\"}\na @01 won\na @01 won"},
		{Name: "it has an event's key", Files: one(record + record + atOne + ` got {"send":"m"}`), Want: "a @01 won\na @01 won\na @01 got"},
		{Name: "one prefix", Files: one(withJSON + withJSON), Want: "a db {a=1 prefix=\"db\"}\na db", Remarks: loadtest.None},
		{Name: "several, but the JSON names processes", Files: one(`a: {"process":"p"}` + "\n" + `b: {"process":"p"}`),
			Want: "p a {prefix=\"a\"}\np b {prefix=\"b\"}", Remarks: loadtest.None},
		{Name: "a near miss of a key", Files: one(record + "ts=" + atOne + " receve=m"),
			Want: "a @01 won\na @01 {receve=\"m\"}",
			Remarks: `warning: a.log:2: "receve" is read as a variable; if you meant "receive", correct it or pass ` +
				"--field receive=\"receve\"\nnote: \"ts\" is read as \"time\"; --field time=PATH chooses another key"},
	})
}

func TestSystemdsLinesDoNotMakeAProgramsStraysRecords(t *testing.T) {
	const db, systemd = atOne + " h db[7]: ", atOne + " h systemd[1]: "
	loadtest.Run(t, []loadtest.Case{{
		Files: one(db + record + db + stray + db + " \n" + db + " \n" + times(systemd+"up\n", 2)), Want: "a @01 won\na @01 up\na @01 up",
	}})
}

func TestHalfOfALineRulesTimesMayBeDamaged(t *testing.T) {
	const rule, good, bad = `line /^(?<time>\S+)\|(?<label>.*)/`, atOne + "|won\n", "2026-13|won\n"
	loadtest.Run(t, []loadtest.Case{
		{Files: loadtest.Files{"rules.txt": rule, "a.log": good + bad}, Want: "a @01 won",
			Remarks: "warning: a.log:2: skipped 1 line with a time but no known layout, the first here: “2026-13|won”; if they " +
				"are events, describe them with a line rule"},
		{Files: loadtest.Files{"rules.txt": rule, "a.log": good + bad + bad}, Error: "a.log:2: “2026-13” is no time that can be read"},
	})
}

func TestOnlyALineWithAPidOrAPriorityIsSyslogsAmongOthers(t *testing.T) {
	loadtest.Run(t, []loadtest.Case{{
		Files: one(times(record, 2) + "Jan  5 10:00:02Z h db: two\n2026-01-05T10:00:03Z h db[7]: three\n"),
		Want:  "a @01 won\na @01 won\na @02 h db: two\na @03 h db[7]: three",
	}})
}

func TestPlainLinesInsideAWrapperMayEndInJSON(t *testing.T) {
	const inCRI = atOne + " stdout F "
	loadtest.Run(t, []loadtest.Case{{
		Files: one(inCRI + "up\n" + inCRI + "idle\n" + inCRI + `got {"send":"m"}` + "\n"),
		Want:  "a @01 up\na @01 idle\na @01 got",
	}})
}

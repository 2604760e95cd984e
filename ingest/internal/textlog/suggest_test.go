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
	"github.com/causal-debug/causal/ingest/internal/textlog"
)

// oddLayouts are in none that is known. want is what their two lines mean under the rules that the error offers.
var oddLayouts = []struct{ first, second, want string }{
	{"became leader", "stepped down", "a became leader\na stepped down"},
	{"INFO:root:one /x/ [y", "#two", "a INFO:root:one /x/ [y\na #two"},
	{"n1 2026-01-05 10:00:01.5 one", "n2 2026-01-05 10:00:02 two", "n1 @01.5 one\nn2 @02 two"},
	{"node 1: 2026/01/05 10:00:01 one", "node 2: 2026/01/05 10:00:02 two", "1 @01 one\n2 @02 two"},
	{"<é/1> INFO @ 2026-01-05T10:00:01Z| one", "<ü/1> WARN @ 2026-01-05T10:00:02Z| two", "é @01 one\nü @02 two"},
	{"p#1#2026-01-05 10:00:01;one", "q#1#2026-01-05 10:00:02;two", "p @01 one\nq @02 two"},
	{"a b c 10:00:01 one", "a b c 10:00:02 two", "a @2026-05-31T10:00:01 one\na @2026-05-31T10:00:02 two"},
	{"x y 1767607201500 one", "x y 1767607202500 two", "a @01.5 one\na @02.5 two"},
	{`10.0.0.1 - - [05/Jan/2026:10:00:01 +0000] "GET /"`, `10.0.0.2 - - [05/Jan/2026:10:00:02 +0000] "PUT /"`,
		"a @01 \"GET /\"\na @02 \"PUT /\""},
	{"2026-01-05 10:01 3 votes", "2026-01-05 10:02 two", "a @10:01:00 3 votes\na @10:02:00 two"},
	{"2026_01_05_10_00_01_500 one", "2026_01_05_10_00_02_500 two", "a @01.5 one\na @02.5 two"},
	{"05-01-2026 10h00m01s one", "05-01-2026 10h00m02s two", "a @01 one\na @02 two"},
	{"2026年01月05日 10时00分01秒 one", "2026年01月05日 10时00分02秒 two", "a @01 one\na @02 two"},
	{"260105 100001 7 one", "260105 100002 8 two", "a @01 7 one\na @02 8 two"},
	{"20260105100001500 one", "20260105100002500 two", "a @01.5 one\na @02.5 two"},
	{"2026-005 10:00:01 one", "2026-005 10:00:02 two", "a @01 one\na @02 two"},
	{"[    1.500000] one", "[10002.500000] two", "a @1970-01-01T00:00:01.5 one\na @1970-01-01T02:46:42.5 two"},
	{"t=1.5 one", "t=2 two", "a @1970-01-01T00:00:01.5 one\na @1970-01-01T00:00:02 two"},
	{"version 1.2.3 on 10.0.0.1:80", "two", "a version 1.2.3 on 10.0.0.1:80\na two"},
}

var offeredRule = regexp.MustCompile(`(?m)^  (line /|time ").*\n`)

func TestTheRulesOfferedOpenTheFile(t *testing.T) {
	for _, c := range oddLayouts {
		t.Run(c.first, func(t *testing.T) {
			files := one("\n\n" + c.first + "\n" + c.second + "\n")
			_, err := files.Load(t, ingest.Options{})
			require.ErrorContains(t, err, "a.log:2: this is in no format that is recognised; its first line is\n  "+c.first+"\n")
			files["rules.txt"] = strings.Join(offeredRule.FindAllString(err.Error(), -1), "")
			x, err := files.Load(t, ingest.Options{Strict: true})
			require.NoError(t, err, files["rules.txt"])
			require.Equal(t, c.want, loadtest.Transcript(x), files["rules.txt"])
		})
	}
}

func TestTheWholeOffer(t *testing.T) {
	assert.Equal(t, "a.log: this is in no format that is recognised; its first line "+
		"is\n  \nIf it is a text log, put a rule such as this in rules.txt beside it:\n  line /^(?<label>.*)$/\n"+
		"For a text log with vector clocks, give --regex with the groups (?<host>…), (?<clock>…) and (?<event>…).",
		textlog.Unrecognised("a.log", nil).Error())
	assert.Equal(t, "a.log:1: this is in no format that is "+
		"recognised; its first line is\n  2026-01-05 10:01 won\n"+
		"If it is a text log, put rules such as these in rules.txt beside it:\n"+
		"  line /^(?<time>\\d+-\\d+-\\d+\\s+\\d+:\\d+)[\\s\\])>|:,;-]*(?<label>.*)$/\n  time \"%Y-%m-%d %H:%M\"\n"+
		"For a text log with vector clocks, give --regex with the groups (?<host>…), (?<clock>…) and (?<event>…).",
		textlog.Unrecognised("a.log", []byte("2026-01-05 10:01 won")).Error())
}

func TestWhatAnOfferedRuleHasBeforeTheTime(t *testing.T) {
	const word = `[\pL\d_.-]+`
	lines := func(count, names int) (text string) {
		for i := range count {
			text += fmt.Sprintf("n%d %s\n", i%names, atOne)
		}
		return text
	}
	for text, want := range map[string]string{
		" " + atOne:                               `\s*`,
		"#\t\x01\xff" + atOne:                     `#\s+..`,
		"INFO " + atOne + "\nWARN " + atOne:       word + `\s*`,
		"1.0.0.1 " + atOne + "\n1.0.0.2 " + atOne: word + `\s*`,
		"xMay 5 10:00:01":                         word + `\s+` + word + `\s*`,
		"9" + atOne:                               `[\pL\d_.-]+`,
		lines(19, 19):                             "(?<process>" + word + `)\s*`,
		lines(20, 10):                             "(?<process>" + word + `)\s*`,
		lines(20, 11):                             word + `\s*`,
		lines(199, 1) + "other " + atOne:          "(?<process>" + word + `)\s*`,
		lines(200, 1) + "other " + atOne:          word + `\s*`,
	} {
		_, rule, _ := strings.Cut(textlog.Unrecognised("a.log", []byte(text)).Error(), "line /^")
		before, _, _ := strings.Cut(rule, "(?<time>")
		assert.Equal(t, want, before, "%.80q", text)
	}
}

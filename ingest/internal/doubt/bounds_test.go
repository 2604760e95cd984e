package doubt_test

import (
	"encoding/json"
	"fmt"
	"regexp"
	"strings"
	"testing"
	"time"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/causal-debug/causal/ingest"
	"github.com/causal-debug/causal/ingest/internal/loadtest"
	"github.com/causal-debug/causal/internal/model/trace"
)

// columns is a log of JSON. Each column is a key and its values, with spaces between. A dash leaves the key out of a line.
func columns(all ...string) string {
	var lines [][]string
	for _, column := range all {
		key, values, _ := strings.Cut(column, ": ")
		for i, text := range strings.Fields(values) {
			if i == len(lines) {
				lines = append(lines, nil)
			}
			if !json.Valid([]byte(text)) {
				text = `"` + text + `"`
			}
			if text != `"-"` {
				lines[i] = append(lines[i], fmt.Sprintf("%q:%s", key, text))
			}
		}
	}
	var text strings.Builder
	for _, members := range lines {
		text.WriteString("{" + strings.Join(append(members, `"ok":true`), ",") + "}\n")
	}
	return text.String()
}

var quotedName = regexp.MustCompile(`"(\w+)" names`)

// suspect returns the field that is said to name processes, with a question mark if that is only offered beside a predicate.
func suspect(t *testing.T, f files) string {
	x := trace.Of(f.Graph(t))
	if match := quotedName.FindStringSubmatch(spell(x.Remarks.Doubts)); match != nil {
		assert.Zero(t, x.SoleProcess, "it is said once")
		return match[1]
	}
	if match := quotedName.FindStringSubmatch(x.SoleProcess.Remedy.String()); match != nil {
		return match[1] + "?"
	}
	return ""
}

func TestHowMuchEvidenceAFieldNeeds(t *testing.T) {
	times := strings.Repeat
	distinct := func(n int) (values string) {
		for i := range n {
			values += fmt.Sprint("n", i, " ")
		}
		return values
	}
	const ten = "x y x y x y x y x y"
	for name, c := range map[string]struct{ log, want string }{
		"on half of the lines":      {columns("replica: x y - -"), "replica"},
		"on fewer":                  {columns("replica: x y - - -"), ""},
		"1000 values":               {columns("replica: " + distinct(1000)), "replica"},
		"1001":                      {columns("replica: " + distinct(1001)), ""},
		"numbered, on nine tenths":  {columns("zork: " + times("n1 n2 n3 ", 3) + "-"), "zork"},
		"numbered, on fewer":        {columns("zork: " + times("n1 n2 ", 4) + "-"), "zork?"},
		"numbered, but none recurs": {columns("zork: n1 n2 n3"), ""},
		"data, on most lines":       {columns("status: x y x"), ""},
		"a thread named as a node":  {columns("thread: Node_-1 Node_-2 Node_-1"), "thread"},
		"64 letters":                {columns("zork: x x " + times("y", 64)), "zork?"},
		"65":                        {columns("zork: x x " + times("y", 65)), ""},
		"a name goes before values": {columns("a: n1 n2 n1", "replica: x y -", "z: n1 n2 n1"), "replica"},
		"then the commoner":         {columns("actor: x y -", "replica: x y x", "site: x y -"), "replica"},
		"then the first":            {columns("actor: x y x", "replica: x y x"), "actor"},
		"each value has its text":   {columns("zork: x "+ten, "msg: a a b a b a b a b a c"), ""},
		"but for a tenth":           {columns("zork: "+ten, "msg: a b a b a b a b a c"), "zork?"},
		"each starts alike":         {columns("zork: - x y "+ten, "msg: a up up "+times("b ", 10)), "zork"},
		"the last starts again":     {columns("zork: x y x y", "msg: up up b up"), "zork?"},
		"they start with no text":   {columns("zork: x y x y", "msg: - - a b"), "zork?"},
		"a counter falls twice":     {columns("zork: x y x y x y", "n: 5 1 6 2 7 7"), "zork"},
		"it falls once":             {columns("zork: x y x y x y", "n: 5 1 6 6 7 7"), "zork?"},
		"it is on nine tenths":      {columns("zork: "+ten, "n: 5 1 6 2 7 3 8 4 9 -"), "zork"},
		"it is on fewer":            {columns("zork: "+ten, "n: 5 1 6 2 7 3 8 4 - -"), "zork?"},
		"a line with no value":      {columns("zork: - "+ten, "n: 9 5 1 6 2 7 3 8 4 9 5"), "zork"},
		"text is no counter":        {columns("zork: x y x y x y", "msg: a a a a a a", "status: e a f b g c"), "zork?"},
	} {
		assert.Equal(t, c.want, suspect(t, loadtest.One(c.log)), name)
	}
}

func TestWhenAFieldDividesSeveralProcesses(t *testing.T) {
	for _, c := range []struct{ east, want string }{
		{columns("replica: a b a"), "replica"},
		{columns("replica: a a b b"), ""},
		{columns("replica: a null a b"), ""},
		{columns("replica: a b a b a b a b a -"), "replica"},
		{columns("replica: a b a b a b a b -"), ""},
		{columns("zork: a b a", "replica: a a a"), ""},
	} {
		assert.Equal(t, c.want, suspect(t, files{"east.log": c.east, "west.log": columns("replica: c c", "zork: c c")}), c.east)
	}
	both := files{"east.log": columns("replica: a b a"), "west.log": columns("replica: c d c")}
	assert.Equal(t, `"replica" names several processes (a, b) that are read as one, east; to `+
		"tell them apart, pass --field process=replica; if each file is one process, pass --field process=-; undecides=false\n",
		doubts(t, both, ingest.Options{}))
}

func TestTheBoundsOnTimes(t *testing.T) {
	start := time.Date(2010, time.January, 1, 0, 0, 0, 0, time.UTC)
	const tenYears = 10 * 365 * 24 * time.Hour
	at := func(after time.Duration) string { return start.Add(after).Format(time.RFC3339Nano) + " " }
	times := strings.Repeat
	for _, c := range []struct{ log, want string }{
		{columns("ts: " + at(0) + at(tenYears-1)), ""},
		{columns("ts: " + times(at(0), 2) + times(at(tenYears), 2)),
			`run.log:1: the times under "ts" span 10 years, from 2010-01-01 here to 2019-12-30 at run.log:3; if that is not ` +
				"the wall clock, say which key is with --field time=PATH, or that none is with --field time=-"},
		{columns("ts: " + times(at(0), 2)), ""},
		{columns("ts: "+times(at(1), 20), "send: m"), ""},
		{columns("ts: "+times(at(1), 21), "send: m"),
			`run.log:1: the times under "ts" are all the same, 2010-01-01T00:00:00.000000001Z; if that is not the wall clock, ` +
				"say which key is with --field time=PATH, or that none is with --field time=-"},
		{columns("ts: "+times(at(0), 21), "send: m"), ""},
	} {
		x, err := loadtest.One(c.log).Load(t, ingest.Options{})
		require.NoError(t, err)
		assert.Equal(t, c.want, strings.Join(x.Remarks.Warnings.Lines(), "\n"))
	}
}

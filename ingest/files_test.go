package ingest_test

import (
	"fmt"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"

	"github.com/causal-debug/causal/ingest"
	"github.com/causal-debug/causal/ingest/internal/loadtest"
	"github.com/causal-debug/causal/internal/model/trace"
)

// outcome is the error of a load, or else its formats, its processes with their numbers of events, and any remarks.
func outcome(t *testing.T, f files, options ingest.Options) string {
	g, err := f.Read(t, options)
	if err != nil {
		return "error: " + err.Error()
	}
	x := trace.Of(g)
	text := strings.Join(x.Formats, ", ") + ":"
	for _, process := range x.Processes {
		text += fmt.Sprintf(" %s=%d", process.Name, process.Len)
	}
	return strings.TrimSuffix(text+"\n"+loadtest.Remarks(x), "\n"+loadtest.None)
}

// logged has a line of text at each of these seconds.
func logged(seconds ...float64) (text string) {
	for _, second := range seconds {
		text += fmt.Sprintf("2026-01-05T10:00:%06.3fZ won\n", second)
	}
	return text
}

const authored = `{"process":"p","state":{"x":1}}` + "\n" + `{"process":"p","state":{"x":2}}` + "\n"

func passedOver(names string) string { return "JSON: p=2\nnote: passed over as no logs: " + names }

func TestWhichFilesBesideALogArePassedOver(t *testing.T) {
	const other = `{"process":"q","send":"m"}`
	for name, isLog := range map[string]bool{
		"q.log~": false, "__MACOSX/q.log": false, "package.json": false, "Readme.txt": false, "q.MD.1": false,
		"license.jsonl": true, "q.txt": true,
	} {
		want := "JSON: p=2 q=1"
		if !isLog {
			want = passedOver(strings.TrimSuffix(name, "/q.log"))
		}
		assert.Equal(t, want, outcome(t, files{"a.log": authored, name: other}, ingest.Options{}), name)
	}
}

func TestWhatAFileIsTakenFor(t *testing.T) {
	const loggers, prose = `{"level":"info","msg":"a","time":"2026-01-05T10:00:01Z"}` + "\n", "some words\n"
	const table, wrapped = "x,y\n1,2\n3,4\n", "2026-01-05T10:00:01Z stdout F "
	twice := func(text string) string { return text + text }
	for name, c := range map[string]struct {
		files
		ingest.Options
		want string
	}{
		"text that starts with a record": {files: files{"a.txt": logged(1) + twice(prose)}, want: "text: a=1"},
		"half of which is records":       {files: files{"a.txt": prose + logged(1)}, want: "text: a=1"},
		"less of which is": {files: files{"a.txt": twice(prose) + logged(1)},
			want: "error: .: no logs here (passed over: a.txt); give a folder or file that holds text logs, JSON lines, spans, " +
				"or a ShiViz or Maelstrom log"},
		"unless it is named as a log": {files: files{"a.log": twice(prose) + logged(1)}, want: "text: a=1"},
		"wrapped words":               {files: files{"a.txt": twice(wrapped + prose)}, want: "text: a=2"},
		"text beside an authored log": {files: files{"a.log": authored, "b.txt": logged(1)}, want: passedOver("b.txt")},
		"beside a logger's JSON": {files: files{"a.log": loggers, "b.txt": logged(1)},
			want: "JSON, text: a=1 b=1\n" + noOrderButTimes},
		"beside an empty log": {files: files{"a.log": "", "b.txt": logged(1, 2)},
			want: "text: b=2\nwarning: a.log: the file holds no events; remove it, or check that its process logged"},
		"where there are rules": {files: files{"a.log": authored, "b.txt": logged(1), "rules.txt": "set /won/ y=1"},
			want: "JSON, text: b=1 p=2"},
		"a table beside an authored log": {files: files{"a.log": authored, "b.csv": "process,x\nq,1\n"}, want: passedOver("b.csv")},
		"a table with no key": {files: files{"a.csv": table},
			want: "error: .: no logs here (passed over: a.csv); give a folder or file that holds text logs, JSON lines, spans, " +
				"or a ShiViz or Maelstrom log"},
		"and a field that is named": {files{"a.csv": table}, ingest.Options{Fields: []string{"label=x"}},
			"CSV: a=2\n" + noOrder},
		"no table": {one(prose), ingest.Options{Format: "csv"},
			"error: run.log:1: this is no header of CSV; name each column once, with commas, semicolons or tabs between"},
		"a logger's JSON and a record": {files: one(twice(loggers) + logged(2)), want: "text: run=3"},
		"authored JSON and a record": {files: one(authored + logged(2)),
			want: "JSON: p=2\n" +
				"warning: run.log:3: skipped 1 line of text that is not JSON, the first here: “won”; if they are events, log them as " +
				"JSON"},
		"the same, with rules": {files: files{"a.log": authored + logged(2), "rules.txt": "set /won/ y=1"}, want: "text: p=3"},
		"as much other JSON as text": {files: one(`{"x":1}` + "\n" + logged(2)),
			want: "JSON: run=1\n" +
				"warning: run.log:2: skipped 1 line of text that is not JSON, the first here: “won”; if they are events, log them as " +
				"JSON\n" + noOrder},
		"more text": {files: one(`{"x":1}` + "\n" + logged(2, 3)), want: "text: run=3"},
		"an array with no key of a log": {files: one(`[{"x":1},{"x":2}]`),
			want: "JSON: run=2\n" +
				"warning: run.log: this may be no event log: it is JSON, though with no time, text, process or message in it; if it " +
				"is one, say where those are with --field, or pass --format native\n" + noOrder},
		"two of them": {files: files{"a.log": `[{"x":1}]`, "b.log": `[{"x":1}]`},
			want: "JSON: a=1 b=1\n" + noOrder},
		"null": {files: one(" null\n"),
			want: "error: run.log: the file holds no events; check that the program logged, and that this is the right file"},
		"two empty files": {files: files{"a.log": "", "b.log": ""},
			want: "error: a.log, b.log: the file holds no events; check that the program logged, and that this is the right file"},
		"binary data":                    {files: files{"a.log": authored, "b.bin": "\x00\x01\x02\xff"}, want: passedOver("b.bin")},
		"wrapped lines that are no JSON": {files: one(twice(wrapped + prose)), want: "text: run=2"},
		"an array of one record": {files: files{"a.txt": `[{"x":1}]`, "b.log": authored},
			want: "JSON: a=1 p=2\n" + noOrder},
		"a format that is left to choose": {one(authored), ingest.Options{Format: "auto"}, "JSON: p=2"},
		"clocks read as text":             {one(logged(1, 2) + "a {\"a\":1}\n"), ingest.Options{Format: "text"}, "text: run=2"},
		"clocks read as JSON": {one("a {\"a\":1}\n" + authored[:32]), ingest.Options{Format: "native"},
			"JSON: p=1\n" +
				"warning: run.log: this is read as --format native says, but it has ShiViz's expression, or lines with a host and its " +
				"vector clock\n" +
				`warning: run.log:1: skipped 1 line of text that is not JSON, the first here: “a {"a":1}”; if they are events, log ` +
				"them as JSON"},
		"NaN": {files: one(authored + `{"process":"p","x":NaN}`),
			want: "JSON: p=3\nnote: run.log:3: NaN and Infinity are no exact numbers, so they are read as unknown"},
		"a rules file in the folder": {files{"a.log": logged(1, 2), "r.log": "set /won/ y=1"},
			ingest.Options{Rules: []string{"r.log"}}, "text: a=2"},
		"a document beside a log": {files: files{"a.log": authored, "b.json": `{"traceEvents":[]}`},
			want: "JSON: p=2\n" +
				"warning: b.json: passed over, since it looks like a Chrome or Perfetto trace in the Trace Event Format; causal does " +
				"not read that, so give the program's own logs or spans, and move it out of the folder"},
		"a line of settings, as a log": {files: files{"a.log": `{"a":{},"b":1,"c":2}`},
			want: "JSON: a=1\n" + noOrder},
		"and as JSON": {files: files{"a.json": `{"a":{},"b":1,"c":2}`},
			want: "error: a.json: this is no event log: it looks like settings or a report, with the keys a, b, c; give the " +
				"logs themselves; if it is one event, pass --format native"},
	} {
		assert.Equal(t, c.want, outcome(t, c.files, c.Options), name)
	}
}

func TestTheOrderOfRotatedFiles(t *testing.T) {
	for _, names := range []string{
		"a.log.10 a.log.2.gz a.log.1 a.log b.log.1 b.log",
		"a.log-260104 a.log-260105 a.log",
		"a.log.26015 a.log.26014 a.log",
		"a.2.log a.1.log a.log",
		"a-2026-01-04.log a-2026-01-05.log a.log",
	} {
		f := files{}
		for name := range strings.FieldsSeq(names) {
			f[name] = logged(1)
		}
		assert.Equal(t, strings.Fields(names), trace.Of(f.Graph(t)).Files)
	}
}

func TestWhenDatedFilesAreOneLog(t *testing.T) {
	const joined, apart = "a", "a-20260104 a-20260105"
	for name, c := range map[string]struct{ older, newer, want string }{
		"they cross by a second":     {logged(1, 9), logged(8, 10), joined},
		"by more":                    {logged(1, 9), logged(7.999, 10), apart},
		"by half of a short file":    {logged(1, 2), logged(1.5, 3), joined},
		"by more of it":              {logged(1, 2), logged(1.499, 3), apart},
		"the newer has a single one": {logged(1, 9), logged(2), apart},
		"the older has":              {logged(5), logged(4, 9), apart},
	} {
		g := files{"a-20260104.log": c.older, "a-20260105.log": c.newer}.Graph(t)
		assert.Equal(t, c.want, strings.Join(g.Processes(), " "), name)
		assert.Equal(t, c.want == joined, notes(g) == `files that differ only in a date are taken as one rotated log, of the process "a"`, name)
	}
	for names, want := range map[string]string{
		"a-20260104.log b.log":                         "a-20260104 b",
		"a-20260104.log a-20260105.log a-12345678.log": "a a-12345678",
		"a.1.log a.2.log":                              "a.1 a.2",
	} {
		f := files{}
		for name := range strings.FieldsSeq(names) {
			f[name] = logged(1)
		}
		assert.Equal(t, want, strings.Join(f.Graph(t).Processes(), " "))
	}
}

func TestAGuessedKeyIsHeldAgainstAllFiles(t *testing.T) {
	line := func(key, value, more string) string { return fmt.Sprintf(`{%q:%q,%s}`+"\n", key, value, more) }
	const send = `"send":"m"`
	for name, c := range map[string]struct{ a, b, want string }{
		"it tells the files apart": {line("host", "x", send), line("host", "y", `"receive":"m"`),
			"JSON: x=1 y=1\nnote: \"host\" is read as \"process\"; --field process=PATH chooses another key"},
		"they share a host": {line("host", "x", send), line("host", "x", `"receive":"m"`),
			"JSON: a=1 b=1\n" +
				`warning: several files have the "host" x, so each is taken as a process of its own name; if they are one, pass ` +
				"--field process=host"},
		"they share a node": {line("node", "x", send), line("node", "x", `"send":"n"`),
			"JSON: x=2\n" +
				`warning: a.log: the events of "x" are spread over a.log, b.log and have no "seq", so they are taken file by file ` +
				"in that order; number them with \"seq\", or give each process its own \"process\" if these are several\n" +
				`note: "node" is read as "process"; --field process=PATH chooses another key`},
		"messages name the files": {line("host", "x", send+`,"to":"b"`), line("host", "y", `"receive":"m"`),
			"JSON: a=1 b=1\n" +
				`note: processes go by their files' names, as the messages call them, and "host" is left out; --field process=host ` +
				"would use it"},
		"messages name both": {line("host", "x", send+`,"to":"y"`), line("host", "y", `"receive":"m"`) + line("host", "y", `"send":"n","to":"a"`),
			"JSON: x=1 y=2\nnote: \"host\" is read as \"process\"; --field process=PATH chooses another key"},
		"a host varies in one file": {line("host", "x", send) + line("host", "z", `"send":"n"`), line("host", "y", `"receive":"m"`),
			"JSON: x=1 y=1 z=1\n" +
				`warning: a.log: "host" varies here, and each value is taken as a process of its own; if the file is one, as after ` +
				"a restart, give its lines a \"process\"\n" +
				`note: "host" is read as "process"; --field process=PATH chooses another key`},
	} {
		assert.Equal(t, c.want, outcome(t, files{"a.log": c.a, "b.log": c.b}, ingest.Options{}), name)
	}
}

func TestFilesWithDifferentNumbersOfExecutions(t *testing.T) {
	runs := func(process string, count int) string {
		return strings.Repeat(fmt.Sprintf("=== run ===\n%s {%[1]q:1}\nx\n", process), count)
	}
	f := files{"a.log": runs("a", 1), "b.log": runs("b", 2), "c.log": runs("c", 2)}
	assert.Equal(t, "ShiViz (clock line first): a=1 b=1 c=1\n"+
		"warning: a.log: the file holds 1 execution but b.log holds 2, so they may not line up; put each run in files of its "+
		"own\nnote: b.log: the log holds 2 executions and this is the first; choose another with --execution N", outcome(t, f, ingest.Options{}))
	assert.Equal(t, "error: b.log: there is no execution 3: the log holds 2 "+
		"executions; give --execution a number from 1 up to that, or separate the runs with --delimiter",
		outcome(t, f, ingest.Options{Execution: 3}))
	assert.Equal(t, 2, trace.Of(f.Graph(t)).Runs)
	assert.Empty(t, files{"a.log": runs("a", 2), "b.log": `{"process":"b","clock":{"b":1}}`}.Graph(t).Warnings(), "JSON holds one run")
	assert.Equal(t, "JSON: p=2", outcome(t, one(authored), ingest.Options{Execution: 1}))
	assert.Equal(t, "error: run.log: there is no execution 2: the log "+
		"holds 1 execution; give --execution a number from 1 up to that, or separate the runs with --delimiter",
		outcome(t, one(authored), ingest.Options{Execution: 2}))
}

func TestTheTimeOfACrashDatesALogWithNoYear(t *testing.T) {
	g := one("Jan  5 10:00:01 won\nJan  5 10:00:02 won\n").With(t, ingest.Options{Down: []string{"run@2019-01-05T10:00:03Z"}})
	assert.Contains(t, notes(g), "times with no year are taken to start in 2019, like the other times given")
}

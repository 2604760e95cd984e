package native_test

import (
	"strings"
	"testing"

	"github.com/causal-debug/causal/ingest"
	"github.com/causal-debug/causal/ingest/internal/loadtest"
)

func TestWhichOfALinesTimesCounts(t *testing.T) {
	const first, second, fine = "2026-01-05T10:00:01Z", `"2026-01-05T10:00:02Z"`, "2026-01-05T10:00:01.5Z"
	const collected = "2026-01-05T10:00:09Z stdout F "
	text := ingest.Options{Format: "text"}
	loadtest.RunOutlines(t, cases{
		{Name: "a finer one before the JSON", Files: log(fine + ` INFO {"time":` + second + "}"), Options: text,
			Want: `run @01.5 {level="INFO" time="2026-01-05T10:00:02Z"}`},
		{Name: "a date in it, after whole seconds", Files: log(first + ` INFO {"time":` + second + "}"), Options: text,
			Want: `run @02 {level="INFO"}`},
		{Name: "a duration in it", Files: log(first + ` INFO {"time":5}`), Options: text, Want: `run @01 {level="INFO" time=5}`},
		{Name: "none in it", Files: log(first + ` INFO {"x":5}`), Options: text, Want: `run @01 {level="INFO" x=5}`},
		{Name: "a collector's, only in a log with none of its own", Files: log(collected+`{"time":`+second+"}", collected+`{"x":1}`),
			Want: "run @02 | run {x=1}"},
		{Name: "nor where a key was guessed", Files: log(collected + `{"t":` + second + "}"),
			Want: `run @02 {t="2026-01-05T10:00:02Z"}`},
		{Name: "nor where one is named", Files: log(collected+`{"at":`+second+"}", collected+`{"x":1}`),
			Options: ingest.Options{Fields: []string{"time=at"}}, Want: "run @02 | run {x=1}"},
		{Name: "a collector shows the zone", Files: log(collected + `{"time":"Jan  5 11:00:09"}`), Want: "run @09"},
		{Name: "a guess yields to a time on some lines", Files: log(`{"t":1767607205,"time":`+second+"}", `{"t":1767607206}`),
			Want: "run @02 {t=1767607205} | run {t=1767607206}"},
		{Name: "a guess beside a duration", Files: log(`{"t":1767607205,"time":3}`), Want: "run @05 {t=1767607205 time=3}"},
		{Name: "another logger's line, far down", Want: `run @02 {time="2026-01-05T10:00:02Z"} | run {time=3} | run {x=1}`, Files: log(
			strings.Repeat(`{"init":{},"ts":1767607200}`+"\n", 300)+`{"time":`+second+"}", `{"time":3}`, `{"x":1}`)},
		{Name: "no other key stands in",
			Files: log(strings.Repeat(`{"init":{},"t":1767607201}`+"\n", 300) + `{"x":1767607202}`),
			Want:  "run {x=1767607202} | run init {t=1767607201}"},
		{Name: "nor a collector's, beside a guess", Want: "run {x=1} | run init {t=1767607201}",
			Files: log(strings.Repeat(collected+`{"init":{},"t":1767607201}`+"\n", 300) + collected + `{"x":1}`)},
		{Name: "a guess is said", Files: log(`{"t":1767607201}`), Want: "run @01 {t=1767607201}", Note: `"t" is read as "time"`},
		{Name: "a guess keeps its place", Want: "run @02 {t=1767607202 ts=1767607203} | run init {t=1767607201}",
			Files: log(strings.Repeat(`{"init":{},"t":1767607201}`+"\n", 300) + `{"t":1767607202,"ts":1767607203}`)},
		{Name: "a date under another name is no guess", Files: log(`{"expiry":1767607201}`), Want: "run {expiry=1767607201}"},
		{Name: "a doubt names the key", Files: log(`{"time":"2010-01-05T10:00:00Z"}`, `{"time":`+second+"}"),
			Want: "run @2010-01-05T10:00:00 | run @02", Warning: `the times under "time" span 16 years`},
		{Name: "a time rule goes before the usual reading", Want: "run @2026-05-01T10:00:00",
			Files: files{"run.log": `{"time":"2026-01-05T10:00:00Z"}`, "rules.txt": `time "%Y-%d-%mT%T"`}},
		{Name: "but not for a number", Want: "run @01", Warning: "matches no line",
			Files: files{"run.log": `{"time":1767607201}`, "rules.txt": `time "%s"`}},
	})
}

func TestValuesUnderTheKeyTime(t *testing.T) {
	at := func(value string) files { return log(`{"time":` + value + "}") }
	loadtest.RunOutlines(t, cases{
		{Name: "MongoDB's", Files: at(`{"$date":"2026-01-05T10:00:01Z"}`), Want: "run @01"},
		{Name: "no nanoseconds", Files: at(`{"epochSecond":1767607201}`), Want: "run @01"},
		{Name: "the most", Files: at(`{"seconds":1767607201,"nanos":999999999}`), Want: "run @01.999999999"},
		{Name: "fewer than none", Files: at(`{"seconds":1,"nanos":-1}`), Want: "run {time.nanos=-1 time.seconds=1}"},
		{Name: "no seconds", Files: at(`{"nanos":1}`), Want: "run {time.nanos=1}"},
		{Name: "six characters are no attempt", Files: at(`"1 week"`), Want: `run {time="1 week"}`},
		{Name: "seven are", Files: at(`"2 weeks"`), Want: `run {time="2 weeks"}`,
			Warning: `run.log:1: "2 weeks" is no time that can be read, so "time" is a variable here`},
		{Name: "unless they have no digit", Files: at(`"two weeks"`), Want: `run {time="two weeks"}`},
		{Name: "a list is none", Files: at(`[1,2,3,4,5]`), Want: "run {time=[1, 2, 3, 4, 5]}"},
	})
}

package textlog_test

import (
	"testing"

	"github.com/stretchr/testify/assert"

	"github.com/causal-debug/causal/ingest/internal/loadtest"
	"github.com/causal-debug/causal/ingest/internal/textlog"
)

func TestTables(t *testing.T) {
	csv := func(text string) loadtest.Files { return loadtest.Files{"a.csv": text} }
	const want = "p @01 won {x=1.5}"
	loadtest.Run(t, []loadtest.Case{
		{Name: "the keys of a log", Files: csv("process,send,receive,x\np,m1,,1\np,,,\nq,,m1,TRUE\n"), Want: "p {x=1}\np\nq {x=true ←p:1}"},
		{Name: "quotes and line ends", Files: csv("process,msg\np,\"a,\"\"b\"\"\nc\"\np,TRUE\n"), Want: "p a,\"b\"\nc\np TRUE"},
		{Name: "tabs", Files: csv("time\tprocess\tmsg\tx\n2026-01-05 10:00:01\tp\twon\t1.5\n"), Want: want},
		{Name: "bars", Files: csv("time|process|msg|x\n2026-01-05 10:00:01|p|won|1.5\n"), Want: want},
		{Name: "spaces after commas", Files: csv("Timestamp, Node, Message, x\n2026-01-05 10:00:01, p, won, 1.5\n"), Want: want},
		{Name: "a German spreadsheet", Files: csv("sep=;\ntime;process;msg;x;;\n2026-01-05 10:00:01;p;won;1,5;;\n;;;;;\n"), Want: want},
		{Name: "a title", Files: csv("Run 3, as exported\n# by hand\n\ntime,process,msg,x\n2026-01-05 10:00:01,p,won,1.5\n"), Want: want},
		{Name: "a title for each column", Files: csv("When,Who,What,Value\ntime,process,msg,x\n2026-01-05 10:00:01,p,won,1.5\n"), Want: want},
		{Name: "no column is a key", Files: one("x,y\n1,2\nNaN,3\n"), Want: "a {x=1 y=2}\na {x=null y=3}"},
		{Name: "date and time apart", Files: csv("Date,Time,process,msg,x\n2026-01-05,10:00:01,p,won,1.5\n"), Want: want},
		{Name: "files joined", Files: csv("process,x\np,1\nprocess,x\np,2\n"), Want: "p {x=1}\np {x=2}"},
		{Name: "R", Files: csv("\"\",\"process\",\"x\"\n\"1\",\"p\",1\n\"2\",\"p\",NA\n"), Want: "p {x=1}\np"},
		{Name: "NA is a name elsewhere", Files: csv("process,x\nNA,1\n"), Want: "NA {x=1}"},
		{Name: "cells that were only joined", Files: csv("process\tmsg\np\tsay \"a\"\np\t\"b\" said\np\tc\n"),
			Want: "p say \"a\"\np \"b\" said\np c"},
		{Name: "a torn last row", Files: csv("process,x,y\np,1,2\np,3"), Want: "p {x=1 y=2}", Warning: "a.csv:3"},
		{Name: "a row too long", Files: csv("title\nprocess,msg\np,\"a\nb\"\np,c,d\n"),
			Error: "a.csv:5: this row has 3 fields, but the header has 2"},
		{Name: "a quote never closed", Files: csv("process\tmsg\np\t\"a\np\tb\n"), Error: "a.csv:2: broken CSV"},
		{Name: "a banner is no header", Files: one("Starting up, time\n2026-01-05 10:00:01 won\n"), Want: "a @01 won"},
	})
}

func TestWhatStartsATable(t *testing.T) {
	const header, row, short = "time,process\n", "1,2\n", "1\n"
	for text, want := range map[string]string{
		times("title\n", 10) + header:    "keys",
		times("title\n", 11) + header:    "none",
		record + header:                  "none",
		"{}\n" + header:                  "none",
		"title\ntime,x\n" + row:          "none",
		"sep=#\ntime#x\n1#2\n":           "keys",
		"time ,process\n":                "keys",
		"time,x\n" + row + short:         "keys",
		"time,x\n" + row + short + short: "none",
		"x,y\n":                          "none",
		"x,y\n" + row:                    "no keys",
		"x,y\n" + times(row, 19) + short: "none",
		"x,y\n" + times(row, 20) + short: "no keys",
	} {
		got := "none"
		if table := textlog.FindTable([]byte(text)); table != nil {
			got = "no keys"
			if table.NamesKeys {
				got = "keys"
			}
		}
		assert.Equal(t, want, got, text)
	}
}

func TestCells(t *testing.T) {
	csv := func(text string) loadtest.Files { return loadtest.Files{"a.csv": text} }
	loadtest.Run(t, []loadtest.Case{
		{Name: "truth values", Files: csv("process,a,b,c,d\np,TRUE,FALSE,True,False \n"), Want: "p {a=true b=false c=true d=false}"},
		{Name: "a decimal comma needs semicolons", Files: csv("process,x\np, \"1,5\"\n"), Want: `p {x="1,5"}`},
		{Name: "and a number", Files: csv("process;x\np;a,b\n"), Want: `p {x="a,b"}`},
		{Name: "an empty cell between tabs", Files: csv("process\tx\ty\np\t\t1\n"), Want: "p {y=1}"},
		{Name: "the time before the date", Files: csv("time,date,process\n10:00:01Z,2026-01-05,p\n"), Want: "p @01"},
		{Name: "a date that is none", Files: csv("date,time,process\n1767607201,,p\nx," + atOne + ",p\n" + atOne + ",x,p\n"),
			Want:    "p {date=1767607201}\np @01 {date=\"x\"}\np {date=\"2026-01-05T10:00:01Z\" time=\"x\"}",
			Remarks: "none"},
		{Name: "a whole last row needs no line end", Files: csv("process,x\np,1"), Want: "p {x=1}"},
		{Name: "a short row before it", Files: csv("process,x\np\np,1"), Error: "a.csv:2: this row has 1 fields, but the header has 2"},
		{Name: "stray quotes in too many cells", Files: csv("title\nprocess,msg\np,a \"b\",c\n"), Error: "a.csv:3: broken CSV"},
		{Name: "one stray quote", Files: csv("process,msg\np,a \"b\n"), Error: "a.csv:2: broken CSV"},
		{Name: "a row keeps its line", Files: csv("title\nprocess,receive\np,\n\np,m\n"), Error: "a.csv:5: "},
	})
}

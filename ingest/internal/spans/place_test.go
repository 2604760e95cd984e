package spans_test

import (
	"fmt"
	"strconv"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"

	"github.com/causal-debug/causal/hb"
	"github.com/causal-debug/causal/ingest/internal/loadtest"
	"github.com/causal-debug/causal/internal/model/trace"
)

// sketch reads spans that are written as in "1 a client 0-100; 2<1 b server 10-60 link=3 k=v @host.name=h".
// That is the id and the parent's, the service, the kind or a dash, and the milliseconds. Then come links, attributes,
// and after @ the resource's attributes. A start or an end that is left out is not in the export.
func sketch(text string) files {
	var export strings.Builder
	for item := range strings.SplitSeq(text, ";") {
		words := strings.Fields(item)
		s := span{service: words[1], kind: strings.Trim(words[2], "-"), attributes: object{}, host: object{}}
		id, parent, _ := strings.Cut(words[0], "<")
		start, end, _ := strings.Cut(words[3], "-")
		s.id, s.parent, s.start, s.end = number(id), number(parent), number(start), number(end)
		for _, word := range words[4:] {
			key, value, _ := strings.Cut(word, "=")
			switch {
			case key == "link":
				s.links = append(s.links, number(value))
			case key == "failed":
				s.failed = true
			case key[0] == '@':
				s.host[key[1:]] = value
			default:
				s.attributes[key] = value
			}
		}
		line := otlpJSON(s)
		if start == "" {
			line = strings.Replace(line, "startTimeUnixNano", "other", 1)
		}
		if end == "" {
			line = strings.Replace(line, "endTimeUnixNano", "other", 1)
		}
		export.WriteString(line)
	}
	return one(export.String())
}

func number(text string) int {
	n, _ := strconv.Atoi(text)
	return n
}

// eventIDs gives each process's events in order, as in "a: 1.start 1.end | b: 2.start 2.end".
func eventIDs(g *hb.Graph) string {
	x := trace.Of(g)
	var processes []string
	for p, process := range x.Processes {
		text := process.Name + ":"
		for k := 1; k <= process.Len; k++ {
			text += " " + strings.TrimLeft(x.ID(trace.At(p, k)), "0")
		}
		processes = append(processes, text)
	}
	return strings.Join(processes, " | ")
}

func remarks(g *hb.Graph) string { return loadtest.Remarks(trace.Of(g)) }

const none = loadtest.None

func TestTheOrderOfEventsAtOneTime(t *testing.T) {
	for spans, want := range map[string]string{
		"2 a - 0-5; 1 a - 5-9":                   "2.start 2.end 1.start 1.end",
		"2 a - 0-5; 1 a - 0-5":                   "1.start 2.start 1.end 2.end",
		"1 a - 0-9; 2 a - 0-5":                   "2.start 1.start 2.end 1.end",
		"2 a - 0-5; 1<2 a - 0-5":                 "2.start 1.start 1.end 2.end",
		"2 a - 5-5; 1 a - 5-5":                   "1.start 1.end 2.start 2.end",
		"1 a - 0-5; 2<1 a - 5-5":                 "1.start 2.start 2.end 1.end",
		"1 a - 0-5; 2<1 a - 5-9":                 "1.start 1.end 2.start 2.end",
		"1 a - 0-9; 2 a - 1-5; 3<1 a - 5-6":      "1.start 2.start 2.end 3.start 3.end 1.end",
		"1 a - 0-5; 2<1 a - 1-1; 3<1 a - 5-6":    "1.start 2.start 2.end 1.end 3.start 3.end",
		"1 a - 0-5; 2<1 b - 5-5; 3<1 a - 5-6":    "1.start 1.end 3.start 3.end | b: 2.start 2.end",
		"1<2 a - 0-5; 2<1 a - 0-5":               "1.start 2.start 2.end 1.end",
		"1 a server 0-5; 1 a internal 0-5":       "1.start 1#2.start 1.end 1#2.end",
		"1 a producer 0-5; 1 b consumer 0-5":     "1.start 1.end | b: 1.consumer.start 1.consumer.end",
		"1 a - 0-1; 1 a - 5-6; 1 a internal 8-9": "1.start 1.end 1#2.start 1#2.end 1#3.start 1#3.end",
	} {
		assert.Equal(t, "a: "+want, eventIDs(sketch(spans).Graph(t)), spans)
	}
}

// placing is some spans, and the messages and the remarks that they give.
type placing struct{ name, spans, messages, remarks string }

func checkPlacing(t *testing.T, cases []placing) {
	for _, c := range cases {
		g := sketch(c.spans).Graph(t)
		assert.Equal(t, c.messages, strings.Join(messages(g), " "), c.name)
		assert.Equal(t, c.remarks, remarks(g), c.name)
	}
}

const both = request + " " + answer

func noStart(line, id int) string {
	return fmt.Sprintf("warning: run.log:%d: span %s has no start time, so it has no place in its process and is left out; "+
		"export it with one", line, spanID(id))
}

func TestSpansThatLackSomething(t *testing.T) {
	checkPlacing(t, []placing{
		{"a parent", "1<8 a - 0-5; 2<9 a - 0-5; 3 a - 0-5", "", "note: the parent of 2 spans is in no file, and so orders nothing"},
		{"one parent", "1<8 a - 0-5", "", "note: the parent of 1 span is in no file, and so orders nothing"},
		{"a start within the parent", "1 a - 5-9; 2<1 a - 4-6; 3<1 a - 5-6; 4<1 b - 0-1", "1.start>4.start",
			"note: in 1 case a span starts before its parent in the same instance; the times are taken as they are"},
		{"the server's end", "1 a client 0-9; 2<1 b server 1-", request,
			"warning: run.log:2: span 0000000000000002 has no end, so it stays open; export it when it has finished"},
		{"the client's end", "1 a client 0-; 2<1 b server 1-2", request,
			"warning: run.log:1: span 0000000000000001 has no end, so it stays open; export it when it has finished"},
		{"an end after the start", "1 a client 0-9; 2<1 b server 2-1", request,
			"warning: run.log:2: span 0000000000000002 ends before it starts, so its end is left out and it stays open; check " +
				"the clock that timed it"},
		{"the start of the span between", "1 a client 0-9; 3<1 a - -; 2<3 b server 1-2", request, noStart(2, 3)},
		{"the start of another server", "1 a client 0-9; 2<1 b server 1-2; 3<1 c server -", request, noStart(3, 3)},
		{"the start of a local child", "1 a client 0-9; 2<1 b server 1-2; 3<1 a server -", both, noStart(3, 3)},
		{"the start of a linked span", "3 a - -; 2 b - 1-2 link=3", "", noStart(1, 3)},
		{"nothing, though as long as its caller", "1 a client 0-9; 2<1 b server 0-9", both, none},
		{"nothing, beside a consumer", "1 a client 0-9; 2<1 b server 1-2; 3<1 c consumer 1-2", request + " 1.start>3.start " + answer, none},
		{"any parent but itself", "1<1 a - 0-5", "", "note: the parent of 1 span is in no file, and so orders nothing"},
		{"nothing, and calls itself", "1 a client 0-9; 2<1 a server 1-2", "", none},
	})
}

func TestAChildIsHandedUpPast64SpansWithNoStart(t *testing.T) {
	for between, want := range map[int][]string{64: {"1.start>100.start"}, 65: {}} {
		text := "1 a - 0-9"
		for id := 2; id <= between+1; id++ {
			text += fmt.Sprintf("; %d<%d a - -", id, id-1)
		}
		assert.Equal(t, want, messages(sketch(text+fmt.Sprintf("; 256<%d b - 1-2", between+1)).Graph(t)))
	}
}

func TestLinks(t *testing.T) {
	const receive, process = " messaging.operation.type=receive", " messaging.operation.type=process"
	const sent, polls = "1 a producer 50-55; ", "2<1 b consumer 0-100" + receive
	checkPlacing(t, []placing{
		{"twice to one span", sent + "2 b - 60-70 link=1 link=1", request, none},
		{"within a process", sent + "2 a - 60-70 link=1", "", none},
		{"after one that leads nowhere", sent + "2 b - 60-70 link=9 link=1", request, none},
		{"from a span that starts at once", sent + "2 b - 50-70 link=1", request, none},
		{"from one that started before", sent + "2 b - 49-70 link=1", "1.start>2.end",
			"note: run.log:2: by the clocks, “op2” began before a span that it refers to, which is only taken to come before " +
				"its end"},
		{"from a server that did", sent + "2 b server 49-70 link=1", request, none},
		{"from a handler that did", sent + "2 b - 49-70 link=1" + process, request, none},
		{"from a consumer that sends", sent + "2 b consumer 49-70 link=1 messaging.operation.type=send", request, none},
		{"from a receive span that did", sent + "2 b - 49-70 link=1" + receive, "1.start>2.end", none},
		{"the first of two handlers", sent + polls + "; 3<2 b consumer 70-80; 4<2 b consumer 60-65", "1.start>4.start", none},
		{"a handler with the same link", sent + polls + "; 3<2 b consumer 60-65 link=1", "1.start>3.start 1.start>3.start", none},
		{"a handler elsewhere", sent + polls + "; 3<2 c consumer 60-65", "1.start>2.end 2.start>3.start", none},
		{"a handler under another receive", sent + polls + "; 3<2 b - 5-90" + receive + "; 4<3 b consumer 60-65", "1.start>2.end", none},
		{"a batch of one", sent + polls + " messaging.batch.message_count=1; 3<2 b consumer 60-65", "1.start>3.start", none},
		{"a batch of two", sent + polls + " messaging.batch.message_count=2; 3<2 b consumer 60-65", "1.start>2.end", none},
		{"a remote parent as well", sent + "4 c - 0-1; 2<4 b consumer 0-100 link=1" + receive + "; 3<2 b consumer 60-65",
			"1.start>2.end 4.start>2.end", none},
		{"a name alone makes no receive", sent + "2<1 b consumer 0-100 messaging.system=kafka", request, none},
		{"a receive by another name", sent + "2<1 b consumer 0-100 messaging.operation.name=ReceiveMessage", "1.start>2.end", none},
	})
}

func TestHowFarClocksMayDisagreeWithAMessage(t *testing.T) {
	// The client ends at 100. Span 3 starts then, and so shows how the clocks stand with no drift between.
	const client, witness, host = "1 a client 0-100; ", "; 3 a producer 100-100; ", " @host.name=h"
	const second, sameHost = " 3.start>4.start", "1 a client 0-100" + host + "; "
	const late = "note: run.log:2: no reply is assumed from “op2” in b: it ended after its parent in a, " +
		"by clocks that their other calls or their one host show to agree closely enough"
	const anHourLater = "; 3 b producer 3600002-3600003" + host + "; "
	checkPlacing(t, []placing{
		{"a reply 1 ms early", client + "2<1 b server 50-101" + witness + "4<3 b server 101-102", request + second + " " + answer, none},
		{"2 ms, by clocks that agree", client + "2<1 b server 50-102" + witness + "4<3 b server 100-101", request + second, late},
		{"by clocks that do not", client + "2<1 b server 50-102" + witness + "4<3 b server 99-101", request + second,
			"warning: run.log:1: dropped the reply from end op2 in b to end op1 in a, the least certain message of a cycle; a " +
				"clock stepped, or a span was timed loosely, so check those two"},
		{"by a link that fits them", client + "2<1 b server 50-102" + witness + "4 b consumer 100-101 link=3", request + second, late},
		{"by one that does not", client + "2<1 b server 50-102" + witness + "4 b consumer 99-101 link=3", request + " " + answer,
			"warning: run.log:4: dropped the link from start op3 in a to start op4 in b, the least certain message of a cycle; " +
				"a clock stepped, or a span was timed loosely, so check those two"},
		{"1 ms on one host", sameHost + "2<1 b server 50-101" + host, both, none},
		{"2 ms on one host", sameHost + "2<1 b server 50-102" + host, request, late},
		{"where a request is 1 ms early", sameHost + "2<1 b server 50-102" + host + anHourLater + "4<3 a server 3600001-3600009" + host,
			request + second, late},
		{"where one is 2 ms early", sameHost + "2<1 b server 50-102" + host + anHourLater + "4<3 a server 3600000-3600009" + host,
			both + second, none},
		{"one host by its id", "1 a client 0-100 @host.id=1; 2<1 b server 50-102 @host.id=1", request, late},
		{"two of one name", "1 a client 0-100 @host.id=1" + host + "; 2<1 b server 50-102 @host.id=2" + host, both, none},
		{"one with no id", "1 a client 0-100 @host.id=1" + host + "; 2<1 b server 50-102" + host, request, late},
		{"a consumer 1 ms early", "1 a producer 50-55" + host + "; 2<1 b consumer 49-70" + host, request, none},
		{"2 ms", "1 a producer 50-55" + host + "; 2<1 b consumer 48-70" + host, "1.start>2.end",
			"note: run.log:2: by the clocks, “op2” began before a span that it refers to, which is only taken to come before " +
				"its end"},
		{"and with no end", "1 a producer 50-55" + host + "; 2<1 b consumer 48-" + host, "",
			"warning: run.log:2: span 0000000000000002 has no end, so it stays open; export it when it has finished\n" +
				"note: run.log:2: by the clocks, “op2” began before a span that it refers to, which is only taken to come before its " +
				"end"},
	})
}

func TestWhichMessageOfACycleIsDropped(t *testing.T) {
	checkPlacing(t, []placing{
		{"a link before calls", "1 a - 5-6; 2 b consumer 0-9 link=1; 3<2 c - 0-9; 4<3 a - 0-1", "2.start>3.start 3.start>4.start",
			"warning: run.log:2: dropped the link from start op1 in a to start op2 in b, the least certain message of a cycle; " +
				"a clock stepped, or a span was timed loosely, so check those two"},
		{"wherever it is", "1 a - 5-6; 2<1 b - 0-9; 3 c consumer 0-9 link=2; 4<3 a - 0-1", request + " 3.start>4.start",
			"warning: run.log:3: dropped the link from start op2 in b to start op3 in c, the least certain message of a cycle; " +
				"a clock stepped, or a span was timed loosely, so check those two"},
		{"of a cycle that the first process only waits for", "1 b - 5-6; 2<1 c - 0-9; 3<2 b - 0-1; 4<1 a - 0-1",
			"1.start>4.start 2.start>3.start", "warning: run.log:2: dropped the call from start op1 in b to start op2 in c, the least " +
				"certain message of a cycle; a clock stepped, or a span was timed loosely, so check those two"},
		{"of calls, the last that is met", "1 a - 5-6; 2<1 b - 0-9; 3<2 a - 0-1", "2.start>3.start",
			"warning: run.log:2: dropped the call from start op1 in a to start op2 in b, the least certain message of a cycle; " +
				"a clock stepped, or a span was timed loosely, so check those two"},
	})
}

func TestWhichStatusesAreAnswers(t *testing.T) {
	const http, rpc = "http.status_code=", "grpc.code="
	for _, c := range []struct {
		client, server string
		hasReply       bool
	}{
		{http + "199", "", false}, {http + "200", "", true}, {http + "519", "", true}, {http + "520", "", false},
		{http + "399 failed", "", false}, {http + "400 failed", "", true},
		{http + "200 http.response.status_code=200", "", true}, {http + "200 http.response.status_code=201", "", false},
		{rpc + "0", "", true}, {rpc + "16", "", true}, {rpc + "17", "", false}, {rpc + "-1", "", false},
		{rpc + "17", rpc + "17", true}, {rpc + "2", "failed", true}, {rpc + "14", "failed", false},
		{rpc + "StatusCode.NOT_FOUND", "", true}, {rpc + "5", rpc + "6", false},
		{rpc + "5 grpc.status=6", "", false}, {rpc + "5 grpc.status=5", "", true},
		{"", rpc + "1", false}, {"", rpc + "canceled", false}, {"", rpc + "4", false}, {"", rpc + "14", true},
		{"canceled=true", "", false}, {"canceled=false", "", true}, {"response_flags=", "", true}, {"error.type=", "", true},
		{"error=0", "", true}, {"error=FALSE", "", true}, {"otel.status_code=OK", "", true},
	} {
		g := sketch("1 a client 0-9 " + c.client + "; 2<1 b server 1-2 " + c.server).Strict(t)
		assert.Equal(t, callMessages(c.hasReply), messages(g), "%+v", c)
	}
}

func TestAllThatSpansBecome(t *testing.T) {
	x := trace.Of(sketch("1 a client 0-9 failed http.status_code=500; 2<1 b server 1-2 k=v; 3 b - 3- failed link=1").Graph(t))
	outline := strings.ReplaceAll(loadtest.Outline(x), strings.Repeat("0", 15), "")
	assert.Equal(t, []string{
		`a @00 start op1 {attr.http.status_code="500" open.op1=1 open=1} #1.start`,
		"a @00.009 end op1 {errors=1 open.op1=0 open=0 ←b:2} #1.end",
		`b @00.001 start op2 {attr.k="v" open.op2=1 open=1 ←a:1} #2.start`,
		"b @00.002 end op2 {open.op2=0 open=0} #2.end",
		"b @00.003 start op3 {errors=1 open.op3=1 open=1 ←a:1} #3.start",
		"a init {errors=0 open.op1=0 open=0}",
		"b init {errors=0 open.op2=0 open.op3=0 open=0}",
		"call:2 a:1→b",
		"link:3:1 a:1→b",
		"reply:2 b:2→a",
	}, strings.Split(outline, " | "))
	assert.Equal(t, "run.log:3", x.Pos(trace.At(1, 3)).String())
	assert.Equal(t, &trace.SpanRef{Trace: span{}.traceID(), ID: spanID(2), Name: "op2"}, x.SpanOf(trace.At(1, 2)))
}

func TestWhatIsAssumed(t *testing.T) {
	const (
		usual = " in 1 trace; each gives a start and an end event, ordered by its own instance's clock.\n" +
			"Calls between instances, their replies and links are messages. Clocks never order two instances."
		noReply = "\nNo reply is assumed for %s: asynchronous, outliving the caller, or given up."
		late    = "1 a client 0-100 @host.id=1; 2<1 b server 50-102 @host.id=1"
	)
	for _, c := range []struct {
		files
		want string
	}{
		{sketch("1 a - 0-1"), "1 span" + usual},
		{sketch("1 a - 0-1; 2<1 b - 0-1"), "2 spans" + usual + fmt.Sprintf(noReply, "1 call")},
		{sketch(late + "; 3<1 c - 0-1"), "3 spans" + usual + fmt.Sprintf(noReply, "2 calls")},
		{one(logsJSON(record{time: 1})), "1 log record; each is an event, ordered by its own instance's clock, and none is a message."},
	} {
		assert.Equal(t, c.want, strings.Join(trace.Of(c.Graph(t)).Assumptions, "\n"))
	}
}

func TestHowInstancesAreNamed(t *testing.T) {
	for resources, want := range map[string]string{
		"k8s.pod.name=p; k8s.pod.name=q":                                                                    "a@p a@q",
		"host.id=p host.ip=1; host.id=p host.ip=2":                                                          "a@p/1 a@p/2",
		"k8s.pod.name=p k8s.namespace.name=m; k8s.pod.name=p k8s.namespace.name=n":                          "a@p/m a@p/n",
		"aws.ecs.task.arn=p; aws.ecs.task.arn=q":                                                            "a@p a@q",
		"service.instance.id=i host.id=1; service.instance.id=i host.id=2; service.instance.id=i host.id=3": "a@i a@i#2 a@i#3",

		"host.name=h process.pid=1 host.ip=1; host.name=h process.pid=1 k8s.pod.ip=2": "a",
		"host.id=h process.pid=1 host.ip=1; host.id=h process.pid=1 k8s.pod.ip=2":     "a",
		"host.id=h host.ip=1; host.id=h k8s.pod.ip=2":                                 "a@h a@h/1",
	} {
		var spans []string
		for i, resource := range strings.Split(resources, "; ") {
			spans = append(spans, fmt.Sprint(i+1, " a - 0-1 @", strings.ReplaceAll(resource, " ", " @")))
		}
		assert.Equal(t, want, strings.Join(sketch(strings.Join(spans, ";")).Graph(t).Processes(), " "), resources)
	}
}

func TestWhatIsSaidOfInstances(t *testing.T) {
	const id = " @service.instance.id="
	checkPlacing(t, []placing{
		{"one says more", "1 a - 0-1" + id + "i; 2 a - 0-1 @process.pid=1" + id + "i", "",
			"note: the records of a differ in how much they say about an instance; those that agree are one process"},
		{"only of its namespace", "1 a - 0-1" + id + "i; 2 a - 0-1 @service.namespace=n" + id + "i", "", none},
		{"one says nothing", "1 a - 0-1" + id + "i; 2 a - 0-1; 3 a - 0-1", "",
			"warning: run.log:2: records such as this one do not say which instance of a they are of, and are taken to be of " +
				"the only one that others name; give every record of the service a service.instance.id"},
		{"beside rivals", "1 a - 0-1" + id + "i; 2 a - 0-1" + id + "j; 3 a - 0-1", "",
			"warning: run.log:3: records such as this one could be of several instances of a, so they are taken as a process of " +
				"their own; give every record of the service a service.instance.id that no other instance has"},
		{"and has no time", "1 a - 0-1" + id + "i; 2 a - -", "", noStart(2, 2)},
	})
}

func TestAHandlerIsLookedFor64SpansDown(t *testing.T) {
	for depth, want := range map[int]string{64: "1.start>100.start", 65: "1.start>2.end"} {
		text := "1 a producer 50-55; 2<1 b consumer 0-100 messaging.operation=receive"
		for id := 3; id <= depth+1; id++ {
			text += fmt.Sprintf("; %d<%d b - 1-99", id, id-1)
		}
		assert.Equal(t, []string{want}, messages(sketch(text+fmt.Sprintf("; 256<%d b consumer 60-70", depth+1)).Strict(t)))
	}
}

func TestASpanNamedAsAReceiveIsNoneWithoutASystem(t *testing.T) {
	spans := []span{{id: 1, service: "a", kind: "producer"}, {id: 2, parent: 1, service: "b", kind: "consumer", name: "poll", end: 9}}
	assert.Equal(t, []string{request}, messages(one(otlpJSON(spans...)).Strict(t)))
}

func TestARepeatOfASpanAddsItsLinks(t *testing.T) {
	assert.Equal(t, []string{request}, messages(sketch("1 a - 0-1; 2 b - 5-6; 2 b - 5-6 link=1").Strict(t)))
}

func TestInstancesAreNumberedWhateverTheOrderOfTheirSpans(t *testing.T) {
	const instance = " @service.instance.id=i @host.id="
	assert.Equal(t, "a@i: 1.start 1.end | a@i#2: 2.start 2.end", eventIDs(sketch("2 a - 0-1"+instance+"2; 1 a - 5-6"+instance+"1").Strict(t)))
}

func TestOnlySpansAreCounted(t *testing.T) {
	f := sketch("1 a - 0-1; 2 a - 2-3")
	f["logs.json"] = logsJSON(record{time: 1, body: "x"})
	process := trace.Of(f.Strict(t)).Processes[0]
	names := each(process.Variables, func(v *trace.Variable) string { return v.Name })
	assert.Equal(t, []string{"errors", "open", "open.op1", "open.op2"}, names)
}

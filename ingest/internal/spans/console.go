package spans

import (
	"bytes"
	"cmp"
	"regexp"
	"slices"
	"strings"

	"github.com/causal-debug/causal/ingest/internal/wrapper"
	"github.com/causal-debug/causal/internal/base/budget"
	"github.com/causal-debug/causal/internal/base/diag"
	"github.com/causal-debug/causal/internal/base/textfile"
	"github.com/causal-debug/causal/internal/base/textfmt"
	"github.com/causal-debug/causal/internal/model/assemble"
)

// Output is what programs printed: spans, among whatever else they had to say.
type Output struct {
	Text []byte
	// Container returns the container that printed a line, counted from 1, or "".
	Container func(line int) string
	// Log is the same for the files of one rotated log, and Name is the process that its name gives.
	Log, Name string
}

// consoleReader reads one file of output.
type consoleReader struct {
	*reader
	Output
	streams   map[string]*printer // by container
	exporters []string

	skipped   int       // lines of other output
	event     *diag.Pos // the first of them that is an event of a native log
	summaries int       // lines of Java's LoggingSpanExporter
	summary   diag.Pos  // the first
	nameless  bool
}

// mark is some texts, of which an exporter prints one, and a rare part that they share.
// That is looked for first, which takes a fraction of the time.
type mark struct {
	part  string
	texts []string
}

var (
	// sdkMarks are of spans as only an SDK prints them, for its own program.
	sdkMarks = []mark{
		{"Span", []string{`"SpanContext"`, `"SpanKind.`, "Activity.SpanId:", `"parentSpanContext"`}},
		{"Id: ", []string{"traceId: '", "Activity.Id: "}},
		{"[tracer: ", []string{"] "}},
	}
	allMarks = append([]mark{{"Spans", []string{"scopeSpans", "LibrarySpans"}}, {"Logs", []string{"scopeLogs"}}}, sdkMarks...)
)

func hasMark(text []byte, marks []mark) bool {
	has := func(part string) bool { return bytes.Contains(text, []byte(part)) }
	return slices.ContainsFunc(marks, func(m mark) bool { return has(m.part) && slices.ContainsFunc(m.texts, has) })
}

// Printed is what RecogniseConsole finds.
type Printed int

const (
	// NoSpans is any other text.
	NoSpans Printed = iota
	// Summaries are the lines of Java's LoggingSpanExporter, which are too little to order.
	Summaries
	// Spans are those of any other exporter.
	Spans
)

// RecogniseConsole looks through all the output, since a program may say much before its first span.
// If the text starts as an export, only spans near the start that are no part of one count.
func RecogniseConsole(poll *budget.Poll, output Output, isExport bool) Printed {
	const head = 1 << 20 // bytes; searching all of a large export would slow every load of one
	if isExport && !hasMark(output.Text[:min(len(output.Text), head)], sdkMarks) || !hasMark(output.Text, allMarks) {
		return NoSpans
	}
	c := newConsoleReader(poll, output, assemble.NewSource(""))
	counts := func(exporter string) bool { return !isExport || exporter != otlpExporter }
	hasSpans := func() bool { return slices.ContainsFunc(c.exporters, counts) }
	c.scan(hasSpans)
	switch {
	case hasSpans():
		return Spans
	case c.summaries > 0 && !isExport:
		return Summaries
	}
	return NoSpans
}

// ReadConsole returns the spans that OpenTelemetry's SDKs for Go, Python, Java, JavaScript and .NET printed.
func ReadConsole(poll *budget.Poll, format string, output Output, source *assemble.Source) ([]*Span, error) {
	c := newConsoleReader(poll, output, source)
	c.scan(func() bool { return false })
	if c.err != nil {
		return nil, c.err
	}
	const lacking = "Java's LoggingSpanExporter, which prints no span's times, parent or service, so nothing can order them; " +
		"export with OTEL_TRACES_EXPORTER=logging-otlp"
	switch {
	case c.summaries > 0 && len(c.spans) == 0:
		return nil, diag.At(c.summary, "these spans are from %s, or read the lines as a log with --format text", lacking)
	case len(c.spans) == 0:
		return nil, &EmptyError{"output with no span that can be read", checkExporter}
	case c.summaries > 0:
		source.Remarks.Warnings.Add(c.summary, "left out %s from %s", textfmt.Count(c.summaries, "span"), lacking)
	}
	slices.Sort(c.exporters)
	source.Format = "OpenTelemetry's console output (" + strings.Join(c.exporters, ", ") + ")"
	if slices.Contains(c.exporters, javaScriptExporter) {
		source.Assume("JavaScript's SDK starts spans on whole milliseconds, so events closer than that may be out of order.")
	}
	c.remarkOnOtherOutput()
	return c.result(format), nil
}

func newConsoleReader(poll *budget.Poll, output Output, source *assemble.Source) *consoleReader {
	return &consoleReader{reader: newReader(poll, source), Output: output, streams: map[string]*printer{}}
}

// scan hands each line to the printer of its container, until isDone.
func (c *consoleReader) scan(isDone func() bool) {
	var printers []*printer
	rest := wrapper.WithoutColours(c.Text)
	for number := 1; len(rest) > 0 && !c.stopped() && !isDone(); number++ {
		var line []byte
		line, rest = textfile.Cut(rest)
		container := c.Container(number)
		p := c.streams[container]
		if p == nil {
			p = &printer{consoleReader: c, container: container}
			c.streams[container] = p
			printers = append(printers, p)
		}
		p.take(bytes.TrimRight(line, " \t"), number)
	}
	for _, p := range printers {
		p.abandonBlock()
		p.finishDotnet()
	}
}

var (
	javaSummary = regexp.MustCompile(`' : [0-9a-f]{32} [0-9a-f]{16} (?:INTERNAL|SERVER|CLIENT|PRODUCER|CONSUMER) \[tracer: `)
	nativeEvent = regexp.MustCompile(`^\{.*"(?:send|receive|init|snapshot|clock|msg_id)"\s*:`)
)

// skip counts a line that is no part of a span.
func (c *consoleReader) skip(line []byte, number int) {
	switch {
	case len(bytes.Trim(line, " \t[],")) == 0:
	case bytes.Contains(line, []byte("io.opentelemetry.exporter.logging.")) && bytes.HasSuffix(line, []byte(" export")):
		// java.util.logging's heading for the next line
	case bytes.Contains(line, []byte(" [tracer: ")) && javaSummary.Match(line):
		c.summaries++
		c.summary = cmp.Or(c.summary, c.at(number))
	default:
		c.skipped++
		if c.event == nil && nativeEvent.Match(line) {
			c.event = new(c.at(number))
		}
	}
}

func (c *consoleReader) at(line int) diag.Pos { return diag.Pos{File: c.source.File, Line: line} }

func (c *consoleReader) remarkOnOtherOutput() {
	remarks, file := &c.source.Remarks, diag.Pos{File: c.source.File}
	if c.event != nil {
		remarks.Warnings.Add(*c.event, "this line looks like an event, but the file is read for its spans, and its other lines are "+
			"skipped; log events to a file of their own")
	} else if c.skipped > 0 {
		remarks.Notes.Add(file, "skipped %s of other output among the spans", textfmt.Count(c.skipped, "line"))
	}
	if c.nameless {
		remarks.Notes.Add(file, "spans here name no service, so their process is named after its container or file; "+
			"OTEL_SERVICE_NAME names it, where the exporter prints the resource")
	}
}

func (c *consoleReader) sawExporter(name string) {
	if !slices.Contains(c.exporters, name) {
		c.exporters = append(c.exporters, name)
	}
}

package spans

import (
	"bytes"
	"regexp"
	"slices"
	"strings"

	"github.com/causal-debug/causal/internal/base/textfmt"
	"github.com/causal-debug/causal/internal/model/trace"
	"github.com/causal-debug/causal/internal/model/value"
)

// dotnetState follows the text of .NET's ConsoleActivityExporter. That writes a span a
// line at a time, so the program's other lines may stand anywhere in it.
type dotnetState struct {
	span     *Span // the one being printed, or nil
	indent   int   // of its first line
	section  string
	resource []value.Field
	duration trace.OptionalInt
	isClosed bool // a blank line has followed

	lastResource []value.Field
	done         []*Span
}

const (
	resourceSection = "Resource associated with Activity"
	scopeSection    = "Instrumentation scope (ActivitySource)"
)

var (
	// traceParent is how versions before 1.2 give ids: as a W3C traceparent.
	traceParent = regexp.MustCompile(`^[0-9a-f]{2}-([0-9a-f]{32})-([0-9a-f]{16})-`)
	dotnetLink  = regexp.MustCompile(`^([0-9a-f]{32}) ([0-9a-f]{16})$`)
	timeSpan    = regexp.MustCompile(`^(?:(\d{1,5})\.)?(\d\d):(\d\d):(\d\d(?:\.\d+)?)$`)
	dottedKey   = regexp.MustCompile(`^[a-z_]+(?:\.[a-z0-9_]+)+$`)
	// otherSignal starts a log record or a metric, whose indented lines are no span's.
	otherSignal = regexp.MustCompile(`^(?:LogRecord\.|Metric Name|Export |Resource associated with (?:LogRecord|Metric))`)
)

// dotnetStart returns where on a line a span starts, or -1.
func dotnetStart(line []byte) int {
	return max(bytes.Index(line, []byte("Activity.TraceId: ")), bytes.Index(line, []byte("Activity.Id: ")))
}

// takeDotnet reports whether a line is part of a span.
func (p *printer) takeDotnet(line []byte, number int) bool {
	d := &p.dotnet
	indent := indentOf(line)
	if d.span == nil && !bytes.HasPrefix(line[indent:], []byte("Activity.")) {
		return false
	}
	body := string(line[indent:])
	key, text, _ := strings.Cut(body, ":")
	key, text = strings.TrimSpace(key), strings.TrimSpace(text)
	switch {
	case key == "Activity.TraceId" || key == "Activity.Id":
		p.startDotnet(text, indent, number)
		return true
	case d.span == nil:
		return false
	case body == "":
		d.isClosed = true
		if d.section == resourceSection {
			p.endDotnet()
		}
		return true
	case p.dotnetField(key, text, number):
		d.isClosed = false
		return true
	case otherSignal.MatchString(body):
		d.section = ""
		return false
	}
	return d.item(body, indent-d.indent)
}

// startDotnet ends the span before, and begins one with its trace id or its traceparent.
func (p *printer) startDotnet(id string, indent, number int) {
	p.endDotnet()
	d := &p.dotnet
	d.span = &Span{ref: ref{trace: strings.ToLower(id)}, source: p.source, line: number}
	d.indent = indent
	d.section = ""
	d.resource = nil
	d.duration = trace.OptionalInt{}
	d.isClosed = false
	if match := traceParent.FindStringSubmatch(id); match != nil {
		d.span.ref = ref{match[1], match[2]}
	}
}

// dotnetField takes a line with one of the exporter's own keys.
func (p *printer) dotnetField(key, text string, number int) bool {
	d := &p.dotnet
	s := d.span
	switch key {
	case "Activity.SpanId":
		s.span = strings.ToLower(text)
	case "Activity.ParentSpanId":
		s.parentID = strings.ToLower(text)
	case "Activity.ParentId":
		if match := traceParent.FindStringSubmatch(text); match != nil {
			s.parentID = match[2]
		}
	case "Activity.DisplayName":
		s.name = text
	case "Activity.Kind":
		s.kind = kindNamed(text)
	case "Activity.StartTime":
		s.start = p.checked(dotnetTime(text), text, number)
	case "Activity.Duration":
		d.duration = p.checked(dotnetDuration(text), text, number)
	case "StatusCode", "Activity.StatusCode":
		s.failed = s.failed || strings.EqualFold(text, "error")
		return slices.Contains([]string{"error", "ok", "unset"}, strings.ToLower(text)) // or else it is a tag of that name
	case "Activity.Tags", "Activity.TagObjects", "Activity.Events", "Activity.Links", scopeSection, resourceSection:
		d.section = key
	default:
		return strings.HasPrefix(key, "Activity.")
	}
	return true
}

// checked warns of a time that could not be read.
func (p *printer) checked(t trace.OptionalInt, text string, number int) trace.OptionalInt {
	if !t.OK {
		p.source.Remarks.Warnings.Add(p.at(number), "“%s” is no time as .NET's console exporter prints one; correct it",
			textfmt.Clip(text, 40))
	}
	return t
}

// item takes a line under a heading. Those of a span's own are four spaces in, unless
// something on the way has taken the indentation off.
func (d *dotnetState) item(body string, indent int) bool {
	const own = 4
	s := d.span
	key, text, isPair := strings.Cut(body+" ", ": ")
	isPair = isPair && (indent == own || indent == 0 && dottedKey.MatchString(key))
	pair := value.Field{Name: key, Value: value.String(strings.TrimSuffix(text, " "))}
	switch d.section {
	case "Activity.Tags", "Activity.TagObjects":
		if isPair {
			s.attributes = append(s.attributes, pair)
		}
		return isPair
	case resourceSection:
		if isPair {
			d.resource = append(d.resource, pair)
		}
		return isPair
	case "Activity.Events":
		s.threw = s.threw || strings.HasPrefix(body, "exception [")
	case "Activity.Links":
		if match := dotnetLink.FindStringSubmatch(body); match != nil {
			s.links = append(s.links, ref{match[1], match[2]})
			return true
		}
	}
	return d.section != "" && indent > 0
}

// endDotnet keeps the span that was being printed, if all of it was.
func (p *printer) endDotnet() {
	d := &p.dotnet
	s := d.span
	if s == nil {
		return
	}
	d.span = nil
	// A program has one resource, so less of it than before means that the span was cut short.
	lacksResource := len(d.resource) < len(d.lastResource) && !d.isClosed
	if s.span == "" || !s.start.OK || !d.duration.OK || lacksResource {
		p.warnOfDamage(s.line)
		return
	}
	if d.resource != nil {
		d.lastResource = d.resource
	}
	s.instance = p.instanceOf(describe(d.lastResource))
	s.end = trace.OptionalInt{N: s.start.N + d.duration.N, OK: true}
	s.failed = s.failed || strings.EqualFold(s.text("otel.status_code"), "error")
	d.done = append(d.done, s)
	p.spans = append(p.spans, s)
	p.sawExporter(".NET")
}

package spans

import (
	"bytes"
	"regexp"

	"github.com/go-faster/jx"

	"github.com/causal-debug/causal/ingest/internal/literal"
	"github.com/causal-debug/causal/internal/base/diag"
)

// block is an object that is printed over several lines, while it is not yet closed.
type block struct {
	text   []byte
	line   int // where it starts; 0 if none is open
	indent int // of that line
	lines  int
	depth  int
	isFlat bool // something on the way, such as syslog, has taken off the indentation
}

var (
	// firstKey is how the exporters' objects start.
	firstKey = regexp.MustCompile(`^"?(?:[Nn]ame|resource(?:Spans)?|traceId|SpanContext)"?: `)
	// spanLike matches the head of a span, whole or damaged.
	spanLike = regexp.MustCompile(`"SpanContext":\s*\{\s*"TraceID"|"context":\s*\{\s*"trace_id":\s*"0x|` +
		`traceId: '\w+',\s*parent(?:Id|SpanId|SpanContext): |"scopeSpans\\?"\s*:`)
)

func indentOf(line []byte) int { return len(line) - len(bytes.TrimLeft(line, " \t")) }

// closeBraces follows text at a depth of braces, and returns the depth at which it ends.
// If that falls to 0, it stops there and also returns the length up to that point.
// No string of JSON, or of Node.js's inspect, goes on past the end of a line.
func closeBraces(text []byte, depth int) (_, length int) {
	for i := 0; i < len(text); i++ {
		switch text[i] {
		case '"', '\'', '`':
			i += literal.QuotedLength(text[i:]) - 1
		case '{':
			depth++
		case '}':
			depth--
			if depth == 0 {
				return 0, i + 1
			}
		}
	}
	return depth, len(text)
}

// continueBlock adds a line to the open block, if it belongs there, and returns what is left of it.
func (p *printer) continueBlock(line []byte) (rest []byte, taken bool) {
	b := &p.block
	if b.line == 0 || len(line) == 0 {
		return line, b.line != 0
	}
	indent := indentOf(line)
	isInside := indent > b.indent
	body := line[indent:]
	if b.lines == 1 && !isInside {
		b.isFlat = firstKey.Match(body)
	}
	if !isInside && !b.isFlat && body[0] != '}' {
		// Another thread, or standard error, has got a line in between. A new object ends this one.
		if bytes.HasSuffix(body, []byte{'{'}) {
			p.abandonBlock()
		}
		return line, false
	}
	var length int
	b.depth, length = closeBraces(line, b.depth)
	b.text = append(b.text, '\n')
	b.text = append(b.text, line[:length]...)
	b.lines++
	if b.depth == 0 {
		if !p.readObject(b.text, b.line) {
			p.passOver(b.text, b.line, b.lines)
		}
		b.line = 0
	}
	return line[length:], true
}

// abandonBlock gives up on the open block, if there is one.
func (p *printer) abandonBlock() {
	if b := &p.block; b.line != 0 {
		p.passOver(b.text, b.line, b.lines)
		b.line = 0
	}
}

// passOver counts the lines of an object that gave no span, unless it was a damaged one.
func (p *printer) passOver(text []byte, line, lines int) {
	if !p.warnIfSpan(text, line) {
		p.skipped += lines
	}
}

func (p *printer) warnIfSpan(text []byte, line int) bool {
	if !hasMark(text, allMarks) || !spanLike.Match(text) {
		return false
	}
	p.warnOfDamage(line)
	return true
}

func (c *consoleReader) warnOfDamage(line int) {
	c.source.Remarks.Warnings.Add(c.at(line), "this span is cut short, or mixed up with other output, and is left out; "+
		"complete or remove it")
}

// takeObjects reads the spans on a line, behind whatever prefix, or opens a block there.
// It reports whether the line was any of that.
func (p *printer) takeObjects(line []byte, number int) (taken bool) {
	// A prefix may have braces of its own, but not many.
	const mostTries = 8
	mayHoldSpan := hasMark(line, allMarks) || bytes.Contains(line, []byte(`"traceId"`))
	rest := line
	for tries := 0; mayHoldSpan && tries < mostTries && !p.stopped(); {
		start := bytes.IndexByte(rest, '{')
		if start < 0 {
			break
		}
		depth, length := closeBraces(rest[start:], 0)
		if depth == 0 && p.readObject(rest[start:start+length], number) {
			rest = rest[start+length:]
			taken = true
		} else {
			rest = rest[start+1:]
			tries++
		}
	}
	indent := indentOf(line)
	switch {
	case bytes.HasSuffix(line, []byte{'{'}):
		p.openBlock(line[len(line)-1:], indent, number)
		if !taken {
			p.warnIfSpan(line, number)
		}
		return true
	case !taken && bytes.HasPrefix(line[indent:], []byte("{ traceId: '")) && bytes.HasSuffix(line, []byte{','}):
		// Early versions of Node.js print the first key beside the brace.
		p.openBlock(line[indent:], indent, number)
		return true
	}
	return taken || mayHoldSpan && p.warnIfSpan(line, number)
}

func (p *printer) openBlock(start []byte, indent, number int) {
	p.abandonBlock()
	p.block = block{text: append(p.block.text[:0], start...), line: number, indent: indent, lines: 1, depth: 1}
}

// readObject reads the spans of one object, in JSON or as Node.js prints it, and reports whether it had any.
func (p *printer) readObject(text []byte, line int) bool {
	if !jx.Valid(text) {
		text = literal.ToJSON(text)
		if !jx.Valid(text) {
			return false
		}
	}
	p.posOf = func([]byte) diag.Pos { return p.at(line) }
	o := objectOf(text)
	before := len(p.spans)
	exporter := p.readExported(text, o)
	if len(p.spans) > before {
		p.sawExporter(exporter)
		return true
	}
	// A logger that writes JSON has the exporter's line as its message.
	message := []byte(o.text("message", "msg", "formattedmessage"))
	return bytes.HasSuffix(message, []byte{'}'}) && p.takeObjects(message, line)
}

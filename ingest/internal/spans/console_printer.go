package spans

import (
	"bytes"
	"cmp"
	"strings"
)

// printer is one program's output. Under Docker Compose, the lines of several alternate.
type printer struct {
	*consoleReader
	container string
	prefix    []byte // what stood before the first line of the latest span
	block     block
	dotnet    dotnetState
}

// take offers a line to the .NET span that is being printed, then to the open block, and then looks for
// new objects in what is left. What nothing takes is the program's own output.
func (p *printer) take(whole []byte, number int) {
	if start := dotnetStart(whole); start >= 0 {
		p.expectPrefix(whole[:start])
	}
	line := p.withoutPrefix(whole)
	if p.takeDotnet(line, number) {
		return
	}
	rest, taken := p.continueBlock(line)
	if taken && len(bytes.Trim(rest, " ,]")) == 0 {
		return
	}
	if !p.takeObjects(rest, number) {
		p.skip(rest, number)
	}
	if p.block.line == number && bytes.HasSuffix(whole, []byte{'{'}) {
		p.expectPrefix(whole[:len(whole)-1])
	}
}

// expectPrefix takes what stands before a span's first line to stand before its others too.
// Task runners and hosts put a name or a time before every line, each in a way of its own.
func (p *printer) expectPrefix(prefix []byte) {
	p.prefix = nil
	if bytes.HasSuffix(prefix, []byte{' '}) && !bytes.ContainsAny(prefix[:1], " \t{}]\"") {
		p.prefix = prefix
	}
}

// withoutPrefix allows the digits to differ, as those of a time do.
func (p *printer) withoutPrefix(line []byte) []byte {
	isDigit := func(c byte) bool { return c >= '0' && c <= '9' }
	for i, c := range p.prefix {
		if i == len(line) && len(bytes.TrimSpace(p.prefix[i:])) == 0 {
			return nil
		}
		if i == len(line) || c != line[i] && (!isDigit(c) || !isDigit(line[i])) {
			return line
		}
	}
	return line[len(p.prefix):]
}

// instanceOf completes a resource with where it was printed. A program prints only its
// own spans, so two containers are two instances, and so are two logs unless they say otherwise.
func (p *printer) instanceOf(d description) *instance {
	name := cmp.Or(p.container, p.Name)
	isNameless := d.service == unknownService || strings.HasPrefix(d.service, "unknown_service")
	if isNameless {
		_, d.facets[program], _ = strings.Cut(d.service, ":")
		d.service = name
		p.nameless = true
	}
	if p.container != "" || !d.known().identifies() {
		d.facets[stream] = cmp.Or(p.container, p.Log)
	}
	in := p.instances.of(d)
	in.isNameless = isNameless
	if d.facets[stream] != "" {
		in.streamName = name
	}
	return in
}

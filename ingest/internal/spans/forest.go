package spans

import (
	"cmp"
	"slices"

	"github.com/causal-debug/causal/internal/base/budget"
	"github.com/causal-debug/causal/internal/base/diag"
	"github.com/causal-debug/causal/internal/base/textfmt"
	"github.com/causal-debug/causal/internal/model/trace"
)

// forest is all the spans, and who is whose parent.
type forest struct {
	spans   []*Span
	logs    []*Span // in the order of the files
	byID    map[ref][]*Span
	poll    *budget.Poll
	remarks *diag.Remarks

	lanes    []*lane
	messages []*message
	// unanswered counts the calls that get no reply.
	unanswered int
}

// mostAlike bounds the spans under one id that are compared with each other, and the
// steps up or down the tree from one span. A sound export needs a few; a broken one must not take quadratic time.
const mostAlike = 64

// alike returns the spans that have an id.
func (f *forest) alike(key ref) []*Span {
	all := f.byID[key]
	return all[:min(len(all), mostAlike)]
}

// add joins the records of one span: Zipkin may report it in parts, and an
// exporter may send it twice. The most complete records go first, so that each
// part finds its whole already there.
func (f *forest) add(all []*Span) error {
	const complete = 4 // it has a start, an end, a kind and a service
	var byCompleteness [complete + 1][]*Span
	for _, s := range all {
		if s.kind == logRecord {
			f.logs = append(f.logs, s)
			continue
		}
		n := count(s.start.OK, s.end.OK, s.kind != unstated, s.service != unknownService)
		byCompleteness[n] = append(byCompleteness[n], s)
	}
	f.byID = make(map[ref][]*Span, len(all)-len(f.logs))
	f.spans = all[:0]
	merged := 0
	for _, group := range slices.Backward(byCompleteness[:]) {
		for _, s := range group {
			if err := f.poll.Tick(1); err != nil {
				return err
			}
			key := s.key()
			alike := f.byID[key]
			i := slices.IndexFunc(alike[:min(len(alike), mostAlike)], s.isPartOf)
			if i >= 0 && key.span != "" {
				alike[i].absorb(s)
				merged++
				continue
			}
			f.byID[key] = append(alike, s)
			f.spans = append(f.spans, s)
		}
	}
	if merged > 0 {
		f.remarks.Notes.Once("%s only repeated a span or added to it, and made no events", textfmt.Count(merged, "record"))
	}
	return nil
}

// count returns how many of the conditions hold.
func count(conditions ...bool) (n int) {
	for _, holds := range conditions {
		if holds {
			n++
		}
	}
	return n
}

// isPartOf reports whether s, which has the same id, says nothing against being a record of whole.
func (s *Span) isPartOf(whole *Span) bool {
	if !s.end.OK && s.kind == unstated {
		return s.service == unknownService || s.instance == whole.instance || !s.start.OK && !s.contradicts(&whole.description)
	}
	// One span may come in two formats, of which one rounds to microseconds.
	const rounding = 2000 // nanoseconds: one microsecond for the start, and one for the duration
	agrees := func(part, whole trace.OptionalInt) bool {
		return !part.OK || whole.OK && max(part.N-whole.N, whole.N-part.N) < rounding
	}
	return s.instance == whole.instance && (s.kind == unstated || s.kind == whole.kind) &&
		agrees(s.start, whole.start) && agrees(s.end, whole.end)
}

// absorb adds what only a further record of the span says.
func (s *Span) absorb(part *Span) {
	s.name = cmp.Or(s.name, part.name)
	s.parentID = cmp.Or(s.parentID, part.parentID)
	s.failed = s.failed || part.failed
	s.threw = s.threw || part.threw
	s.attributes = append(s.attributes, part.attributes...)
	s.links = append(s.links, part.links...)
}

func (s *Span) isCaller() bool { return s.kind == client || s.kind == producer }

// find returns the span that an id means to s, and whether that is certain.
func (f *forest) find(s *Span, id ref) (found *Span, certain bool) {
	id = id.key()
	if id.span == "" {
		return nil, false
	}
	alike := f.alike(id)
	if len(alike) != 1 || alike[0] == s {
		alike = matching(alike, func(other *Span) bool { return other != s })
	}
	if len(alike) == 1 {
		return alike[0], true
	}
	// Of the two halves of a shared span, the one in s's own process is meant. Failing
	// that, the client's is safe, since the server's comes after it.
	own := matching(alike, func(other *Span) bool { return other.instance == s.instance })
	if len(own) > 0 {
		i := slices.IndexFunc(own, func(other *Span) bool { return other.kind != client })
		return own[max(i, 0)], true
	}
	if callers := matching(alike, (*Span).isCaller); len(callers) == 1 {
		return callers[0], false
	}
	if len(alike) > 1 {
		f.remarks.Warnings.Add(s.pos(), "several spans have the id %s that this one refers to, so it follows none of them; "+
			"make span ids unique", textfmt.Clip(id.span, 40))
	}
	return nil, false
}

func matching(spans []*Span, fits func(*Span) bool) (found []*Span) {
	for _, s := range spans {
		if fits(s) {
			found = append(found, s)
		}
	}
	return found
}

// callersHalf returns the other half of a span whose id the two sides share, as in Zipkin, or nil.
func (f *forest) callersHalf(s *Span) *Span {
	if !s.shared && s.kind != server && s.kind != consumer || isAbsent(s.span) {
		return nil
	}
	callers := matching(f.alike(s.key()), (*Span).isCaller)
	if len(callers) != 1 || callers[0] == s {
		return nil
	}
	return callers[0]
}

// findParents sets the parent of each span, and notes those whose parent is in no file.
func (f *forest) findParents() error {
	missing := 0
	for _, s := range f.spans {
		if err := f.poll.Tick(1); err != nil {
			return err
		}
		if half := f.callersHalf(s); half != nil {
			s.parent = half
			s.direct = true
			continue
		}
		s.parent, s.direct = f.find(s, ref{s.trace, s.parentID})
		if s.parent == nil && !isAbsent(s.parentID) {
			missing++
		}
		if s.shared { // the client's half is missing, and this is that one's parent
			s.direct = false
		}
	}
	if missing > 0 {
		f.remarks.Notes.Once("the parent of %s is in no file, and so orders nothing", textfmt.Count(missing, "span"))
	}
	return nil
}

// dropUntimed leaves out the spans that cannot be placed, and hands their
// children to the nearest ancestor that can.
func (f *forest) dropUntimed() error {
	for _, s := range f.spans {
		if !s.start.OK && s.parent != nil && s.parent.instance != s.instance && s.mayReply() {
			s.parent.callees++ // it may be the one that answered
		}
	}
	for _, s := range f.spans {
		for hops := 0; s.parent != nil && !s.parent.start.OK; hops++ {
			s.parent = s.parent.parent
			s.direct = false
			if hops == mostAlike {
				s.parent = nil
			}
		}
	}
	var untimed *Span
	f.spans = slices.DeleteFunc(f.spans, func(s *Span) bool {
		warn := func(format string) { f.remarks.Warnings.Add(s.pos(), format, textfmt.Clip(s.span, 40)) }
		switch {
		case !s.start.OK:
			warn("span %s has no start time, so it has no place in its process and is left out; export it with one")
			untimed = cmp.Or(untimed, s)
		case s.end.OK && s.end.N < s.start.N:
			warn("span %s ends before it starts, so its end is left out and it stays open; check the clock that timed it")
			s.end.OK = false
		case !s.end.OK:
			warn("span %s has no end, so it stays open; export it when it has finished")
		}
		return !s.start.OK
	})
	if len(f.spans)+len(f.logs) == 0 {
		return diag.At(untimed.pos(), "no span has a start time, so there are no events; "+
			"export finished spans, with their timestamps (in Go, without WithoutTimestamps)")
	}
	return nil
}

package spans

import (
	"github.com/causal-debug/causal/internal/base/textfmt"
)

// certainty orders the kinds of message, the least certain first.
type certainty uint8

const (
	link certainty = iota
	reply
	call
)

func (c certainty) String() string { return [...]string{"link", "reply", "call"}[c] }

// message is an edge between the events of two instances.
type message struct {
	id       string
	from, to *event
	certainty
	doubted bool // the clocks speak against it
	dropped bool
}

// findMessages turns the references between instances into messages, and takes back
// those that the clocks, or the other messages, show to be wrong.
func (f *forest) findMessages() error {
	for _, s := range f.spans {
		if s.hasRemoteParent() && s.mayReply() {
			s.parent.callees++
		}
	}
	for _, s := range f.spans {
		if err := f.poll.Tick(1); err != nil {
			return err
		}
		f.followParent(s)
		f.followLinks(s)
	}
	f.holdAgainstClocks()
	for _, m := range f.messages {
		m.from.sends = append(m.from.sends, m)
		m.to.receives = append(m.to.receives, m)
	}
	if err := f.breakCycles(); err != nil {
		return err
	}
	for _, m := range f.messages {
		if m.doubted && !m.dropped {
			f.dropAsLate(m)
		}
	}
	return nil
}

func (s *Span) hasRemoteParent() bool { return s.parent != nil && s.parent.instance != s.instance }

// connect does nothing if to is nil.
func (f *forest) connect(c certainty, from, to *event, about *Span) {
	if to == nil {
		return
	}
	m := &message{certainty: c, id: c.String() + ":" + about.unique, from: from, to: to}
	if c == link {
		m.id += ":" + from.unique
	}
	f.messages = append(f.messages, m)
}

// followParent adds the call from a parent in another instance, and the reply if that waited for one.
func (f *forest) followParent(s *Span) {
	p := s.parent
	if !s.hasRemoteParent() {
		if p != nil && s.isNameless && p.kind == client && s.kind == server {
			f.remarks.Warnings.Add(s.pos(), "these spans name no service, so all are taken as those of one process, %s, which calls "+
				"itself; if there are several, give each a file of its own", textfmt.Clip(s.lane.name, 60))
		}
		return
	}
	f.connect(call, &p.first, s.arrival(p), s)
	if s.isAwaited() {
		f.connect(reply, &s.last, &p.last, s)
	} else {
		f.unanswered++
	}
}

// followLinks adds a message from the start of each span in another instance that s is linked to.
func (f *forest) followLinks(s *Span) {
	if len(s.links) == 0 {
		return
	}
	linked := map[*Span]bool{s.parent: true}
	for _, id := range s.links {
		other, _ := f.find(s, id)
		if other == nil || linked[other] || !other.start.OK || other.instance == s.instance {
			continue
		}
		linked[other] = true
		to := s.arrival(other)
		// A link may be added at any time until the span ends. Only a span that handles a
		// request or a message is sure to have had it from its start.
		isHandler := s.kind == server || s.kind == consumer || s.handlesMessage()
		if to == &s.first && !isHandler && other.start.N > s.start.N {
			f.noteLateLink(s)
			to = s.endIfAny()
		}
		f.connect(link, &other.first, to, s)
	}
}

func (f *forest) noteLateLink(s *Span) {
	f.remarks.Notes.Add(s.pos(), "by the clocks, “%s” began before a span that it refers to, which is only taken to come before its end",
		textfmt.Clip(s.operation(), 50))
}

func (s *Span) endIfAny() *event {
	if !s.end.OK {
		return nil
	}
	return &s.last
}

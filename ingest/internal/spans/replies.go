package spans

// mayReply reports whether s is of a kind that answers its parent.
func (s *Span) mayReply() bool {
	return s.kind == server || s.isOpenTracing() && (s.kind == unstated || s.kind == client)
}

func (s *Span) isOpenTracing() bool { return s.childOf && !s.isOTel }

func (s *Span) isMessaging() bool {
	return s.text("messaging.system", "messaging.operation.type", "messaging.operation", "message_bus.destination") != ""
}

// isAwaited reports whether s's parent, in another process, ended because s had. No
// format records that, so it is assumed only where nothing speaks against it.
func (s *Span) isAwaited() bool {
	p := s.parent
	// OpenTracing's spans often have no kind, and a client span may stand in for a store that has no spans.
	waits := p.kind == client || s.isOpenTracing() && !p.isOTel && (p.kind == unstated || p.kind == server && s.kind == client)
	switch {
	case !waits || !s.mayReply() || !s.direct:
		return false
	case !s.end.OK || !p.end.OK || s.end.N-s.start.N > p.end.N-p.start.N: // two durations, each by its own clock
		return false
	case p.kind == client && p.callees > 1: // one request was retried, hedged or mirrored, and some were given up
		return false
	case p.isMessaging() || s.isMessaging():
		return false
	case s.linksTo(p): // how FOLLOWS_FROM is put into OTLP
		return false
	}
	return outcomeOf(p).cameFrom(outcomeOf(s))
}

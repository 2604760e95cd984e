package spans

import (
	"slices"
	"strings"
)

// arrival is the first event at which s is sure to have heard from a span that it
// refers to, or nil.
//
// A span that asks for messages may start long before one is sent. It has them all by
// its end, and it has its only one by the time that a child starts to handle that.
func (s *Span) arrival(sender *Span) *event {
	if s.messagingOperation() != "receive" {
		return &s.first
	}
	if s.receivesOnlyFrom(sender) {
		if handler := s.firstHandler(sender, mostAlike); handler != nil && (!s.end.OK || handler.position < s.last.position) {
			return handler
		}
	}
	return s.endIfAny()
}

// receivesOnlyFrom reports whether sender's message is the only one that s can have got.
func (s *Span) receivesOnlyFrom(sender *Span) bool {
	if n := s.text("messaging.batch.message_count"); n != "" && n != "1" {
		return false
	}
	return !slices.ContainsFunc(s.links, func(id ref) bool { return id.key() != sender.key() }) &&
		(s.parent == sender || !s.hasRemoteParent())
}

// firstHandler returns the start of the first descendant, in s's process, that handles sender's message.
func (s *Span) firstHandler(sender *Span, depth int) (first *event) {
	for _, child := range s.children {
		if child.instance != s.instance || depth == 0 || child.messagingOperation() == "receive" {
			continue
		}
		start := &child.first
		if !child.handlesMessage() {
			start = child.firstHandler(sender, depth-1)
		} else if len(child.links) > 0 && !child.linksTo(sender) {
			continue
		}
		if start != nil && (first == nil || start.position < first.position) {
			first = start
		}
	}
	return first
}

func (s *Span) linksTo(other *Span) bool {
	return slices.ContainsFunc(s.links, func(id ref) bool { return id.key() == other.key() })
}

// handlesMessage reports whether s starts only once a message has come.
func (s *Span) handlesMessage() bool {
	switch s.messagingOperation() {
	case "process", "deliver", "settle":
		return true
	case "":
		return s.kind == consumer
	}
	return false
}

// messagingOperation returns the type of operation in OpenTelemetry's conventions, or "".
// Without the attribute, the conventions still put its name at one end of the span's.
func (s *Span) messagingOperation() string {
	operation := strings.ToLower(s.text("messaging.operation.type", "messaging.operation", "messaging.operation.name"))
	isReceive := func(word string) bool { return word == "receive" || word == "poll" || word == "receivemessage" }
	if isReceive(operation) {
		return "receive"
	}
	hasOnlyName := operation == "" && s.text("messaging.system") != ""
	if hasOnlyName && slices.ContainsFunc(strings.Fields(strings.ToLower(s.name)), isReceive) {
		return "receive"
	}
	return operation
}

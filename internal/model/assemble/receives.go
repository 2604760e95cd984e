package assemble

import (
	"fmt"

	"github.com/causal-debug/causal/internal/base/diag"
	"github.com/causal-debug/causal/internal/model/trace"
)

// sentBy returns the message that sender sent under an id, or noMessage.
func (l *linker) sentBy(sender int32, id string) int32 {
	if m, ok := l.latest.find(id); ok && l.Messages[m].Send.P == sender {
		return m
	}
	if m, ok := l.bySender[senderID{sender, id}]; ok {
		return m
	}
	return noMessage
}

// addReceive finds the message that e receives, and makes e's process a recipient of it. If the
// send is unknown or ambiguous, the receive orders nothing, or is an error.
func (l *linker) addReceive(e trace.Event, receive endpoint) error {
	if receive.byRule && receive.from == l.Party(e.P) {
		return nil // such as a candidate's vote for itself, which orders nothing
	}
	m, sent := l.latest.find(receive.id.Text)
	isShared := sent && l.sameID[m] != noMessage
	switch {
	case receive.from != "":
		l.usesFrom = true
		sender, logged := l.Process(receive.from)
		if !logged {
			l.noteOutsideSender(e, receive)
			return nil
		}
		m = l.sentBy(int32(sender), receive.id.Text)
		sent = m != noMessage
	case isShared && receive.byRule:
		l.addUnsent(e, receive)
		l.Remarks.Warnings.Add(l.Pos(e),
			`several processes send message %q, so this receive orders nothing; give the rule a "from"`, receive.id.Text)
		return nil
	case isShared:
		return l.twoSenders(l.Pos(e), m)
	}
	if !sent {
		return l.missingSend(e, receive)
	}
	if own, addressed := l.copies[m][e.P]; addressed {
		m = own
	}
	if receive.marker != "" {
		l.marked = append(l.marked, markedReceive{e, m, receive.marker})
	}
	l.recipients = append(l.recipients, recipient{m, e.P, e.K})
	return nil
}

// twoSenders returns the error for a message that has the id of an earlier sender's.
func (l *linker) twoSenders(pos diag.Pos, m int32) error {
	second := l.Messages[m]
	return diag.At(pos,
		`message %q has two senders, %s and %s; make ids unique, or name the sender with "from" on each receive`,
		second.ID.Text, l.Describe(l.Messages[l.sameID[m]].Send), l.Describe(second.Send))
}

func (l *linker) addUnsent(e trace.Event, receive endpoint) {
	l.Unsent = append(l.Unsent, trace.Unsent{ID: receive.id.Text, From: receive.from, Event: e, ByRule: receive.byRule})
}

// noteOutsideSender records a receive from a party that left no log.
func (l *linker) noteOutsideSender(e trace.Event, receive endpoint) {
	l.addUnsent(e, receive)
	if receive.client {
		return
	}
	remedy := "add that log, or correct the name, if it should"
	if m, sent := l.latest.find(receive.id.Text); sent && !receive.byRule {
		remedy = fmt.Sprintf(`%q sends that id, so if it is meant, make its "process" and this "from" agree`,
			l.Party(l.Messages[m].Send.P))
	}
	l.Remarks.Warnings.Add(l.Pos(e),
		"message %q comes from %q, which is no logged process, so it orders nothing; %s",
		receive.id.Text, receive.from, remedy)
}

// missingSend records a receive whose send should be in the logs and is not. That is an error
// unless the logs are known to be incomplete.
func (l *linker) missingSend(e trace.Event, receive endpoint) error {
	id := receive.id.Text
	if l.Partial || receive.byRule {
		l.addUnsent(e, receive)
		l.Remarks.Warnings.Add(l.Pos(e),
			"message %q is received but never sent, so it orders nothing; add the sender's log if it should", id)
		return nil
	}
	cause := fmt.Sprintf("message %q is received but no log sends it", id)
	if receive.from != "" {
		cause = fmt.Sprintf("message %q is received from %q, whose log does not send it", id, receive.from)
	}
	if receive.inOrder {
		cause = fmt.Sprintf("this is received from %q, whose log has no send left to pair with it", receive.from)
	} else if m, ok := l.latest.find(id); ok {
		cause += fmt.Sprintf(" (%s does)", l.Describe(l.Messages[m].Send))
	}
	err := diag.At(l.Pos(e),
		"%s; add the sender's log, correct the id, or pass --partial if the logs are incomplete", cause)
	if l.Tolerance&FaultsInTraces == 0 || receive.inOrder { // Pairing in order shifts the receives of other traces too.
		return err
	}
	l.addUnsent(e, receive)
	l.TraceFaults = append(l.TraceFaults, trace.Fault{Event: e, Err: err})
	l.Remarks.Warnings.Add(l.Pos(e), "message %q is received but never sent, so it orders nothing, and a trace that has "+
		"this event cannot be judged; add the sender's log, or pass --partial if the logs are incomplete", id)
	return nil
}

// Package delivery says what became of messages: which were lost or repeated,
// and which arrived out of FIFO, causal or total order.
//
// An order compares first sends and first receives. A message that never arrived
// is lost, and was overtaken by none.
//
// Begin with TrafficOf. The three orders are in channels.go, causal.go and total.go.
package delivery

import "github.com/causal-debug/causal/internal/model/trace"

// Traffic is what became of the messages.
type Traffic struct {
	Sent, Received     []int // by process
	Multicast, Markers int

	Lost     []trace.Delivery // never received by a logged process, or by anybody
	Outbound []trace.Delivery // addressed to a party that left no log
	Unlogged []trace.Delivery // made by a rule, with no line that shows them arrive, which they may have

	Duplicates, Retransmissions []trace.Repeat
}

// TrafficOf goes through x's messages once.
func TrafficOf(x *trace.Execution) *Traffic {
	t := &Traffic{Sent: x.Order.Bottom(), Received: x.Order.Bottom()}
	for _, m := range x.Messages {
		t.Sent[m.Send.P]++
		if m.Marker != "" {
			t.Markers++
		}
	}
	for i, d := range x.Deliveries {
		// The deliveries of a message stand together, and a multicast is counted at its second.
		isSecond := i > 0 && x.Deliveries[i-1].Message == d.Message && (i == 1 || x.Deliveries[i-2].Message != d.Message)
		if isSecond {
			t.Multicast++
		}
		switch {
		case d.Receive > 0:
			t.Received[d.To]++
		case x.Messages[d.Message].ByRule:
			t.Unlogged = append(t.Unlogged, d)
		case d.To == trace.Nobody || x.IsProcess(d.To) || x.IsKnownAbsent(d.To):
			t.Lost = append(t.Lost, d)
		default:
			t.Outbound = append(t.Outbound, d)
		}
	}
	for _, u := range x.Unsent {
		t.Received[u.Event.P]++
	}
	for _, r := range x.Repeats {
		if r.IsSend {
			t.Retransmissions = append(t.Retransmissions, r)
		} else {
			t.Duplicates = append(t.Duplicates, r)
		}
	}
	return t
}

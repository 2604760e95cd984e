package trace

import (
	"slices"
	"sort"

	"github.com/causal-debug/causal/internal/model/poset"
	"github.com/causal-debug/causal/internal/model/value"
)

// Message is one message, however many times it was sent or received.
type Message struct {
	ID      Token
	Send    Event  // the first
	ByRule  bool   // a rule made it of a log line, so it may have arrived unlogged
	Marker  string // the snapshot that it is a control message of
	Payload []value.Field
	// Implied says that it is no message, but stands for the order that events outside a part give. It has
	// a Marker, and so is never in transit.
	Implied bool
}

// Nobody is the recipient of a message that had no addressee and never arrived.
const Nobody = -1

// Delivery is a message on its way to one recipient.
type Delivery struct {
	Message int32
	To      int32 // a process, an outside party, or Nobody
	Receive int32 // position of the first receive in To, or 0 if there is none
}

// Arrival returns the delivery's first receive. Its K is 0 if there is none.
func (d Delivery) Arrival() Event { return Event{P: d.To, K: d.Receive} }

// Repeat is a second send of a message by its sender, or a second receive by
// one recipient.
type Repeat struct {
	Message int32
	Event   Event
	IsSend  bool
}

// Unsent is a receive whose send is in no log.
type Unsent struct {
	ID, From string
	Event    Event
	ByRule   bool // a rule made the receive of a log line
}

// InTransit reports whether d is on its way in cut, consistent or not. A
// marker never is.
func (x *Execution) InTransit(d Delivery, cut []int) bool {
	sent, received := x.Crossing(d, cut)
	return sent && !received && x.Messages[d.Message].Marker == ""
}

// Crossing reports which ends of d lie inside cut.
func (x *Execution) Crossing(d Delivery, cut []int) (sent, received bool) {
	send := x.Messages[d.Message].Send
	return int(send.K) <= cut[send.P], d.Receive > 0 && int(d.Receive) <= cut[d.To]
}

// MessageOn returns the message that an edge of the order stands for, or nil
// if wall clocks gave it.
func (x *Execution) MessageOn(edge poset.Edge) *Message {
	first, _ := slices.BinarySearchFunc(x.Deliveries, edge.From, func(d Delivery, send Event) int {
		return CompareEvents(x.Messages[d.Message].Send, send)
	})
	for _, d := range x.Deliveries[first:] {
		m := &x.Messages[d.Message]
		if m.Send != edge.From {
			break
		}
		if d.Arrival() == edge.To {
			return m
		}
	}
	return nil
}

// Edges returns an edge for each first receive of the messages that keep accepts.
func (x *Execution) Edges(keep func(*Message) bool) []poset.Edge {
	edges := make([]poset.Edge, 0, len(x.Deliveries))
	for _, d := range x.Deliveries {
		if m := &x.Messages[d.Message]; d.Receive > 0 && keep(m) {
			edges = append(edges, poset.Edge{From: m.Send, To: d.Arrival()})
		}
	}
	return edges
}

// SentBy returns the messages whose first send is e.
func (x *Execution) SentBy(e Event) []Message {
	first, _ := slices.BinarySearchFunc(x.Messages, e, func(m Message, e Event) int { return CompareEvents(m.Send, e) })
	end := first
	for end < len(x.Messages) && x.Messages[end].Send == e {
		end++
	}
	return x.Messages[first:end]
}

// DeliveriesOf returns the deliveries of one message.
func (x *Execution) DeliveriesOf(message int32) []Delivery {
	from := func(m int32) int {
		return sort.Search(len(x.Deliveries), func(i int) bool { return x.Deliveries[i].Message >= m })
	}
	return x.Deliveries[from(message):from(message+1)]
}

// IsPairingInDoubt reports whether a receive may belong to a later send than the one
// that it is paired with, because their channel has unequal numbers of the two.
func (x *Execution) IsPairingInDoubt(receive Event) bool { return x.doubtful[receive] }

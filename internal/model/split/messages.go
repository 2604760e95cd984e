package split

import (
	"slices"

	"github.com/causal-debug/causal/internal/model/trace"
)

// indexMessages sorts the deliveries, the repeats and the receives with no send by group.
//
// A delivery belongs to the groups of its send and of its receive. But one that leads from a trace into
// another, as a span's link does, belongs to neither: each is an execution of its own.
func (parts *Parts) indexMessages() {
	x, groups := parts.x, &parts.groups
	parts.hasCrossings = make([]bool, len(parts.Names))
	parts.deliveries = fillBuckets(len(parts.Names), func(put func(int, int32)) {
		for i, d := range x.Deliveries {
			senders, receivers := groups.of(x.Messages[d.Message].Send), []int32(nil)
			if d.Receive > 0 {
				receivers = groups.of(d.Arrival())
			}
			if !parts.isKey && senders != nil && receivers != nil && senders[0] != receivers[0] {
				if x.Messages[d.Message].Marker == "" {
					parts.hasCrossings[senders[0]], parts.hasCrossings[receivers[0]] = true, true
				}
				continue
			}
			for _, group := range senders {
				put(int(group), int32(i))
			}
			for _, group := range receivers {
				if !slices.Contains(senders, group) {
					put(int(group), int32(i))
				}
			}
		}
	})
	parts.repeats = fillBuckets(len(parts.Names), func(put func(int, int32)) {
		for i, r := range x.Repeats {
			own := groups.of(r.Event)
			if own == nil { // Then it goes with its message.
				own = groups.of(x.Messages[r.Message].Send)
			}
			for _, group := range own {
				put(int(group), int32(i))
			}
		}
	})
	parts.unsent = fillBuckets(len(parts.Names), func(put func(int, int32)) {
		for i, u := range x.Unsent {
			for _, group := range groups.of(u.Event) {
				put(int(group), int32(i))
			}
		}
	})
}

// otherEnds returns the sends and receives of a group's messages that are outside it, and the
// processes that were sent one of its messages and never received it.
func (parts *Parts) otherEnds(group int) (ends []trace.Event, addressees []int32) {
	x := parts.x
	add := func(e trace.Event) {
		if !parts.groups.has(e, group) {
			ends = append(ends, e)
		}
	}
	for _, i := range parts.deliveries.of(group) {
		d := x.Deliveries[i]
		add(x.Messages[d.Message].Send)
		if d.Receive > 0 {
			add(d.Arrival())
		} else if x.IsProcess(d.To) {
			addressees = append(addressees, d.To)
		}
	}
	for _, i := range parts.repeats.of(group) {
		add(x.Repeats[i].Event)
	}
	return ends, addressees
}

// addMessages gives a part its messages. They stay in the order of the whole, which is that of their sends.
func (parts *Parts) addMessages(draft trace.Draft, group int) {
	x, part := parts.x, draft.Part
	deliveries := parts.deliveries.of(group)
	draft.Messages = make([]trace.Message, 0, len(deliveries))
	draft.Deliveries = make([]trace.Delivery, 0, len(deliveries))
	kept := make([]int32, 0, len(deliveries)) // each message's index in the whole
	for _, i := range deliveries {
		d := x.Deliveries[i]
		if len(kept) == 0 || kept[len(kept)-1] != d.Message {
			m := x.Messages[d.Message]
			m.Send = inPart(part, m.Send)
			draft.Messages, kept = append(draft.Messages, m), append(kept, d.Message)
		}
		own := trace.Delivery{Message: int32(len(kept) - 1), To: draft.PartyFromWhole(d.To)}
		if d.Receive > 0 {
			arrival := inPart(part, d.Arrival())
			own.Receive = arrival.K
			if x.IsPairingInDoubt(d.Arrival()) {
				draft.SetPairingInDoubt(arrival)
			}
		}
		draft.Deliveries = append(draft.Deliveries, own)
	}
	for _, i := range parts.repeats.of(group) {
		r := x.Repeats[i]
		if message, found := slices.BinarySearch(kept, r.Message); found {
			r.Message = int32(message)
			r.Event = inPart(part, r.Event)
			draft.Repeats = append(draft.Repeats, r)
		}
	}
	for _, i := range parts.unsent.of(group) {
		u := x.Unsent[i]
		u.Event = inPart(part, u.Event)
		draft.Unsent = append(draft.Unsent, u)
	}
}

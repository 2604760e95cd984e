package sim

import (
	"fmt"
	"time"
)

var ntp = &Protocol{
	Name:           "ntp",
	Summary:        "Cristian's and NTP's exchanges, and Marzullo's choice among servers of which one is wrong",
	Mistake:        "the wrong server is trusted",
	minProcesses:   4,
	usualProcesses: 4,
	process:        synchronise,
	checks: text(`
# The client says that its clock is from least to most ms behind true time. The
# simulator logs beside that how far behind it is, which the client cannot know.
always "the estimate holds the truth": client.least <= client.behind && client.behind <= client.most

# An estimate is no wider than a round trip and the servers' own error.
finally "there is a useful estimate": client.most - client.least <= 100

# Each time that the client asks, it comes to make an estimate.
always "every request leads to an estimate": label(client) == "sends request" -> AF(label(client) == "estimates its offset")`),
	prepare: func(_ *Config, w *world) {
		for p := range w.names {
			w.names[p] = fmt.Sprint("s", p)
		}
		w.names[0] = "client"
		w.reorders = true
		// The client is seconds behind, and the first server is ahead by far more than a round trip.
		client := -time.Duration(1000+w.IntN(4000)) * time.Millisecond
		wrongServer := time.Duration(400+w.IntN(400)) * time.Millisecond
		w.offsets = []time.Duration{client, wrongServer}
	},
}

// interval bounds how far the client is behind.
type interval struct{ lower, upper time.Duration }

// synchronise has the client ask every server in each round. A request and its
// reply bound the offset between two clocks. In Cristian's exchange the server
// answers at once; in NTP's it may wait, and says how long.
func synchronise(n *Node) func(Message) {
	type (
		request struct {
			T1     int64
			AtOnce bool
		}
		reply struct{ T1, T2, T3 int64 }
	)
	now := func() int64 { return n.Clock().Microseconds() }
	if n.Self > 0 {
		return func(m Message) {
			n.Receive(m)
			asked := m.Body.(request)
			arrived := now()
			answer := func() { n.Send(reply{asked.T1, arrived, now()}, m.From) }
			if asked.AtOnce {
				answer()
			} else {
				n.Soon(5*time.Millisecond, answer)
			}
		}
	}

	n.Init(State{"least": -10000, "most": 10000, "behind": milliseconds(n.ClockError())})
	round, replies := 0, 0
	intervals := make([]interval, n.N-1)
	ask := func() {
		round++
		replies = 0
		n.Send(request{now(), round%2 == 1}, n.Others()...)
	}
	ask()
	return func(m Message) {
		n.Receive(m)
		r := m.Body.(reply)
		// The margin is twice what a good server's clock can be off by, at its start and through drift.
		margin := 2*maxOffset + microseconds(r.T3).Abs()/(1e6/(2*maxDrift))
		intervals[m.From-1] = interval{microseconds(r.T3-now()) - margin, microseconds(r.T2-r.T1) + margin}
		replies++
		if replies < n.N-1 {
			return
		}
		best := marzullo(intervals)
		if n.Bug {
			best = intervals[0]
		}
		n.Do("estimates its offset")
		n.Set("least", milliseconds(best.lower))
		n.Set("most", milliseconds(best.upper))
		n.Set("behind", milliseconds(n.ClockError()))
		if n.Busy() {
			n.Soon(20*time.Millisecond, ask)
		}
	}
}

func microseconds(n int64) time.Duration { return time.Duration(n) * time.Microsecond }

func milliseconds(d time.Duration) float64 { return float64(d.Microseconds()) / 1000 }

// marzullo returns the stretch that the most intervals share. It starts where one of them does.
func marzullo(intervals []interval) (best interval) {
	most := 0
	for _, candidate := range intervals {
		support := 0
		for _, other := range intervals {
			if other.lower <= candidate.lower && candidate.lower <= other.upper {
				support++
				candidate.upper = min(candidate.upper, other.upper)
			}
		}
		if support > most {
			best, most = candidate, support
		}
	}
	return best
}

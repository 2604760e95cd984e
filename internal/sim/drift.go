package sim

import (
	"fmt"
	"strings"
	"time"
)

// driftBound is how far apart two variables may be, and so the longest step.
const driftBound = 50

var drift = &Protocol{
	Name:           "drift",
	Summary:        "processes keep their variables within 50 by moving in acknowledged steps",
	Mistake:        "a large change is made first and reported after",
	minProcesses:   2,
	usualProcesses: 2,
	process:        keepClose,
	checks: func(c *Config) string {
		gap := "|x1 - x2|"
		if c.Processes > 2 {
			var all []string
			for p := range c.Processes {
				all = append(all, fmt.Sprint("x", p+1))
			}
			gap = fmt.Sprintf("max(%s) - min(%[1]s)", strings.Join(all, ", "))
		}
		return fmt.Sprintf(`
# No two variables are ever more than 50 apart, in any state that the run allows.
never "the variables drift apart": %s > %d

# When all is quiet they agree.
finally "they agree": %[1]s == 0

# Whenever they differ, every run brings them together again.
always "they catch up": %[1]s > 0 -> AF(%[1]s == 0)`, gap, driftBound)
	},
}

// keepClose lets one process at a time lead the others to a new value.
func keepClose(n *Node) func(Message) {
	type (
		move struct{ Value int }
		ack  struct{}
		turn struct{}
	)
	name := fmt.Sprint("x", n.Self+1)
	x, target := 0, 0
	awaited := 0 // acknowledgements
	n.Init(State{name: x})

	step := func() {
		if n.Bug {
			x = target
		} else {
			x += max(-driftBound, min(target-x, driftBound))
		}
		n.Do("moves to %d", x)
		n.Set(name, x)
		awaited = n.N - 1
		n.Send(move{x}, n.Others()...)
	}
	lead := func() {
		distance := 20 + n.IntN(100) // mostly more than one step
		sign := 1 - 2*n.IntN(2)
		target = x + sign*distance
		n.Soon(10*time.Millisecond, step)
	}
	if n.Self == 0 {
		lead()
	}
	return func(m Message) {
		n.Receive(m)
		switch body := m.Body.(type) {
		case move:
			x = body.Value
			n.Set(name, x)
			n.Send(ack{}, m.From)
		case ack:
			awaited--
			if awaited == 0 && x != target {
				step()
			} else if awaited == 0 && n.Busy() {
				n.Send(turn{}, (n.Self+1)%n.N)
			}
		case turn:
			lead()
		}
	}
}

package sim

import "time"

const terminationChecks = `
# Nobody announces the end while a process is active or work is on its way.
never "the end is announced early": any(p: p.announced) && (any(p: p.active) || any(m in transit: m.type == "work"))

# And it is announced.
finally "the end is announced": any(p: p.announced)

# Every process that is woken goes idle again, and once all are idle for good, an announcement follows.
always "all work ends": all(p: p.active -> AF(!p.active))
always "the end is detected": AG(all(p: !p.active)) -> AF(any(p: p.announced))`

func announce(n *Node) {
	n.Do("announces the end")
	n.Set("announced", true)
}

// computation is the program whose end the termination protocols detect. Work
// makes a process active, and an active one may hand out more.
//
// Those protocols assume that work arrives at once. Here a process stays active
// until its work is acknowledged, which comes to the same.
type computation struct {
	*Node
	tasks int // in hand, or sent and not acknowledged
	clock int // rides on every message, for the protocol that needs one

	onSend, onIdle func()
}

type (
	work struct{ Clock int }
	ack  struct{ Clock int }
)

func (c *computation) active() bool { return c.tasks > 0 }

func (c *computation) start(more State) {
	more["active"], more["announced"] = true, false
	c.Init(more)
	c.takeTask(1)
}

// takeTask works for a while, and then hands out atLeast tasks or, one time in three, one more.
func (c *computation) takeTask(atLeast int) {
	c.tasks++
	c.Soon(30*time.Millisecond, func() {
		for more := atLeast + c.IntN(3)/2; more > 0; more-- {
			c.tasks++
			c.onSend()
			c.Send(work{c.clock}, c.Anyone(0))
		}
		c.finishTask()
	})
}

func (c *computation) finishTask() {
	c.tasks--
	if c.tasks == 0 {
		c.Do("goes idle")
		c.Set("active", false)
		c.onIdle()
	}
}

// handle takes m if it is the computation's own.
func (c *computation) handle(m Message) {
	switch body := m.Body.(type) {
	case work:
		c.clock = max(c.clock, body.Clock)
		c.Set("active", true)
		c.Send(ack{c.clock}, m.From)
		if c.Busy() && c.tasks < 2 {
			c.takeTask(1)
		} else {
			c.takeTask(0)
		}
	case ack:
		c.clock = max(c.clock, body.Clock)
		c.finishTask()
	}
}

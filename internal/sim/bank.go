package sim

import (
	"fmt"
	"time"
)

const openingBalance = 1000

// bank is the program that the snapshot protocols take pictures of.
type bank struct {
	*Node
	balance int
}

// tradeEvery is the longest pause between a branch's transfers.
const tradeEvery = 8 * time.Millisecond

func newBank(n *Node, more State) *bank {
	more["balance"] = openingBalance
	n.Init(more)
	return &bank{n, openingBalance}
}

// trade sends money at random, in the message that wrap makes of an amount.
func (b *bank) trade(wrap func(amount int) any) {
	b.Repeat(tradeEvery, func() bool {
		amount := min(1+b.IntN(50), b.balance)
		message := wrap(amount)
		b.balance -= amount
		b.Do("pays %d", amount)
		b.Set("balance", b.balance)
		b.Send(message, b.Anyone(0))
		return b.Busy()
	})
}

func (b *bank) deposit(m Message, amount int) {
	b.Receive(m)
	b.balance += amount
	b.Set("balance", b.balance)
}

// midRun is when about half of the trading is done.
func (b *bank) midRun() time.Duration { return time.Duration(b.Events) * tradeEvery / 6 }

func bankChecks(c *Config) string {
	return fmt.Sprintf(`
# The bank itself is sound: with what is in transit, the money is always there.
always "money is conserved": sum(p: p.balance) + sum(m in transit: m.amount) == %d

# Each recorded cut is consistent, and its channels hold just what was in transit.
snapshots`, c.Processes*openingBalance)
}

func auditChecks(c *Config) string {
	return bankChecks(c) + fmt.Sprintf(`

# So the total that p1 adds up from the snapshot is all the money.
finally "the count is right": p1.counted == %d

# Once the snapshot has begun anywhere, p1 comes to add it up.
always "the snapshot is finished": seen("turns red|sends flush") > 0 -> AF(seen(p1, "counts") > 0)`, c.Processes*openingBalance)
}

package oracle

import (
	"fmt"
	"math/big"
	"regexp"
)

// AboutLabels returns a predicate that counts labels with seen.
func (g *Generator) AboutLabels() Term {
	bounded := func() Term { return g.compare(g.seen(), number(pick(g.rng, "0", "1", "2", "3"))) }
	return pick(g.rng,
		bounded,
		func() Term { return infix(bounded(), pick(g.rng, "&&", "&&", "||", "->"), bounded()) },
		func() Term { return g.compare(g.seen(), g.seen()) },
		func() Term { return infix(bounded(), "&&", g.local()) },
		func() Term { return g.over(pick(g.rng, "all", "any"), false, 1, bounded) },
		func() Term {
			return g.compare(g.over(pick(g.rng, "sum", "min", "max"), false, 1, g.seen), g.constant())
		},
	)()
}

// seen returns seen(RE) or seen(p, RE).
func (g *Generator) seen() Term {
	pattern := regexp.MustCompile(pick(g.rng, "lock", "^lock", "un", "^$", "", "absent"))
	count := func(p, position int) (n int64) {
		for k := 1; k <= position; k++ {
			if pattern.MatchString(g.x.Labels[p][k]) && !g.x.outside[Event{p, k}] {
				n++
			}
		}
		return n
	}
	if g.rng.IntN(2) == 0 {
		name, find := g.process("")
		text := fmt.Sprintf("seen(%s, %q)", name, pattern)
		return Term{text, func(at *point) any { return big.NewRat(count(find(at), at.cut[find(at)]), 1) }}
	}
	return Term{fmt.Sprintf("seen(%q)", pattern), func(at *point) any {
		var total int64
		for p, position := range at.cut {
			total += count(p, position)
		}
		return big.NewRat(total, 1)
	}}
}

package bind

import (
	"slices"

	"github.com/causal-debug/causal/internal/model/probe"
	"github.com/causal-debug/causal/predicate/internal/syntax"
)

// This file says which processes a quantifier takes in a trace or a key.
//
// Neither plain rule gives right answers. If it took only those that set all that it reads in the group,
// all(p: p.waiting -> AF(p.cs)) would pass in just the key where p starves. If it took all that it does in
// the whole run, sum(p: p.x) would be unknown in every key that some process has no part in. So it takes the
// former, and of the latter those for which an unset variable is part of the answer.

// rangeKey is one name that a quantifier binds.
type rangeKey struct {
	quantifier *syntax.Node
	name       string
}

// staysInRange reports whether a quantifier takes process p though the group lacks some of what it reads from p.
// It must take p in the whole. Then it does if only temporal operators read what is lacking, since to them
// unknown is false. It also does if it is of truth values, and p's events in the group set some of the rest.
func (b *binder) staysInRange(n *syntax.Node, s *scope, p int) bool {
	if !b.isOutlined() || !b.outline.ranges[rangeKey{n, s.name}][b.X.Processes[p].Name] {
		return false
	}
	isLackedOutright := func(read *Expr) bool { return isLacked(read, p) && !read.isInOperator }
	if !slices.ContainsFunc(s.reads, isLackedOutright) {
		return true
	}
	fold := folds[n.Function]
	return (fold == syntax.And || fold == syntax.Or || fold == Count) && b.setsSome(s, p)
}

func isLacked(read *Expr, p int) bool { return read.Inputs[p] == nil || read.Inputs[p].neverSet }

// setsSome reports whether an event of p gives a value to a variable that is read through s.
func (b *binder) setsSome(s *scope, p int) bool {
	return slices.ContainsFunc(s.reads, func(read *Expr) bool {
		_, isSet := b.firstSetting(read.Inputs[p])
		return isSet
	})
}

// compareRange records a quantifier that leaves out a process where that may turn a group's answer. That
// all replicas agree is quietly true of a key that one of them never saw.
func (b *binder) compareRange(n *syntax.Node, s *scope, members []int32) {
	key := rangeKey{n, s.name}
	if b.sketch != nil {
		b.sketch.ranges[key] = map[string]bool{}
		for _, p := range members {
			b.sketch.ranges[key][b.X.Processes[p].Name] = true
		}
	}
	if b.X.Part == nil {
		return
	}
	for p := range b.X.Processes {
		if _, isMember := slices.BinarySearch(members, int32(p)); !isMember && b.setsSome(s, p) {
			b.addLack(probe.Lack{Kind: probe.PartlySet, Name: b.text(n.Span)})
			return
		}
	}
	if b.isOutlined() && b.X.KeepsOrder() && len(members) > 0 && len(members) < len(b.outline.ranges[key]) {
		b.addLack(probe.Lack{Kind: probe.Narrowed, Name: b.text(n.Span)})
	}
}

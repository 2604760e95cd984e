package spans

import (
	"cmp"
	"fmt"
	"slices"
	"strings"

	"github.com/causal-debug/causal/internal/base/textfmt"
)

// tour numbers the events depth first, whatever order the files had them in. On the
// way it links each parent to its children, and gives each span an id that no other has.
func (f *forest) tour() error {
	slices.SortStableFunc(f.spans, func(a, b *Span) int {
		if a.start.N != b.start.N {
			return cmp.Compare(a.start.N, b.start.N)
		}
		return cmp.Or(cmp.Compare(a.end.N, b.end.N), strings.Compare(a.trace, b.trace), strings.Compare(a.span, b.span),
			cmp.Compare(kindNames[a.kind], kindNames[b.kind]))
	})
	taken := make(map[string]int, len(f.spans))
	early := 0
	for _, s := range f.spans {
		if err := f.poll.Tick(1); err != nil {
			return err
		}
		s.unique = cmp.Or(s.span, "span")
		if p := s.parent; p != nil {
			p.children = append(p.children, s)
			early += count(p.instance == s.instance && s.start.N < p.start.N)
			if p.span == s.span {
				s.unique += "." + kindNames[cmp.Or(s.kind, server)]
			}
		}
		taken[s.unique]++
		if n := taken[s.unique]; n > 1 {
			s.unique += fmt.Sprint("#", n)
		}
	}
	if early > 0 {
		f.remarks.Notes.Once("in %s a span starts before its parent in the same instance; the times are taken as they are",
			textfmt.Count(early, "case"))
	}
	var steps int32
	for _, s := range f.spans {
		if s.parent == nil {
			s.visit(&steps)
		}
	}
	for _, s := range f.spans { // any that is left is its own ancestor
		s.visit(&steps)
	}
	return nil
}

// visit makes the events of a span and its descendants, and numbers them in the order of the walk.
func (s *Span) visit(steps *int32) {
	if s.first.Span != nil {
		return
	}
	*steps++
	s.first = event{Span: s, time: s.start.N, tour: *steps}
	// A span that takes no time must end after its own start, and so must a parent that ends with it.
	s.last = event{Span: s, isEnd: true, time: s.end.N, early: s.end.N > s.start.N}
	for _, child := range s.children {
		child.visit(steps)
		if child.instance == s.instance && child.end == s.end && !child.last.early {
			s.last.early = false
		}
	}
	*steps++
	s.last.tour = *steps
}

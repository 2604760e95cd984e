package rules

import "slices"

// sieve finds in one pass over a label the few rules that may match it. Searching
// for each rule's literals in turn took two thirds of the time to read a log.
//
// It keeps one window of eight bytes from each literal, and looks up every window of
// the label: first in a small table of hashes, which rules out nearly all, and then exactly.
// The invariant is that it never rules out a rule that matches.
type sieve struct {
	hashes   [1 << hashBits / 64]uint64
	byWindow map[uint64]ruleSet
	always   ruleSet // the rules that need no literal as long as a window in the label
}

const (
	windowSize = 8  // bytes, which one load brings in
	hashBits   = 16 // the table is then 8 KB, and stays in the processor's nearest cache
)

// ruleSet has a bit for each rule, by its position. Past 64, rules share bits.
type ruleSet uint64

// only returns the set of one rule.
func only(rule int) ruleSet { return 1 << (rule % 64) }

func newSieve(rules []*rule) *sieve {
	s := &sieve{byWindow: map[uint64]ruleSet{}}
	for i, r := range rules {
		suited := slices.IndexFunc(r.tests, func(t test) bool { return t.field == "" && rarity(t.literals) >= windowSize })
		if suited < 0 {
			s.always |= only(i)
			continue
		}
		for _, literal := range r.tests[suited].literals {
			window := windowAt(literal, (len(literal)-windowSize)/2) // any would do
			hash := hashOf(window)
			s.hashes[hash/64] |= 1 << (hash % 64)
			s.byWindow[window] |= only(i)
		}
	}
	return s
}

// windowAt compiles to one load.
func windowAt(text string, at int) uint64 {
	w := text[at : at+windowSize]
	return uint64(w[0]) | uint64(w[1])<<8 | uint64(w[2])<<16 | uint64(w[3])<<24 |
		uint64(w[4])<<32 | uint64(w[5])<<40 | uint64(w[6])<<48 | uint64(w[7])<<56
}

// hashOf is Knuth's multiplicative hash, by 2^64 over the golden ratio.
func hashOf(window uint64) uint64 { return window * 0x9E3779B97F4A7C15 >> (64 - hashBits) }

// candidates returns the rules that may match an event with this label.
func (s *sieve) candidates(label string) ruleSet {
	found := s.always
	for at := 0; at+windowSize <= len(label); at++ {
		window := windowAt(label, at)
		if hash := hashOf(window); s.hashes[hash/64]&(1<<(hash%64)) != 0 {
			found |= s.byWindow[window]
		}
	}
	return found
}

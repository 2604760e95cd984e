package native

import (
	"slices"

	"github.com/causal-debug/causal/ingest/internal/jsonval"
	"github.com/causal-debug/causal/ingest/internal/records"
	"github.com/causal-debug/causal/internal/base/budget"
)

// sampleRecords is how many of a file's first records decide what its keys mean. That is
// enough to get past a header, and costs little beside reading the file.
const sampleRecords = 20

// sample is a file's first records, by key.
type sample struct {
	records    int
	keys       []*sampledKey // in order of first appearance
	isPrefixed bool          // a container or a host stands before some record
}

// sampledKey is a top-level key of the sample.
type sampledKey struct {
	name string
	// isInDoubt says that the key's values decide its meaning. Only then are they kept.
	isInDoubt bool
	values    []sampledValue
}

func newSampledKey(name string) *sampledKey {
	k := &sampledKey{name: name}
	k.isInDoubt = isTimeName(name) || processRank(name) != noName || slices.Contains(bags, name)
	if k.isInDoubt {
		k.values = make([]sampledValue, 0, sampleRecords)
	}
	return k
}

type sampledValue struct {
	record int // from 0
	raw    []byte
}

// takeSample parses the first records once, for all the decisions that rest on them.
func takeSample(poll *budget.Poll, text []byte) *sample {
	s := &sample{}
	byName := map[string]*sampledKey{}
	records.Sample(poll, text, func(_ []byte, members []jsonval.Member, prefix string) bool {
		for _, m := range members {
			k := byName[m.Key]
			if k == nil {
				k = newSampledKey(m.Key)
				byName[m.Key] = k
				s.keys = append(s.keys, k)
			}
			if k.isInDoubt {
				k.values = append(k.values, sampledValue{s.records, m.Raw})
			}
		}
		s.isPrefixed = s.isPrefixed || prefix != ""
		s.records++
		return s.records < sampleRecords
	})
	return s
}

// names returns the first keys' names.
func (s *sample) names() []string {
	const most = 1000 // the list is searched linearly
	var names []string
	for _, k := range s.keys[:min(len(s.keys), most)] {
		names = append(names, k.name)
	}
	return names
}

func (k *sampledKey) hasObject() bool {
	return slices.ContainsFunc(k.values, func(v sampledValue) bool { return v.raw[0] == '{' })
}

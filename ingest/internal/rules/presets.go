package rules

import (
	"slices"
	"sync"

	"github.com/causal-debug/causal/internal/base/presets"
	"github.com/causal-debug/causal/internal/base/textfile"
	"github.com/causal-debug/causal/internal/model/assemble"
)

// parsedPresets compiles them once, since that takes longer than reading a small log does.
var parsedPresets = sync.OnceValues(func() (parsed []*file, err error) {
	for _, name := range presets.Names() {
		preset, err := loadFile(textfile.Store{}, name)
		if err != nil {
			return nil, err
		}
		parsed = append(parsed, preset)
	}
	return parsed, nil
})

// withOwnCounts returns a copy of a preset that counts its own matches. Of a preset
// that is detected, only the rules that say what events mean are ever counted.
func (f *file) withOwnCounts() *file {
	c := *f
	c.meanings = nil
	for _, r := range f.meanings {
		c.meanings = append(c.meanings, &rule{definition: r.definition})
	}
	return &c
}

// detect returns the preset whose system wrote a log, or nil. A log that was written
// for causal, or converted, says all that it means already, whatever its labels are.
func detect(log *assemble.Log, candidates []*file) *file {
	if log.Authored() {
		return nil
	}
	m := newMatcher(log)
	for m.k = 1; m.k <= log.Len(); m.k++ {
		for _, preset := range candidates {
			if !slices.ContainsFunc(preset.detect, m.match) {
				continue
			}
			if m.field("role").Known() { // the program logs for itself what the preset would work out
				return nil
			}
			return preset
		}
	}
	return nil
}

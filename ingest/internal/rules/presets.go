package rules

import (
	"embed"
	"slices"
	"strings"
	"sync"

	"github.com/causal-debug/causal/internal/model/assemble"
)

//go:embed presets/*.txt
var presetFiles embed.FS

// Presets returns the names of the rules files that are built in.
func Presets() (names []string) {
	entries, _ := presetFiles.ReadDir("presets") // it is embedded
	for _, entry := range entries {
		names = append(names, strings.TrimSuffix(entry.Name(), ".txt"))
	}
	return names
}

// Preset returns the text of one.
func Preset(name string) (text string, found bool) {
	if !slices.Contains(Presets(), name) {
		return "", false
	}
	data, _ := presetFiles.ReadFile("presets/" + name + ".txt") // it is embedded
	return string(data), true
}

// parsedPresets compiles them once, since that takes longer than reading a small log does.
var parsedPresets = sync.OnceValues(func() (presets []*file, err error) {
	for _, name := range Presets() {
		preset, err := loadFile(name)
		if err != nil {
			return nil, err
		}
		presets = append(presets, preset)
	}
	return presets, nil
})

// withOwnCounts returns a copy of a preset that counts its own matches.
func (f *file) withOwnCounts() *file {
	fresh := func(rules []*rule) (copies []*rule) {
		for _, r := range rules {
			copies = append(copies, &rule{definition: r.definition})
		}
		return copies
	}
	c := *f
	c.reading = fresh(f.reading)
	c.meanings = fresh(f.meanings)
	c.detect = fresh(f.detect)
	return &c
}

// detect returns the preset whose system wrote a log, or nil. A log that was written
// for causal, or converted, says all that it means already, whatever its labels are.
func detect(log *assemble.Log, presets []*file) *file {
	if log.Authored() {
		return nil
	}
	m := newMatcher(log)
	for m.k = 1; m.k <= log.Len(); m.k++ {
		for _, preset := range presets {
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

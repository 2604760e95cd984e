package rules

import (
	"context"
	"errors"
	"io/fs"
	"runtime"
	"slices"
	"strings"
	"time"

	"golang.org/x/sync/errgroup"

	"github.com/causal-debug/causal/ingest/internal/shiviz"
	"github.com/causal-debug/causal/ingest/internal/stamp"
	"github.com/causal-debug/causal/ingest/internal/textlog"
	"github.com/causal-debug/causal/internal/base/budget"
	"github.com/causal-debug/causal/internal/base/diag"
	"github.com/causal-debug/causal/internal/base/presets"
	"github.com/causal-debug/causal/internal/base/textfile"
	"github.com/causal-debug/causal/internal/base/textfmt"
	"github.com/causal-debug/causal/internal/model/assemble"
	"github.com/causal-debug/causal/internal/model/trace"
)

// Set is all the rules of one run.
type Set struct {
	chosen   []*file // by the user, for every process
	extracts []*rule
	flags    []diag.Text // that gave the extracts
	presets  []*file     // to be detected, unless the user has turned that off
}

// Load reads the rules that the user names or, with none, the files that were found
// beside the logs. extracts are the expressions of --extract.
func Load(store textfile.Store, named, found, extracts []string) (*Set, error) {
	s := &Set{}
	if err := s.addExtracts(extracts); err != nil {
		return nil, err
	}
	choices := named
	if len(named) == 0 {
		choices = found
	}
	for i, choice := range choices {
		if choice == "none" || slices.Contains(choices[:i], choice) {
			continue
		}
		f, err := loadFile(store, choice)
		if err != nil {
			return nil, err
		}
		s.chosen = append(s.chosen, f)
	}
	if slices.Contains(named, "none") {
		return s, nil
	}
	parsed, err := parsedPresets()
	for _, preset := range parsed {
		s.presets = append(s.presets, preset.withOwnCounts())
	}
	return s, err
}

// loadFile reads a preset or, if there is none of that name, a file.
func loadFile(store textfile.Store, choice string) (*file, error) {
	if text, isPreset := presets.Text(choice); isPreset {
		return parse(choice, text, true)
	}
	if _, err := store.Stat(choice); errors.Is(err, fs.ErrNotExist) {
		return nil, diag.Errorf("--rules %s: there is no such file or preset; the presets are %s", textfmt.Safe(choice),
			strings.Join(presets.Names(), ", "))
	}
	text, err := store.ReadText(choice)
	if err != nil {
		return nil, err
	}
	return parse(choice, string(text), false)
}

// addExtracts makes a set rule of each expression.
func (s *Set) addExtracts(expressions []string) error {
	for _, expression := range expressions {
		pattern, err := shiviz.Compile(expression)
		if err != nil {
			return diag.Errorf("--extract: %w", err)
		}
		flag := diag.Textf("--extract %s", diag.Shell(expression))
		r := &rule{definition: definition{text: flag.Command, kind: kindSet,
			tests: []test{newTest("", pattern)}, keepsFields: true}}
		if r.groups() == nil {
			return diag.Errorf(`%s: it has no named group; name the variable, as in 'term (?<term>\d+)'`, flag)
		}
		s.extracts = append(s.extracts, r)
		s.flags = append(s.flags, flag)
	}
	return nil
}

// Files returns the paths of the files that were read.
func (s *Set) Files() (paths []string) {
	for _, f := range s.chosen {
		if !f.isPreset {
			paths = append(paths, f.name)
		}
	}
	return paths
}

// Chosen reports whether the user has given or named any rules.
func (s *Set) Chosen() bool { return len(s.chosen) > 0 }

// Reading returns what the rules say of how to read lines.
func (s *Set) Reading() (lines []textlog.LineRule, layouts []*stamp.Layout, zone *time.Location) {
	for _, f := range s.chosen {
		for _, r := range f.reading {
			switch r.kind {
			case kindLine:
				lines = append(lines, textlog.LineRule{Pattern: r.tests[0].pattern, Matches: &r.matches})
			case kindTime:
				layouts = append(layouts, r.layout)
			default:
				zone = r.zone
			}
		}
	}
	for i := range lines {
		lines[i].Layouts = layouts
	}
	return lines, layouts, zone
}

// CountTimes credits the time rules with what a file's clock has read by them.
func (s *Set) CountTimes(clock *stamp.Clock) {
	for _, f := range s.chosen {
		for _, r := range f.reading {
			r.matches.Add(int64(clock.UsedLayouts[r.layout]))
		}
	}
}

// Wants reports whether one of the user's rules may make something of a label.
func (s *Set) Wants(label string) bool {
	matches := func(t test) bool { return (t.field == "" || isLabelKey(t.field)) && t.pattern.MatchString(label) }
	return slices.ContainsFunc(s.rulesFor(nil), func(r *rule) bool { return slices.ContainsFunc(r.tests, matches) })
}

// rulesFor returns the rules of a process, in the order in which they apply. preset may be nil.
func (s *Set) rulesFor(preset *file) (rules []*rule) {
	if preset != nil {
		rules = append(rules, preset.meanings...)
	}
	for _, f := range s.chosen {
		rules = append(rules, f.meanings...)
	}
	return append(rules, s.extracts...)
}

// replacesPresets reports whether the user has said what events mean, and not only how to read them.
func (s *Set) replacesPresets() bool {
	return slices.ContainsFunc(s.chosen, func(f *file) bool { return len(f.meanings) > 0 })
}

// Interpreter returns what applies the rules to the processes, side by side.
func (s *Set) Interpreter(ctx context.Context) assemble.Interpreter {
	return func(logs []*assemble.Log, x *trace.Execution) error {
		detected := make([]*file, len(logs))
		var group errgroup.Group
		group.SetLimit(runtime.GOMAXPROCS(0))
		for p, log := range logs {
			group.Go(func() error {
				detected[p] = detect(log, s.presets)
				rules := s.rulesFor(detected[p])
				if s.replacesPresets() {
					rules = s.rulesFor(nil)
				}
				if len(rules) == 0 {
					return nil
				}
				return apply(&budget.Poll{Ctx: ctx}, log, rules)
			})
		}
		if err := group.Wait(); err != nil {
			return err
		}
		s.report(x, detected)
		return nil
	}
}

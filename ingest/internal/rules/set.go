package rules

import (
	"context"
	"errors"
	"os"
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
func Load(named, found, extracts []string) (*Set, error) {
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
		f, err := loadFile(choice)
		if err != nil {
			return nil, err
		}
		s.chosen = append(s.chosen, f)
	}
	if slices.Contains(named, "none") {
		return s, nil
	}
	presets, err := parsedPresets()
	for _, preset := range presets {
		s.presets = append(s.presets, preset.unused())
	}
	return s, err
}

func loadFile(choice string) (*file, error) {
	if text, isPreset := Preset(choice); isPreset {
		return parse(choice, text, true)
	}
	if _, err := os.Stat(choice); errors.Is(err, os.ErrNotExist) {
		return nil, diag.Errorf("--rules %s: there is no such file or preset; the presets are %s", textfmt.Safe(choice),
			strings.Join(Presets(), ", "))
	}
	text, err := textfile.ReadText(choice)
	if err != nil {
		return nil, err
	}
	return parse(choice, string(text), false)
}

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
	return slices.ContainsFunc(s.rulesFor(nil), func(r *rule) bool {
		return slices.ContainsFunc(r.tests, func(t test) bool { return (t.field == "" || isLabelKey(t.field)) && t.pattern.MatchString(label) })
	})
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

// report tells the execution which rules were used, and what became of each.
func (s *Set) report(x *trace.Execution, detected []*file) {
	for _, preset := range s.presets {
		var processes []string
		for p, own := range detected {
			if own == preset {
				processes = append(processes, x.Processes[p].Name)
			}
		}
		switch {
		case processes == nil:
		case !s.replacesPresets():
			x.Remarks.Notes.Once("the preset %s is used for %s; causal rules %[1]s prints it, and --rules none turns it off",
				preset.name, textfmt.Names(processes, 6))
			preset.report(x)
		case !s.sets("role"):
			x.Remarks.Notes.Once("the rules given replace the preset %s, which fits these logs; "+
				"to have both, pass --rules %[1]s --rules %s", preset.name, diag.Shell(s.chosen[0].name))
		}
	}
	for _, f := range s.chosen {
		f.report(x)
	}
	for i, r := range s.extracts {
		x.Rules = append(x.Rules, trace.Rule{Text: r.text, Matches: int(r.matches.Load())})
		if r.matches.Load() == 0 {
			x.Remarks.Notes.Once("%s matches no event's label; --field label=PATH says where a JSON log keeps its text", s.flags[i])
		}
	}
}

func (s *Set) sets(name string) bool {
	return slices.ContainsFunc(s.rulesFor(nil), func(r *rule) bool { return r.kind == kindSet && slices.Contains(r.variables(), name) })
}

func (f *file) report(x *trace.Execution) {
	x.RuleChecks = append(x.RuleChecks, f.checks...)
	all := slices.Concat(f.reading, f.meanings)
	slices.SortFunc(all, func(a, b *rule) int { return a.pos.Line - b.pos.Line })
	total := int64(0)
	for _, r := range all {
		if r.kind == kindZone {
			continue
		}
		matches := r.matches.Load()
		total += matches
		x.Rules = append(x.Rules, trace.Rule{Pos: r.pos, Text: r.text, Matches: int(matches)})
		switch unresolved := r.unresolved.Load(); {
		case f.isPreset:
		case matches == 0:
			x.Remarks.Warnings.Add(r.pos, "this rule matches no line; causal analyze shows the kinds of line that no rule matched")
		case unresolved == matches:
			x.Remarks.Warnings.Add(r.pos, "this rule matches %s, but none has all that it refers to; "+
				"check each $name against its groups and the fields", textfmt.Count(int(matches), "line"))
		case unresolved > 0:
			x.Remarks.Notes.Add(r.pos, "%d of the %d lines that this rule matches lack something that it refers to, so "+
				"that is left out there", unresolved, matches)
		}
	}
	if f.isPreset && total == 0 {
		x.Remarks.Warnings.Add(diag.Pos{}, "the preset %s matches no line; check that these are that system's logs", f.name)
	}
}

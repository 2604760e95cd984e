package rules

import (
	"slices"

	"github.com/causal-debug/causal/internal/base/diag"
	"github.com/causal-debug/causal/internal/base/textfmt"
	"github.com/causal-debug/causal/internal/model/trace"
)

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
		case !s.sets("role"): // rules that do are most likely a changed copy of the preset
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

// sets reports whether one of the user's rules sets a variable.
func (s *Set) sets(name string) bool {
	return slices.ContainsFunc(s.rulesFor(nil), func(r *rule) bool { return r.kind == kindSet && slices.Contains(r.variables(), name) })
}

// report lists a file's rules in the execution, and remarks on those that did nothing. A preset
// covers many versions of its system, so only one that matches nothing at all is remarked on.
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
		unresolved := r.unresolved.Load()
		switch {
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

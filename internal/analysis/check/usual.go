package check

import (
	"slices"

	"github.com/causal-debug/causal/hb"
	"github.com/causal-debug/causal/internal/base/textfmt"
	"github.com/causal-debug/causal/internal/model/probe"
	"github.com/causal-debug/causal/internal/model/trace"
	"github.com/causal-debug/causal/predicate"
)

// Usual returns the properties to check when none is asked for: those in the
// checks.txt beside the logs or, with no such file, those that came with the rules.
// A preset cannot know what the logs will show, so one of its properties that reads
// what no line set is left out, with a note.
func Usual(g *hb.Graph) (properties []*Property, notes []string, err error) {
	x := trace.Of(g)
	if len(x.CheckFiles) > 0 {
		properties, err = readFiles(x.CheckFiles, x.ReadCheckFile)
		return properties, nil, err
	}
	for _, line := range x.RuleChecks {
		p, err := ParseLine(line.Pos, line.Text)
		if err != nil {
			return nil, nil, err
		}
		switch {
		case p == nil:
		case line.InPreset && !p.canBeAsked(g):
			name := textfmt.Safe(p.Name())
			notes = append(notes, "the preset's check “"+name+"” is left out, since no line sets all that it reads")
		default:
			properties = append(properties, p)
		}
	}
	return properties, notes, nil
}

// canBeAsked reports whether the logs set what the property reads.
func (p *Property) canBeAsked(g *hb.Graph) bool {
	if !p.Kind.TakesPredicate {
		return true
	}
	compiled, err := predicate.Compile(g, p.Predicate)
	return err == nil && !slices.ContainsFunc(probe.Of(compiled).Lacks, probe.Lack.IsMissing) && len(compiled.Readings(g.Final())) > 0
}

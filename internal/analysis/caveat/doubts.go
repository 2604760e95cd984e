package caveat

import (
	"fmt"
	"slices"
	"strings"

	"github.com/causal-debug/causal/internal/base/diag"
	"github.com/causal-debug/causal/internal/base/textfmt"
	"github.com/causal-debug/causal/internal/model/probe"
	"github.com/causal-debug/causal/internal/model/trace"
	"github.com/causal-debug/causal/internal/model/value"
)

// Doubts returns the doubts that a predicate raises about the logs that it is bound to.
func Doubts(program *probe.Program) *diag.Remarks {
	var remarks diag.Remarks
	if d := program.X.SoleProcess; program.ComparesProcesses && d.Sign != "" {
		remarks.Doubt(d)
	}
	if program.X.Whole() == nil { // That no event of one trace sets a variable is no sign of a misreading.
		doubtUnset(program, &remarks)
	}
	if part := program.X.Part; part != nil && part.IsAlone && part.Whole == nil {
		for _, lack := range program.Lacks { // The other runs were not read, so it may be a typo.
			if lack.IsMissing() {
				remarks.Warnings.Once("%s in this run; check its spelling", lack)
			}
		}
	}
	remarks.Address(program.X.Audience)
	return &remarks
}

// doubtUnset looks for variables that the predicate reads, and that no event of any process sets.
// One such may be a constant, given by "init". It is suspect if the predicate reads
// nothing else, if it never has a value, or if events set a variable of nearly its name.
func doubtUnset(program *probe.Program, remarks *diag.Remarks) {
	x := program.X
	var unset []string
	readsChange := program.ReadsOthers
	for _, name := range program.Variables {
		if isSetByEvents(x, name) {
			readsChange = true
		} else {
			unset = append(unset, name)
		}
	}
	for _, name := range unset {
		lookalike := lookalikeOf(x, name)
		if readsChange && lookalike == "" && hasValue(x, name) {
			continue
		}
		remedy := diag.Textf("log it when it changes, make it of the lines' text with a set rule or --extract, " +
			"or say where the variables are with --field state=PATH")
		if lookalike != "" {
			remedy = diag.Textf("events set %q, so read that, or say where the variables are with --field state=PATH", lookalike)
		}
		sign := fmt.Sprintf("no event sets %s, which the predicate reads", textfmt.Safe(name))
		remarks.Doubt(diag.Doubt{Sign: sign, Remedy: remedy})
	}
}

func isSetByEvents(x *trace.Execution, name string) bool {
	return slices.ContainsFunc(x.Processes, func(p *trace.Process) bool {
		v := p.Variable(name)
		return v != nil && v.Assignments > 0 && v.Kinds() != value.KindUnknown
	})
}

func hasValue(x *trace.Execution, name string) bool {
	return slices.ContainsFunc(x.Processes, func(p *trace.Process) bool {
		v := p.Variable(name)
		return v != nil && v.Kinds() != value.KindUnknown
	})
}

// lookalikeOf returns a variable that events set, and that is name in another case or under a prefix, or "".
func lookalikeOf(x *trace.Execution, name string) string {
	for _, process := range x.Processes {
		for _, v := range process.Variables {
			last := v.Name[strings.LastIndexByte(v.Name, '.')+1:]
			isSet := v.Assignments > 0 && v.Kinds() != value.KindUnknown
			if isSet && (strings.EqualFold(v.Name, name) || strings.EqualFold(last, name)) {
				return v.Name
			}
		}
	}
	return ""
}

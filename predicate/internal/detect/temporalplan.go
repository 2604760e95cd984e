package detect

import (
	"fmt"
	"slices"
	"strings"

	"github.com/causal-debug/causal/internal/base/textfmt"
	"github.com/causal-debug/causal/internal/cuts/walk"
	"github.com/causal-debug/causal/predicate/internal/bind"
	"github.com/causal-debug/causal/predicate/internal/normal"
)

// quotedFormula is how many columns of a formula a line of the plan, or of progress, shows.
const quotedFormula = 60

// planStep is a method that served a temporal operator, for one binding of its names or for several.
type planStep struct {
	method label
	expr   *bind.Expr
	detail string // of the first binding
}

func quote(formula *normal.Formula) string { return quoteOperator(formula.Expr) }

func quoteOperator(e *bind.Expr) string {
	return textfmt.Clip(textfmt.OneLine(e.Operator.Source), quotedFormula)
}

// record notes for the plan that a method served a formula.
func (s *solver) record(method label, formula *normal.Formula, detail string) {
	isSame := func(step planStep) bool { return step.method.name == method.name && step.expr == formula.Expr }
	if method.name != "" && !slices.ContainsFunc(s.steps, isSame) {
		s.steps = append(s.steps, planStep{method, formula.Expr, detail})
	}
}

func (s *solver) recordTasks(tasks []task, formula *normal.Formula) {
	for _, t := range tasks {
		if t.method != constantCase {
			s.record(t.method.label, formula, "")
		}
	}
}

func (d *Detector) namesOf(axes []walk.Axis) string {
	var names []string
	for _, axis := range axes {
		names = append(names, d.x.Processes[axis.Process].Name)
	}
	return textfmt.Names(names, processesShown)
}

// addTemporalPlan puts what was done for the temporal operators before the rest of a plan.
func (d *Detector) addTemporalPlan(answer *Answer) {
	if len(d.solver.steps) == 0 {
		return
	}
	names := strings.FieldsFunc(answer.Method, func(r rune) bool { return r == '+' })
	var plan []string
	for _, step := range d.solver.steps {
		names = append(names, step.method.name)
		line := fmt.Sprintf("%s by %s", quoteOperator(step.expr), step.method.name)
		if step.detail != "" {
			line += " (" + step.detail + ")"
		}
		plan = append(plan, line+": "+step.method.reason)
	}
	slices.Sort(names)
	answer.Method = strings.Join(slices.Compact(names), "+")
	answer.Plan = append(plan, answer.Plan...)
}

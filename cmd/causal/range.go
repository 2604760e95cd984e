package main

import (
	"context"
	"strings"

	"github.com/spf13/cobra"

	"github.com/causal-debug/causal/hb"
	"github.com/causal-debug/causal/internal/analysis/group"
	"github.com/causal-debug/causal/internal/output/report"
	"github.com/causal-debug/causal/internal/output/textpage"
	"github.com/causal-debug/causal/predicate"
)

type rangeJob struct {
	*app
	method   methodFlag
	withPlan bool
}

func (a *app) rangeCommand() *cobra.Command {
	j := &rangeJob{app: a}
	command := &cobra.Command{
		Use:   "range EXPRESSION [LOGS...]",
		Short: "Find the least and greatest value that an expression may have had",
		Long: `Find the least and greatest value of a numeric expression over all consistent
global states, with a state for each.
Exit status: 0 found, 1 it has a value in no state, 3 undecided.`,
		Example: `  causal range '|x1-x2|' logs/
  causal range 'count(transit)' logs/`,
		Args: cobra.MatchAll(needs(1, "a numeric expression"), comesBeforeLogs),
	}
	a.jsonFlag(command)
	j.method.register(command)
	command.Flags().BoolVar(&j.withPlan, "explain", false, "show the plan")
	a.eachFlag(command, j.runEach)
	return a.readsLogs(command, 1, j.run)
}

func (j *rangeJob) runEach(ctx context.Context, set *group.Set, args []string) error {
	q := group.Question{Kind: group.Range, Source: args[0], Enumerate: j.method.options().Enumerate}
	return j.askGroups(ctx, set, q, j.withPlan)
}

func (j *rangeJob) run(ctx context.Context, g *hb.Graph, args []string) error {
	expression := strings.TrimSpace(args[0])
	extent, err := predicate.Range(ctx, g, expression, j.method.options())
	if err != nil {
		return err
	}
	j.console.say("note", extent.Notes...)
	if extent.Reason != "" {
		return j.undecided(extent.Reason, textpage.RangeSoFar(extent), report.RangeSoFar(g, extent))
	}
	if extent.Min == nil {
		j.status = statusNo
	}
	if j.json {
		return j.writeJSON(report.Range(g, expression, extent))
	}
	j.page().Range(g, expression, extent)
	j.page().Method(extent.Method, extent.Plan, j.withPlan)
	return nil
}

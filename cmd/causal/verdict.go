package main

import (
	"context"
	"errors"

	"github.com/spf13/cobra"

	"github.com/causal-debug/causal/hb"
	"github.com/causal-debug/causal/internal/analysis/group"
	"github.com/causal-debug/causal/internal/analysis/question"
	"github.com/causal-debug/causal/internal/output/evidence"
	"github.com/causal-debug/causal/internal/output/report"
	"github.com/causal-debug/causal/predicate"
	"github.com/causal-debug/causal/render"
)

var verdictStatus = map[predicate.Verdict]status{predicate.True: statusYes, predicate.False: statusNo, predicate.Undecided: statusUndecided}

func (a *app) possiblyCommand() *cobra.Command {
	return a.verdictCommand(question.Possibly, &cobra.Command{
		Use:   "possibly PREDICATE [LOGS...]",
		Short: "Decide whether a predicate holds in some consistent global state",
		Long: `Decide whether a predicate holds in some consistent global state, and show one.
Exit status: 0 true, 1 false, 3 undecided.
` + predicateHelp,
		Example: `  causal possibly '|x1-x2| > 50' logs/
  causal possibly 'count(p: p.role == "leader") > 1' logs/ --skew 50ms
  causal possibly 'cycle(waits_for)' logs/ --svg deadlock.svg
  causal possibly 'orders.open.rmw > 1' spans/ --each key`,
	})
}

func (a *app) definitelyCommand() *cobra.Command {
	return a.verdictCommand(question.Definitely, &cobra.Command{
		Use:   "definitely PREDICATE [LOGS...]",
		Short: "Decide whether every run passes through a state where a predicate holds",
		Long: `Decide whether every run that the logs allow passes through a state in which a
predicate holds, and if not show a run that avoids it.
Exit status: 0 true, 1 false, 3 undecided.
` + predicateHelp,
		Example: `  causal definitely '|x1-x2| > 50' logs/
  causal definitely 'all(p: p.ready)' logs/ --json`,
	})
}

type verdictJob struct {
	*app
	modality    question.Modality
	method      methodFlag
	withPlan    bool
	svg, format string
	window      render.Window
}

func (a *app) verdictCommand(modality question.Modality, command *cobra.Command) *cobra.Command {
	j := &verdictJob{app: a, modality: modality}
	command.Args = cobra.MatchAll(needs(1, "a predicate"), comesBeforeLogs)
	a.jsonFlag(command)
	j.method.register(command)
	command.Flags().BoolVar(&j.withPlan, "explain", false, "show the plan")
	command.Flags().StringVar(&j.svg, "svg", "", "draw the evidence in this `file`")
	windowFlags(command, &j.window)
	command.PreRunE = func(*cobra.Command, []string) (err error) {
		if j.svg == "" && isChosen(j.window) {
			return errors.New("--around, --only and --max-nodes choose what --svg FILE draws; give that too")
		}
		if err := a.refuseSharedOutput("--svg", j.svg); err != nil {
			return err
		}
		j.format, err = pictureFormat("svg", j.svg, "svg", "dot")
		return err
	}
	a.eachFlag(command, j.runEach)
	return a.readsLogs(command, 1, j.run)
}

func (j *verdictJob) runEach(ctx context.Context, set *group.Set, args []string) error {
	q := group.Question{Kind: group.Kind(j.modality), Source: args[0], Enumerate: j.method.options().Enumerate}
	return j.askGroups(ctx, set, q, j.withPlan)
}

func (j *verdictJob) run(ctx context.Context, g *hb.Graph, args []string) error {
	p, err := j.compile(g, args[0])
	if err != nil {
		return err
	}
	if err := j.checkOutput(j.svg); err != nil {
		return err
	}
	answer, err := question.Ask(ctx, j.modality, p, j.method.options())
	if err != nil {
		return err
	}
	j.status = verdictStatus[answer.Verdict]
	j.noteCaveats(answer)
	draws := j.svg != "" && answer.Verdict != predicate.Undecided
	if j.json {
		err = j.writeJSON(report.Answer(g, answer))
	} else if !draws || j.svg != "-" {
		j.page().Answer(g, answer)
		j.page().Method(answer.Method, answer.Plan, j.withPlan)
	}
	if err != nil || !draws {
		return err
	}
	j.flush()
	picture, err := evidence.Draw(ctx, g, answer, j.window)
	if err == nil {
		err = j.writePicture(ctx, picture, j.format, j.svg, string(j.modality))
	}
	return j.unfinished(ctx, err)
}

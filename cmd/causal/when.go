package main

import (
	"bufio"
	"context"
	"time"

	"github.com/spf13/cobra"

	"github.com/causal-debug/causal/hb"
	"github.com/causal-debug/causal/internal/analysis/group"
	"github.com/causal-debug/causal/internal/analysis/question"
	"github.com/causal-debug/causal/internal/output/evidence"
	"github.com/causal-debug/causal/internal/output/report"
)

type whenJob struct {
	*app
	atLeast time.Duration
	svg     string
}

func (a *app) whenCommand() *cobra.Command {
	j := &whenJob{app: a}
	command := &cobra.Command{
		Use:   "when PREDICATE [LOGS...]",
		Short: "List when a predicate held, and for how long, by the wall clocks",
		Long: `Take the wall clocks at their word, and list the stretches of time in which a
predicate held, with the lines that began and ended each. With --skew, say which
of them are certain. Exit status: 0 if there is one, 1 if not.
` + predicateHelp,
		Example: `  causal when 'count(p: p.role == "leader") > 1' logs/
  causal when 'count(p: p.role == "leader") == 0' logs/ --for 5s --down n3
  causal when '!up(n1)' logs/ --svg timeline.svg`,
		Args: cobra.MatchAll(needs(1, "a predicate"), comesBeforeLogs),
		PreRunE: func(*cobra.Command, []string) error {
			if err := a.refuseSharedOutput("--svg", j.svg); err != nil {
				return err
			}
			_, err := pictureFormat("svg", j.svg, "svg")
			return err
		},
	}
	command.Flags().Var(durationFlag(func(d time.Duration) { j.atLeast = d }), "for", "keep only the episodes that last at least this long")
	command.Flags().StringVar(&j.svg, "svg", "", "draw a timeline in this `file`")
	a.jsonFlag(command)
	a.eachFlag(command, j.runEach)
	return a.readsLogs(command, 1, j.run)
}

func (j *whenJob) runEach(ctx context.Context, set *group.Set, args []string) error {
	return j.askGroups(ctx, set, group.Question{Kind: group.When, Source: args[0], AtLeast: j.atLeast}, false)
}

func (j *whenJob) run(ctx context.Context, g *hb.Graph, args []string) error {
	p, err := j.compile(g, args[0])
	if err != nil {
		return err
	}
	if err := j.checkOutput(j.svg); err != nil {
		return err
	}
	found, err := question.When(ctx, p, j.atLeast)
	if err != nil {
		return err
	}
	if err := j.remark(&found.Remarks); err != nil {
		return err
	}
	if len(found.Episodes) == 0 {
		j.status = statusNo
	}
	if j.json {
		err = j.writeJSON(report.Episodes(g, p, found))
	} else if j.svg != "-" {
		j.page().Episodes(p, found, j.atLeast)
	}
	if err != nil || j.svg == "" {
		return err
	}
	return j.writeTo(j.svg, func(w *bufio.Writer) error { return evidence.WriteTimeline(w, p, found) })
}

package main

import (
	"bufio"
	"context"
	"encoding/json"
	"errors"
	"os"
	"strings"

	"github.com/spf13/cobra"

	"github.com/causal-debug/causal/hb"
	"github.com/causal-debug/causal/internal/analysis/check"
	"github.com/causal-debug/causal/internal/analysis/group"
	"github.com/causal-debug/causal/internal/output/report"
)

var outcomeStatus = map[check.Outcome]status{check.Pass: statusYes, check.Fail: statusNo, check.Undecided: statusUndecided}

type checkJob struct {
	*app
	chosen propertyFlags
	junit  string
}

func (a *app) checkCommand() *cobra.Command {
	j := &checkJob{app: a}
	command := &cobra.Command{
		Use:   "check [LOGS...]",
		Short: "Check properties of a run, as in CI",
		Long: `Check the properties given as flags or, with none, those in the logs' checks.txt.
That file has one a line, its name optional:

  always "money is conserved": sum(p: p.balance) + sum(m in transit: m.amount) == 700
  never: count(p: p.leader) > 1
  never for 5s "no leader": count(p: p.leader) == 0
  never each trace: seen("start commit") > 0 && seen("end prepare") == 0
  fifo

With no checks.txt, a preset brings the usual checks of its system.
Exit status: 0 all pass, 1 one fails, 3 none fails but one is undecided.`,
		Example: `  causal check logs/
  causal check logs/ --never 'count(p: p.leader) > 1' --causal --junit report.xml
  causal check nightly/ --each run --junit report.xml`,
		PreRunE: func(*cobra.Command, []string) error {
			a.limits.onNoResult = func(a *app, reason string) error { return a.reportUnchecked(reason, j.junit) }
			return a.refuseSharedOutput("--junit", j.junit)
		},
	}
	j.chosen.register(command)
	command.Flags().StringVar(&j.junit, "junit", "", "also write a JUnit report to this `file`")
	a.jsonFlag(command)
	a.eachFlag(command, j.runEach)
	return a.readsLogs(command, 0, j.run)
}

var errNothingToCheck = errors.New("there is nothing to check; name the folder that has checks.txt, " +
	"or give --checks FILE, or a flag such as --fifo or --never PREDICATE")

func (j *checkJob) runEach(ctx context.Context, set *group.Set, _ []string) error {
	j.inputs = append(j.inputs, j.chosen.files...)
	if set.Holds(j.junit) {
		j.inputs = append(j.inputs, j.junit)
	}
	if err := j.checkOutput(j.junit); err != nil {
		return err
	}
	var keep check.Keep[json.RawMessage]
	if j.json {
		keep = report.KeepSuite(j.given)
	}
	grouped, err := check.RunEach(ctx, set, j.chosen.files, j.chosen.given(), keep)
	if errors.Is(err, check.ErrNothingToCheck) {
		return errNothingToCheck
	}
	if err != nil {
		return err
	}
	grouped.Remarks.Merge(check.Remarks(grouped.Results))
	if err := j.remark(&grouped.Remarks); err != nil {
		return err
	}
	if err := j.writeJUnit(j.junit, grouped.Results); err != nil {
		return err
	}
	j.status = outcomeStatus[check.Worst(grouped.Results)]
	if j.json {
		return j.writeJSON(report.GroupedSuite(set.Whole, grouped))
	}
	j.page().Suite(grouped.Results)
	return nil
}

func (j *checkJob) run(ctx context.Context, g *hb.Graph, _ []string) error {
	properties, err := j.properties(g, j.chosen.files, j.chosen.given())
	if err != nil {
		return err
	}
	if len(properties) == 0 {
		return errNothingToCheck
	}
	if err := j.checkOutput(j.junit); err != nil {
		return err
	}
	results, err := check.RunSuite(ctx, g, properties)
	if err != nil {
		return err
	}
	if err := j.remark(check.Remarks(results)); err != nil {
		return err
	}
	if err := j.writeJUnit(j.junit, results); err != nil {
		return err
	}
	j.status = outcomeStatus[check.Worst(results)]
	if j.json {
		return j.writeJSON(report.Suite(g, results))
	}
	j.page().Suite(results)
	return nil
}

// writeJUnit does nothing for an empty path.
func (a *app) writeJUnit(path string, results []*check.Result) error {
	if path == "" {
		return nil
	}
	return a.writeTo(path, func(w *bufio.Writer) error { return report.WriteJUnit(w, results) })
}

// reportUnchecked leaves no earlier report to pass for this run's.
func (a *app) reportUnchecked(reason, junit string) error {
	// The inputs are not known yet, so nothing but a report may be replaced.
	old, unreadable := os.ReadFile(junit)
	if unreadable != nil || strings.HasPrefix(string(old), report.JUnitStart) {
		if err := a.writeJUnit(junit, check.Unread(reason)); err != nil {
			return err
		}
	}
	return a.undecided(reason, "", report.NoSuite())
}

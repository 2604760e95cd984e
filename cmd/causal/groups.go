package main

import (
	"context"
	"errors"
	"fmt"
	"slices"
	"strings"

	"github.com/spf13/cobra"

	"github.com/causal-debug/causal/hb"
	"github.com/causal-debug/causal/internal/analysis/check"
	"github.com/causal-debug/causal/internal/analysis/group"
	"github.com/causal-debug/causal/internal/base/textfmt"
	"github.com/causal-debug/causal/internal/output/report"
)

// groupFlags are --each, which asks of every group, and --group, which opens one.
type groupFlags struct {
	each   group.By
	groups []string

	askEach  map[*cobra.Command]groupAction // of the commands that take --each
	use      group.Use
	question []string // the command as given, without its logs and how to read them
	asked    []string // its flags that say what is asked
}

// groupAction is a command's work under --each. args are those before the logs.
type groupAction func(ctx context.Context, set *group.Set, args []string) error

func (a *app) eachFlag(command *cobra.Command, act groupAction) {
	if a.input.askEach == nil {
		a.input.askEach = map[*cobra.Command]groupAction{}
	}
	a.input.askEach[command] = act
	command.Flags().Var(&parsedFlag{kind: "group", parse: func(text string) error {
		a.input.each = group.By(text)
		if text == "" {
			return errors.New("expected trace, run, or the name of a field")
		}
		return nil
	}}, "each", "ask once for each trace, each run (a subfolder), or each value of this field or attribute")
}

// rememberQuestion keeps what openCommand repeats.
func (in *inputFlags) rememberQuestion(command *cobra.Command, args []string) {
	in.question = []string{command.Name()}
	for _, arg := range args {
		in.question = append(in.question, textfmt.OneLine(strings.TrimSpace(arg)))
	}
	names := []string{"for", "method", "checks"}
	for _, kind := range check.Kinds {
		names = append(names, kind.Name)
	}
	in.asked = spellFlags(command, names)
	if in.askEach[command] != nil {
		in.use = group.ToAsk
	}
}

// openCommand spells the command that asks the same of one group alone.
func (in *inputFlags) openCommand(selectors ...group.Selector) string {
	shorter := *in
	if alone := group.PathsOfRun(in.paths, selectors[0]); alone != nil {
		shorter.paths, selectors = alone, selectors[1:]
	}
	line := shorter.suggest(in.question...)
	args := slices.Clone(in.asked)
	for _, s := range selectors {
		if !slices.Contains(in.groups, s.String()) {
			args = append(args, "--group", s.String())
		}
	}
	for _, arg := range args {
		line += " " + textfmt.Shell(arg)
	}
	return line
}

// loadGroups reads the logs, and opens the groups that --group picks. Under --each it divides what
// that leaves; runs are not read yet, and have no graph.
func (a *app) loadGroups(ctx context.Context) (g *hb.Graph, set *group.Set, err error) {
	paths, err := a.input.logPaths()
	if err != nil {
		return nil, nil, err
	}
	selectors, each, err := a.input.selection()
	if err != nil {
		return nil, nil, err
	}
	outermost := each
	if len(selectors) > 0 {
		outermost = selectors[0].By
	}
	switch {
	case outermost != group.ByRun:
		g, err = a.load(group.Reading(ctx, outermost), paths)
	case len(selectors) == 0:
		set, err = a.findRuns(ctx, paths)
		return nil, set, err
	default:
		g, err = a.openRun(ctx, paths, selectors[0].Name)
		selectors = selectors[1:]
	}
	if err != nil {
		return nil, nil, err
	}
	g, err = group.Within(ctx, g, selectors, a.input.use)
	if err != nil || each == "" {
		return g, nil, err
	}
	set, err = group.Of(g, each)
	return g, set, err
}

// selection reads --group and --each. Picking a group of the kind that --each names leaves nothing to divide.
func (in *inputFlags) selection() (selectors []group.Selector, each group.By, err error) {
	each = in.each
	for _, text := range in.groups {
		s, err := group.ParseSelector(text)
		if err != nil {
			return nil, "", fmt.Errorf("--group %s: %w", textfmt.Shell(text), err)
		}
		if slices.ContainsFunc(selectors, func(other group.Selector) bool { return other.By == s.By }) {
			return nil, "", fmt.Errorf("--group is given twice for %s, and opens one group; choose one", textfmt.Safe(string(s.By)))
		}
		if s.By == each {
			each = ""
		}
		selectors = append(selectors, s)
	}
	if i := slices.IndexFunc(selectors, func(s group.Selector) bool { return s.By == group.ByRun }); i > 0 {
		selectors = slices.Concat(selectors[i:i+1], selectors[:i], selectors[i+1:])
	}
	return selectors, each, nil
}

func (a *app) findRuns(ctx context.Context, paths []string) (*group.Set, error) {
	load := func(ctx context.Context, paths []string, execution int) (*hb.Graph, error) {
		options := a.input.Options
		options.Execution = max(options.Execution, execution)
		return a.readLogs(ctx, paths, options)
	}
	set, err := group.Runs(ctx, paths, load, a.input.Execution > 0)
	if err != nil {
		return nil, err
	}
	return set, a.remark(&set.Remarks)
}

func (a *app) openRun(ctx context.Context, paths []string, name string) (*hb.Graph, error) {
	set, err := a.findRuns(ctx, paths)
	if err != nil {
		return nil, err
	}
	g, err := set.Open(ctx, name, a.input.use)
	if err != nil {
		return nil, err
	}
	a.noteRead(g)
	return g, nil
}

// askGroups puts a question to every group, and prints the answer.
func (a *app) askGroups(ctx context.Context, set *group.Set, q group.Question, withPlan bool) error {
	if a.given["svg"] != nil {
		return errors.New("--svg draws the evidence of one execution; give --group in place of --each, to draw that of one group")
	}
	if a.json {
		answer, err := askAndRemark(ctx, a, set, q, report.Keeper(q, a.given))
		if err != nil {
			return err
		}
		return a.writeJSON(report.Groups(answer))
	}
	answer, err := askAndRemark(ctx, a, set, q, a.page().Keeper(q, withPlan))
	if err != nil {
		return err
	}
	a.page().Groups(answer)
	return nil
}

func askAndRemark[T any](ctx context.Context, a *app, set *group.Set, q group.Question, keeper group.Keeper[T]) (*group.Report[T], error) {
	answer, err := group.Ask(ctx, set, q, keeper)
	if err != nil {
		return nil, err
	}
	a.status = verdictStatus[answer.Verdict]
	return answer, a.remark(&answer.Remarks)
}

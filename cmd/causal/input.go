package main

import (
	"context"
	"errors"
	"fmt"
	"slices"
	"strings"
	"time"

	"github.com/spf13/cobra"

	"github.com/causal-debug/causal/hb"
	"github.com/causal-debug/causal/ingest"
	"github.com/causal-debug/causal/internal/analysis/group"
	"github.com/causal-debug/causal/internal/analysis/input"
	"github.com/causal-debug/causal/internal/base/budget"
	"github.com/causal-debug/causal/internal/base/diag"
	"github.com/causal-debug/causal/internal/base/textfmt"
)

const defaultLogs = "logs"

// inputFlags say how to read the logs.
type inputFlags struct {
	ingest.Options
	paths []string
	again []string // the flags as given, for a command that is suggested

	groupFlags
}

// inputFlagNames are the flags that a suggested command repeats, to read the logs in the same way.
var inputFlagNames = []string{
	"format", "field", "match", "rules", "extract", "regex", "delimiter", "execution",
	"trace", "down", "skew", "time-unit", "init", "partial", "strict", "group",
}

func (in *inputFlags) register(command *cobra.Command) {
	flags := command.Flags()
	formats := ingest.Formats()
	choiceFlag(command, &in.Format, "format",
		"read the logs as "+strings.Join(formats, ", ")+" (default: by their content)", append(formats, "auto")...)
	flags.StringArrayVar(&in.Fields, "field", nil, "where JSON logs keep a key, as `KEY=PATH`: process=node, clock=pkt.vc, or time=- for none")
	choiceFlag(command, &in.Match, "match", "pair sends with receives by id (the default), or by channel with fifo", "id", "fifo")
	flags.StringArrayVar(&in.Rules, "rules", nil, "make state, messages and crashes of the logs' text by this `file or preset`, or none")
	flags.StringArrayVar(&in.Extract, "extract", nil, "make variables of the named groups of this `expression` where it matches a label")
	flags.StringVar(&in.Regex, "regex", "", "ShiViz's parser `expression`, with the groups host, clock and event")
	flags.StringVar(&in.Delimiter, "delimiter", "", "ShiViz's `expression` for the line between executions")
	flags.Var(countFlag(&in.Execution), "execution", "which of a log's executions to read, from 1")
	flags.StringArrayVar(&in.Traces, "trace", nil, "read only the spans of the trace with this `id`; repeat it for several")
	flags.StringArrayVar(&in.groups, "group", nil, "open one group alone, as `KEY=VALUE`: trace=ID, run=NAME, or a field and its value")
	flags.StringArrayVar(&in.Down, "down", nil, "this `process` died after its last line, or when NAME@TIME says")
	flags.Var(durationFlag(func(d time.Duration) { in.Skew = &d }), "skew",
		"wall clocks differ by at most this, so events further apart are ordered")
	choiceFlag(command, &in.TimeUnit, "time-unit",
		"what times that are bare numbers count: s, ms, us or ns (default: by their size)", input.TimeUnits()...)
	flags.StringArrayVar(&in.Init, "init", nil, "a default for a variable that starts unset, as `NAME=VALUE`")
	flags.BoolVar(&in.Partial, "partial", false, "make a receive with no send a warning, not an error")
	flags.BoolVar(&in.Strict, "strict", false, "make warnings errors")
}

// action is a command's work once the logs are read. args are those before the logs.
type action func(ctx context.Context, g *hb.Graph, args []string) error

// readsLogs completes a command whose arguments from the given one on are logs.
func (a *app) readsLogs(command *cobra.Command, first int, act action) *cobra.Command {
	a.input.register(command)
	command.RunE = func(command *cobra.Command, args []string) error {
		a.input.remember(command, args[first:])
		a.input.rememberQuestion(command, args[:first])
		a.limits.stopCountingMemory()
		ctx := command.Context()
		g, set, err := a.loadGroups(ctx)
		if err != nil {
			return err
		}
		if g != nil { // Runs are read as they are judged, and the limit leaves out the logs.
			a.limits.startCountingMemory(1)
		}
		if set != nil {
			return a.input.askEach[command](ctx, set, args[:first])
		}
		return act(ctx, g, args[:first])
	}
	return command
}

func (in *inputFlags) remember(command *cobra.Command, paths []string) {
	in.paths, in.again = paths, spellFlags(command, inputFlagNames)
}

// spellFlags returns those of the named flags that were given, as arguments.
func spellFlags(command *cobra.Command, names []string) (args []string) {
	for _, name := range names {
		flag := command.Flags().Lookup(name)
		if flag == nil || !flag.Changed {
			continue
		}
		values := []string{flag.Value.String()}
		if list, ok := flag.Value.(interface{ GetSlice() []string }); ok {
			values = list.GetSlice()
		}
		for _, value := range values {
			switch {
			case flag.NoOptDefVal == "":
				args = append(args, "--"+name, value)
			case value == flag.NoOptDefVal:
				args = append(args, "--"+name)
			}
		}
	}
	return args
}

// suggest spells a command on the same logs.
func (in *inputFlags) suggest(args ...string) string {
	line := []string{"causal"}
	for _, arg := range slices.Concat(args, in.paths, in.again) {
		line = append(line, textfmt.Shell(arg))
	}
	return strings.Join(line, " ")
}

// logPaths returns the logs that were given, or the default.
func (in *inputFlags) logPaths() ([]string, error) {
	if len(in.paths) > 0 {
		return in.paths, nil
	}
	if !exists(defaultLogs) {
		return nil, errors.New("no logs given, and there is no logs/ here; name a folder or a file, or - for standard input " +
			"(causal simulate drift -o logs makes some to try)")
	}
	return []string{defaultLogs}, nil
}

func (a *app) load(ctx context.Context, paths []string) (*hb.Graph, error) {
	options := a.input.Options
	options.Stdin = a.stdin
	prepareHeap(paths)
	g, err := a.readLogs(ctx, paths, options)
	if err != nil && !budget.Exhausted(err) && len(paths) == 1 && group.HoldsRuns(paths[0]) {
		return nil, fmt.Errorf("%w\n%s seems to hold several runs; open one with --group run=NAME, or ask of all with --each run",
			err, textfmt.Safe(paths[0]))
	}
	if err != nil {
		return nil, err
	}
	a.noteRead(g)
	return g, nil
}

// noteRead says what reading g had to say, and keeps its files from being written.
func (a *app) noteRead(g *hb.Graph) {
	remarks := input.Remarks(g)
	remarks.Revise(a.given) // The viewer's page shows them too.
	a.inputs = append(a.inputs, input.Files(g)...)
	a.console.say("warning", remarks.Warnings.Lines()...)
	a.console.say("note", remarks.Notes.Lines()...)
}

// remark says what answering has found to say, after the logs were read.
func (a *app) remark(remarks *diag.Remarks) error {
	warnings := remarks.Warnings.Lines()
	if a.input.Strict && len(warnings) > 0 {
		return errors.New(strings.Join(warnings, "\n") + "\n--strict makes warnings errors")
	}
	a.console.say("warning", warnings...)
	a.console.say("note", remarks.Notes.Lines()...)
	return nil
}

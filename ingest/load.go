package ingest

import (
	"context"
	"io"
	"io/fs"
	"slices"
	"strings"
	"time"

	"github.com/causal-debug/causal/hb"
	"github.com/causal-debug/causal/ingest/internal/doubt"
	"github.com/causal-debug/causal/ingest/internal/jsonval"
	"github.com/causal-debug/causal/internal/base/budget"
	"github.com/causal-debug/causal/internal/base/diag"
	"github.com/causal-debug/causal/internal/base/textfmt"
	"github.com/causal-debug/causal/internal/model/assemble"
	"github.com/causal-debug/causal/internal/model/trace"
	"github.com/causal-debug/causal/internal/model/value"
	"github.com/causal-debug/causal/internal/model/walltime"
)

// Options say how to read logs. The zero value suits most. A field that has the
// name of a command-line flag does what that flag does.
type Options struct {
	// Format is one of [Formats]. If it is empty, each file's content decides.
	Format string
	// Trace picks, by its id, one trace of those in files of spans.
	Trace string
	// Traces picks further ones, as that flag does when it is repeated.
	Traces []string
	// Fields say where JSON logs keep a key, each as "KEY=PATH".
	Fields []string
	// Regex and Delimiter are ShiViz's parser and delimiter expressions.
	Regex, Delimiter string
	// Execution picks one execution, from 1, of a log that holds several.
	Execution int
	// Rules holds paths of rules files, names of presets, or "none". If it is empty, a
	// rules.txt among the logs is used, or else the presets that fit them.
	Rules []string
	// RuleText holds rules, written as in a rules file. It counts as one more of Rules.
	RuleText string
	// Extract holds expressions whose named groups, where they match an event's
	// label, become variables.
	Extract []string
	// Init gives initial values to variables that start unset, each as "NAME=VALUE".
	Init []string
	// Cuts names a file of cuts to use instead of the recorded ones.
	Cuts string
	// Skew, if set, is the most that wall clocks differ by. Events whose times
	// are further apart than that are ordered.
	Skew *time.Duration
	// TimeUnit is s, ms, us or ns, for times that are bare numbers. If it is empty, their size decides.
	TimeUnit string
	// Down holds crashes that the logs do not show: "n3" for one after that
	// process's last line, or "n3@TIME".
	Down []string
	// Match is "fifo" to pair sends with receives by channel, for logs with no
	// message ids.
	Match string
	// Partial makes a receive with no send a warning, not an error.
	Partial bool
	// Strict makes every warning an error.
	Strict bool
	// Stdin is read for the path "-".
	Stdin io.Reader
	// Readers are read as files of those names, beside the paths and in place of any that is
	// spelled alike. The name does what a file's does: it is the process of lines that name none,
	// and "rules.txt", "checks.txt" and "cuts.json" are no logs. Several may be read at once.
	Readers map[string]io.Reader
	// FS, if set, takes the place of the disk for every path, those in Rules and Cuts too. With no
	// paths, all of it is read. The graph does not need it once Load has returned.
	FS fs.FS
}

// Load reads one execution from files, folders and "-". If ctx ends it returns at
// once, though a read that is blocked stays so. Any other error wraps an [hb.Error].
func Load(ctx context.Context, paths []string, options Options) (*hb.Graph, error) {
	g, err := budget.Abandonable(ctx, func() (*hb.Graph, error) { return load(ctx, paths, options) })
	return g, diag.Publish[hb.Error](diag.AudienceOf(ctx), err)
}

func load(ctx context.Context, paths []string, options Options) (*hb.Graph, error) {
	store, paths, err := storeOf(paths, &options)
	if err != nil {
		return nil, err
	}
	r, err := newReader(store, options)
	if err != nil {
		return nil, err
	}
	build, err := assemblyOptions(options)
	if err != nil {
		return nil, err
	}
	found, err := find(store, paths)
	if err != nil {
		return nil, err
	}
	if err := r.prepare(found); err != nil {
		return nil, err
	}
	build.Interpret = r.rules.Interpreter(ctx)
	build.Tolerance = assemble.ToleranceOf(ctx)
	sources, err := r.readAll(ctx, found)
	if err != nil {
		return nil, err
	}
	budget.Begin(ctx, "ordering the events", "")
	explicit := sources[0].Guess == "" && sources[0].Sole() != sources[0].Fallback
	x, err := assemble.Build(sources, build)
	if err != nil {
		return nil, err
	}
	if options.Cuts != "" {
		x.Cuts = nil
		found.cuts = []string{options.Cuts}
	}
	x.Runs = r.mostExecutions
	x.CutFiles = found.cuts
	x.CheckFiles = found.checks
	if diag.AudienceOf(ctx) == diag.Library { // A program may close or remove the logs before it checks them.
		x.ReadCheckFile = store.Keep(found.checks)
	}
	x.RuleFiles = slices.Concat(found.rules, r.rules.Files())
	if err := addCuts(x, store, found.cuts); err != nil {
		return nil, err
	}
	doubt.Run(x, r.reading)
	remarkOnDisorder(x, explicit)
	found.notePassedOver(&x.Remarks)
	x.Audience = diag.AudienceOf(ctx)
	x.Remarks.Address(x.Audience)
	if options.Strict && len(x.Remarks.Warnings.Items()) > 0 {
		return nil, refuseWarnings(&x.Remarks.Warnings)
	}
	if err := budget.Stopped(ctx); err != nil {
		return nil, err
	}
	return trace.Wrap(new(hb.Graph), x), nil
}

// refuseWarnings returns an error that has all the warnings, and the place of the first.
func refuseWarnings(warnings *diag.List) error {
	first := warnings.Items()[0]
	pos := diag.Pos{File: first.File, Line: first.Line}
	all := strings.Join(warnings.Lines(), "\n")
	return diag.At(pos, "%s\n--strict makes warnings errors", strings.TrimPrefix(all, pos.Before("")))
}

func assemblyOptions(options Options) (build assemble.Options, err error) {
	build = assemble.Options{Partial: options.Partial, Skew: options.Skew, Down: options.Down}
	build.Defaults, err = parseDefaults(options.Init)
	if err != nil {
		return build, err
	}
	build.TimeUnit, err = parseUnit(options.TimeUnit)
	return build, err
}

func parseUnit(name string) (walltime.Unit, error) {
	i := slices.Index(walltime.UnitNames, name)
	if i < 0 && name != "" {
		return walltime.NoUnit, diag.Errorf("--time-unit %s: expected one of %s", textfmt.Safe(name), strings.Join(walltime.UnitNames, ", "))
	}
	return walltime.Unit(i + 1), nil
}

// parseDefaults reads the values of --init. One that is no JSON is a string.
func parseDefaults(assignments []string) ([]value.Field, error) {
	var defaults []value.Field
	for _, assignment := range assignments {
		name, text, ok := strings.Cut(assignment, "=")
		name, text = strings.TrimSpace(name), strings.TrimSpace(text)
		if !ok || name == "" {
			return nil, diag.Errorf("--init %s: expected NAME=VALUE, as in --init leader=false or --init p1.term=0", textfmt.Safe(assignment))
		}
		v, isJSON, err := jsonval.Parse([]byte(text))
		if err != nil {
			return nil, diag.Errorf("--init %s: %w", textfmt.Safe(name), err)
		}
		if !isJSON {
			v = value.String(strings.Trim(text, "'"))
		}
		defaults = value.Flatten(defaults, name, v)
	}
	return defaults, nil
}

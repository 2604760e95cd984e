//go:build unix

package main

import (
	"context"
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"os"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/causal-debug/causal/check"
	"github.com/causal-debug/causal/hb"
	"github.com/causal-debug/causal/ingest"
	"github.com/causal-debug/causal/predicate"
)

// ourFlag passes over the label of a crash that was given, which is data that predicates read.
var ourFlag = regexp.MustCompile(`(^|\s)--[a-z]`)

// asProgram does what a command line does, as far as the library goes.
type asProgram struct {
	paths   []string
	options ingest.Options
	sources []string // the predicates
}

// programFor finds how a command would read its logs, and stops it there.
func programFor(args []string) (p asProgram) {
	a := newApp(strings.NewReader(""), io.Discard, io.Discard)
	a.readLogs = func(_ context.Context, paths []string, options ingest.Options) (*hb.Graph, error) {
		p.paths, p.options = paths, options
		return nil, errors.New("stopped")
	}
	a.execute(context.Background(), args)
	for i, arg := range args[:len(args)-1] {
		if slices.Contains(strings.Fields("possibly definitely when --never --always --predicate --where"), arg) {
			p.sources = append(p.sources, args[i+1])
		}
	}
	return p
}

// messages returns all that the library says.
func (p asProgram) messages(t *testing.T) (all []string) {
	ctx := t.Context()
	say := func(err error, texts ...any) {
		if err != nil {
			var fault *hb.Error
			require.ErrorAs(t, err, &fault)
			texts = append(texts, err, fault)
			if place := regexp.MustCompile(`^(\S+):(\d+): `).FindStringSubmatch(err.Error()); place != nil {
				assert.Equal(t, place[0], fmt.Sprintf("%s:%d: ", fault.File, fault.Line))
			}
		}
		for _, text := range texts {
			all = append(all, fmt.Sprint(text))
		}
	}
	g, err := ingest.Load(ctx, p.paths, p.options)
	if err != nil {
		say(err)
		return all
	}
	say(nil, g.Warnings(), g.Notes())
	suites := [][]check.Property{nil, {{Kind: check.Causal}, {Kind: check.Delivered}, {Kind: check.Snapshots}, {Kind: check.Clocks}}}
	for _, source := range append(p.sources, "count(p: up(p)) > 1", "unheard_of > 0") {
		suites = append(suites, []check.Property{{Kind: check.Never, Predicate: source}, {Kind: check.Definitely, Predicate: source}})
		_, remarks, err := check.When(ctx, g, source, 0)
		say(err, remarks)
		if compiled, err := predicate.Compile(g, source); err == nil {
			say(nil, compiled.Notes())
		}
	}
	for _, suite := range suites {
		report, err := check.Run(ctx, g, suite, check.Options{})
		say(err, report, report.Results)
	}
	return all
}

func TestTheLibraryNamesNoFlagOnBadInputs(t *testing.T) {
	options := map[string]bool{}
	for _, path := range glob(t, "testdata/faults/*/case.json") {
		if name := filepath.Base(filepath.Dir(path)); strings.HasPrefix(name, "limit-") || madeInputs[name] != nil {
			continue
		}
		var c struct{ Checks []faultCheck }
		text, err := os.ReadFile(path)
		require.NoError(t, err)
		require.NoError(t, json.Unmarshal(text, &c))
		t.Chdir(filepath.Dir(path))
		for _, each := range c.Checks {
			program := programFor(each.Run)
			if program.paths == nil {
				continue
			}
			for _, message := range program.messages(t) {
				assert.NotRegexp(t, ourFlag, message, "%s: %v", path, each.Run)
				for _, option := range regexp.MustCompile(`Options\.\w+`).FindAllString(message, -1) {
					options[option] = true
				}
			}
		}
	}
	assert.Greater(t, len(options), 4, "the inputs should draw advice: %v", options)
}

func TestTheLibraryChecksAsTheCommandDoes(t *testing.T) {
	outcomes := map[status]check.Outcome{statusYes: check.Pass, statusNo: check.Fail, statusUndecided: check.Undecided}
	folders := glob(t, "testdata/systems/*/logs")[:2]
	for _, protocol := range []string{"chandy-lamport", "bss", "bully"} {
		folder := filepath.Join(t.TempDir(), "logs")
		_, err := invoke(".", "", "simulate", protocol, "--bug", "-o", folder)
		require.NoError(t, err)
		folders = append(folders, folder)
	}
	for _, folder := range folders {
		want, err := invoke(".", "", "check", folder)
		require.NoError(t, err)
		g, err := ingest.Load(t.Context(), []string{folder}, ingest.Options{})
		require.NoError(t, err)
		report, err := check.Run(t.Context(), g, nil, check.Options{})
		require.NoError(t, err)
		assert.Equal(t, outcomes[want.status], report.Outcome, folder)
		assert.NotContains(t, want.stdout+want.stderr, "Options.")
		assert.GreaterOrEqual(t, len(report.Remarks), strings.Count(want.stderr, "\n"), folder)
		report.Remarks = nil
		assert.Equal(t, strings.ReplaceAll(want.stdout, ", which check --json lists", ""), report.String()+"\n", folder)
	}
}

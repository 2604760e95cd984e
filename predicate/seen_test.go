package predicate_test

import (
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/causal-debug/causal/internal/dev/testlog"
	"github.com/causal-debug/causal/predicate"
)

func TestSeenMatchesTheOracle(t *testing.T) {
	t.Parallel()
	for seed := *firstSeed; seed < *firstSeed+*seeds/4; seed++ {
		e := newExecution(t, seed, shapes[seed%3])
		generator := e.x.Generator(seed)
		for range 4 {
			term := generator.AboutLabels()
			if p := e.compile(t, term.Text); p != nil {
				e.newTrial(p, term.Holds).askEverything(t, outcomes{})
			}
		}
	}
}

const commits = `{"process":"a","label":"prepare"}
{"process":"a","label":"commit"}
{"process":"b","label":"commit"}
{"process":"c","label":"idle"}`

func TestSeenIsASumOfLocalCounters(t *testing.T) {
	g := testlog.Text(t, commits)
	for source, method := range map[string]string{
		`seen(b, "commit") > 0 && seen("prepare") == 0`: "conjunctive",
		`seen("commit|idle") > seen("prepare")`:         "minimum-cut",
	} {
		p, err := predicate.Compile(g, source)
		require.NoError(t, err)
		result, err := p.Possibly(t.Context(), predicate.Options{})
		require.NoError(t, err)
		assert.Equal(t, predicate.True, result.Verdict, source)
		assert.Equal(t, method, result.Method, source)
		assert.Empty(t, p.Notes())
	}
}

func TestSeenSaysWhatIsAmiss(t *testing.T) {
	g := testlog.Text(t, commits)
	for source, want := range map[string]string{
		`seen() > 0`:          "seen cannot take 0 arguments",
		`seen(a, b, "x") > 0`: "seen cannot take 3 arguments",
		`seen(commit) > 0`:    "needs a regular expression in quotes",
		`seen(1) > 0`:         "needs a regular expression in quotes",
		`seen("(") > 0`:       "bad regular expression",
		`seen(d, "x") > 0`:    `no process is named "d"`,
		`seen(-a, "x") > 0`:   `as in seen(p1, "commit")`,
	} {
		_, err := predicate.Compile(g, source)
		assert.ErrorContains(t, err, want, source)
	}
	for _, call := range []string{`seen("comit")`, `seen(a, "comit")`} {
		p, err := predicate.Compile(g, call+" > 0")
		require.NoError(t, err)
		assert.Equal(t, []string{call + ` matches no event, and so is always 0; the nearest label is "commit"`}, p.Notes())
	}
}

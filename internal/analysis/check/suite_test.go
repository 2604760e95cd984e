package check_test

import (
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/causal-debug/causal/ingest"
	"github.com/causal-debug/causal/internal/analysis/check"
	"github.com/causal-debug/causal/internal/base/diag"
)

func TestASuiteIsWhatWasAskedForOrElseTheUsual(t *testing.T) {
	logs := t.TempDir()
	other := filepath.Join(t.TempDir(), "other.txt")
	require.NoError(t, os.WriteFile(filepath.Join(logs, "a.jsonl"), []byte(`{"x":1}`), 0o666))
	require.NoError(t, os.WriteFile(filepath.Join(logs, "checks.txt"), []byte(`never "usual": x > 1`), 0o666))
	require.NoError(t, os.WriteFile(other, []byte(`never "filed": x > 0`), 0o666))
	g, err := ingest.Load(diag.ForCommand(t.Context()), []string{logs}, ingest.Options{})
	require.NoError(t, err)
	given := func(source string) []*check.Property {
		properties, err := check.Parse("", `never "given": `+source)
		require.NoError(t, err)
		return properties
	}
	for _, c := range []struct {
		files  []string
		others []*check.Property
		want   string
	}{
		{nil, nil, "usual pass;"},
		{[]string{other}, nil, "filed fail;"},
		{nil, given("x > 2"), "given pass;"},
		{[]string{other}, given("x > 2"), "filed fail;given pass;"},
	} {
		properties, notes, err := check.Suite(g, c.files, c.others)
		require.NoError(t, err)
		assert.Contains(t, strings.Join(notes, "\n"), "--init", "x starts unset")
		results, err := check.RunSuite(t.Context(), g, properties)
		require.NoError(t, err)
		got := ""
		for _, r := range results {
			got += r.Name() + " " + string(r.Outcome) + ";"
		}
		assert.Equal(t, c.want, got)
	}

	_, _, err = check.Suite(g, []string{other + ".gone"}, nil)
	require.ErrorContains(t, err, "other.txt.gone")
	properties, _, err := check.Suite(g, []string{other}, given("typo > 2"))
	require.ErrorContains(t, err, "typo")
	assert.Nil(t, properties)
}

func TestUnreadLogsAreUndecided(t *testing.T) {
	results := check.Unread("time ran out")
	assert.Equal(t, check.Undecided, check.Worst(results))
	assert.Equal(t, "logs: time ran out", results[0].Name()+": "+results[0].Summary)
}

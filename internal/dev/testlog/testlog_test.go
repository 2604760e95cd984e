package testlog_test

import (
	"path/filepath"
	"testing"

	"github.com/stretchr/testify/assert"

	"github.com/causal-debug/causal/ingest"
	"github.com/causal-debug/causal/internal/dev/oracle"
	"github.com/causal-debug/causal/internal/dev/testlog"
	"github.com/causal-debug/causal/internal/model/trace"
)

func TestMessages(t *testing.T) {
	assert.Equal(t, `{"process":"a","send":"m","to":["b","c"]}
{"process":"a","send":"n"}
{"process":"b","receive":"m"}
`, testlog.Messages("a!m>b,c a!n b?m"))
}

func TestLoadTriesNoPresetUnasked(t *testing.T) {
	const line = "2026-01-05T10:00:01Z 8e became leader at term 2\n"
	assert.NotEmpty(t, trace.Of(testlog.Text(t, line)).Rules)
	assert.Empty(t, trace.Of(testlog.Load(t, line, ingest.Options{})).Rules)
	assert.NotEmpty(t, trace.Of(testlog.Load(t, line, ingest.Options{Rules: []string{"etcd"}})).Rules)
}

func TestOneRandomExecutionInFourHasABoundOnSkew(t *testing.T) {
	var bounded []uint64
	for seed := range uint64(8) {
		if _, g := testlog.Random(t, seed, oracle.Shape{Processes: 3, Events: 12}); trace.Of(g).Skew != nil {
			bounded = append(bounded, seed)
		}
	}
	assert.Equal(t, []uint64{3, 7}, bounded)
}

func TestExamplesAreFoundFromAnyFolder(t *testing.T) {
	t.Chdir(t.TempDir())
	assert.FileExists(t, filepath.Join(testlog.Root(), "go.mod"))
	assert.NotEmpty(t, testlog.Example(t, "handover").Processes())
}

func TestPublicLogsAreWhereTheEnvironmentSays(t *testing.T) {
	folder := t.TempDir()
	t.Setenv("CAUSAL_TRACES", folder)
	assert.Equal(t, filepath.Join(folder, "a.log"), testlog.Public(t, "a.log"))
}

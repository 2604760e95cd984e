// Package recorded helps the tests of the recorder to write logs and to judge them. Begin at NewLogs.
package recorded

import (
	"context"
	"fmt"
	"os"
	"path/filepath"
	"regexp"
	"runtime"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/causal-debug/causal/ingest"
	"github.com/causal-debug/causal/internal/analysis/check"
	"github.com/causal-debug/causal/record"
)

// Logs is a folder that processes log to.
type Logs struct {
	t      *testing.T
	Folder string
}

// NewLogs returns an empty folder.
func NewLogs(t *testing.T) Logs { return Logs{t, t.TempDir()} }

// Open returns a process that is closed when the test ends.
func (l Logs) Open(name string, variables ...any) *record.Process {
	p, err := record.Open(l.Folder, name, variables...)
	require.NoError(l.t, err)
	l.t.Cleanup(func() { _ = p.Close() })
	return p
}

// Text returns the log of a process.
func (l Logs) Text(name string) string {
	text, err := os.ReadFile(filepath.Join(l.Folder, name+".jsonl"))
	require.NoError(l.t, err)
	return string(text)
}

var (
	stampPattern = regexp.MustCompile(`"[0-9a-f]{24}"`)
	eventPattern = regexp.MustCompile(`(?m)^ *\{"process":"\w+",?(.*?),?"time":"[^"]+","@caller":"([^"]+)"\}$`)
)

// Events returns the keys of each event that are the same in every run, and the places of their calls.
func (l Logs) Events(name string) (keys, callers []string) {
	for _, match := range eventPattern.FindAllStringSubmatch(l.Text(name), -1) {
		keys = append(keys, stampPattern.ReplaceAllString(match[1], "STAMP"))
		callers = append(callers, match[2])
	}
	return keys, callers
}

// Satisfy requires that the logs are read with no warning, and that each property passes.
func (l Logs) Satisfy(properties ...string) {
	l.t.Helper()
	l.SatisfyWith(ingest.Options{Strict: true}, properties...)
}

// SatisfyWith requires that each property passes.
func (l Logs) SatisfyWith(options ingest.Options, properties ...string) {
	l.t.Helper()
	g, err := ingest.Load(context.Background(), []string{l.Folder}, options)
	require.NoError(l.t, err)
	parsed, err := check.Parse("", strings.Join(properties, "\n"))
	require.NoError(l.t, err)
	_, err = check.Compile(g, parsed)
	require.NoError(l.t, err)
	results, err := check.RunSuite(context.Background(), g, parsed)
	require.NoError(l.t, err)
	for _, r := range results {
		assert.Equal(l.t, check.Pass, r.Outcome, "%s: %s", r.Name(), r.Summary)
	}
}

// Here spells the place of its call, moved by some lines, as a log does.
func Here(offset int) string {
	_, file, line, _ := runtime.Caller(1)
	return fmt.Sprintf("%s/%s:%d", filepath.Base(filepath.Dir(file)), filepath.Base(file), line+offset)
}

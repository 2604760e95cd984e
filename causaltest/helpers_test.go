package causaltest_test

import (
	"context"
	"flag"
	"fmt"
	"os"
	"path/filepath"
	"runtime"
	"slices"
	"strings"
	"sync"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/causal-debug/causal/causaltest"
	"github.com/causal-debug/causal/ingest"
	"github.com/causal-debug/causal/internal/analysis/check"
	"github.com/causal-debug/causal/internal/analysis/input"
)

// spy is a test that may fail, and keeps what it is told.
type spy struct {
	testing.TB
	lock     sync.Mutex
	errors   []string
	logs     []string
	cleanups []func()
	folder   string
}

func newSpy(t testing.TB) *spy { return &spy{TB: t, folder: t.TempDir()} }

func (s *spy) Errorf(format string, args ...any) { s.note(&s.errors, format, args) }
func (s *spy) Logf(format string, args ...any)   { s.note(&s.logs, format, args) }
func (s *spy) Cleanup(f func())                  { s.cleanups = append(s.cleanups, f) }
func (s *spy) ArtifactDir() string               { return s.folder }

func (s *spy) note(list *[]string, format string, args []any) {
	s.lock.Lock()
	defer s.lock.Unlock()
	*list = append(*list, fmt.Sprintf(format, args...))
}

// said returns what the test has been told since the last call, errors first.
func (s *spy) said() string {
	text := strings.Join(slices.Concat(s.errors, s.logs), "\n")
	s.errors, s.logs = nil, nil
	return text
}

// spiedRun returns a run whose failures are not t's.
func spiedRun(t testing.TB) (*causaltest.Run, *spy) {
	s := newSpy(t)
	return causaltest.Record(s), s
}

// setFlag changes a flag of go test until the test ends.
func setFlag(t *testing.T, name, value string) {
	before := flag.Lookup(name).Value.String()
	require.NoError(t, flag.Set(name, value))
	t.Cleanup(func() { require.NoError(t, flag.Set(name, before)) })
}

// here spells the place of its call, moved by some lines, as evidence does.
func here(offset int) string {
	_, file, line, _ := runtime.Caller(1)
	return fmt.Sprintf("%s:%d", filepath.Base(file), line+offset)
}

// recheck does what causal check does with the artifacts of the nth failure.
func (s *spy) recheck(n int) []*check.Result {
	g, err := ingest.Load(context.Background(), []string{s.artifact(n, "")}, ingest.Options{})
	require.NoError(s.TB, err)
	require.NotContains(s.TB, fmt.Sprint(input.Remarks(g).Notes.Lines()), "passed over")
	properties, _, err := check.Suite(g, nil, nil)
	require.NoError(s.TB, err)
	results, err := check.RunSuite(context.Background(), g, properties)
	require.NoError(s.TB, err)
	return results
}

func (s *spy) artifact(n int, name string) string {
	return filepath.Join(s.folder, fmt.Sprint("causal-", n), name)
}

// readArtifact reads a file of the first failure.
func (s *spy) readArtifact(name string) string {
	content, err := os.ReadFile(s.artifact(1, name))
	require.NoError(s.TB, err)
	return string(content)
}

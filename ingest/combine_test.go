package ingest_test

import (
	"fmt"
	"os"
	"path/filepath"
	"strings"
	"testing"
	"time"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/causal-debug/causal/ingest"
	"github.com/causal-debug/causal/internal/model/trace"
	"github.com/causal-debug/causal/internal/model/walltime"
)

func TestTheUnitOfTimeIsDecidedOnceForTheRun(t *testing.T) {
	for _, c := range []struct {
		numbers, unit string
		last          time.Duration // after the first
		warns         bool
	}{
		{"1767607200 1767607201.5", "", 1500 * time.Millisecond, false},
		{"1767607200 1767607200250", "", 250 * time.Millisecond, false},
		{"1 2 30", "", 29 * time.Second, false},
		{"1 2 30", "ms", 29 * time.Millisecond, false},
		{"2000000000 50000000000 150000000000", "", 148 * time.Second, true},
		{"2000000000 50000000000 150000000000", "us", 148_000 * time.Second, false},
		{"500 90000000", "", 89_999_500, true},
		{"350000000000000 350005000000000", "", 5 * time.Second, true},
	} {
		logs := files{}
		numbers := strings.Fields(c.numbers)
		for i, number := range numbers {
			logs[fmt.Sprintf("p%d.log", i)] = `{"time":` + number + `}`
		}
		g := logs.With(t, ingest.Options{TimeUnit: c.unit, Skew: new(time.Millisecond)})
		x := trace.Of(g)
		assert.Equal(t, c.last, time.Duration(x.Time(trace.At(len(numbers)-1, 1)).N-x.Time(trace.At(0, 1)).N), c)
		assert.Equal(t, c.warns, strings.Contains(warnings(g), "--time-unit"), c)
	}
	unset := one(`{"time":0}{"time":1767607200}{"time":1767607201}`).With(t, ingest.Options{})
	assert.GreaterOrEqual(t, trace.Of(unset).Time(trace.At(0, 2)).N, int64(walltime.FirstDate), "a stray does not change the unit")
	assert.Contains(t, warnings(unset), "span 56 years")

	_, err := one(`{"time":1767607200250}`).Read(t, ingest.Options{TimeUnit: "s"})
	assert.ErrorContains(t, err, "run.log:1: in seconds, this time would be after the year 2262")
}

func TestADocumentIsRefusedUnlessItLiesBesideLogs(t *testing.T) {
	const reply = `{"status":404,"message":"no such trace"}`
	_, err := files{"saved.json": reply}.Read(t, ingest.Options{})
	assert.ErrorContains(t, err, "saved.json: this is no event log: it looks like a service's error reply (“no such trace”)")
	files{"saved.json": reply}.With(t, ingest.Options{Format: "native", Strict: true})

	g := files{"saved.json": reply, "a.log": `{"x":1}{"x":2}`}.With(t, ingest.Options{})
	assert.Len(t, g.Final(), 1)
	assert.Contains(t, warnings(g), "saved.json: passed over, since it looks like a service's error reply")

	list := files{"saved.json": `[{"sha":"a1"},{"sha":"b2"}]`}.With(t, ingest.Options{})
	assert.Contains(t, warnings(list), "this may be no event log")
}

func TestDatedFilesAreOneLogUnlessTheyOverlap(t *testing.T) {
	between := func(from, to int) string {
		return fmt.Sprintf("2026-01-05 10:00:%02d INFO a\n2026-01-05 10:00:%02d INFO b\n", from, to)
	}
	for _, c := range []struct {
		logs files
		want []string
	}{
		{files{"db-2026-01-04.log": between(0, 9), "db-2026-01-05.log.gz": between(9, 20)}, []string{"db"}},
		{files{"db-20260105100000.log": between(0, 9), "db-20260105100001.log": between(1, 20)},
			[]string{"db-20260105100000", "db-20260105100001"}},
		{files{"db-48151623.log": between(0, 9), "db-48151624.log": between(10, 20)}, []string{"db-48151623", "db-48151624"}},
	} {
		assert.Equal(t, c.want, trace.Of(c.logs.With(t, ingest.Options{})).Names())
	}
}

func TestALinkToNothingIsPassedOverUnlessItIsNeeded(t *testing.T) {
	folder := t.TempDir()
	require.NoError(t, os.WriteFile(filepath.Join(folder, "a.log"), []byte(`{"x":1}{"x":2}`), 0o666))
	if err := os.Symlink("current.log", filepath.Join(folder, "current.log")); err != nil {
		t.Skip("this system makes no links:", err)
	}
	g, err := ingest.Load(t.Context(), []string{folder}, ingest.Options{Strict: true})
	require.NoError(t, err)
	assert.Contains(t, notes(g), "current.log: passed over, since it is a link to nothing")

	require.NoError(t, os.Symlink("gone", filepath.Join(folder, "rules.txt")))
	_, err = ingest.Load(t.Context(), []string{folder}, ingest.Options{})
	assert.ErrorContains(t, err, "rules.txt")
}

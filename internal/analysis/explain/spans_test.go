package explain_test

import (
	"fmt"
	"slices"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/causal-debug/causal/ingest"
	"github.com/causal-debug/causal/internal/analysis/explain"
	"github.com/causal-debug/causal/internal/model/trace"
	"github.com/causal-debug/causal/internal/output/report"
	"github.com/causal-debug/causal/predicate"
)

func TestEvidenceNamesTracesAndSpans(t *testing.T) {
	const span = `{"traceId":"f%d","id":"e%[1]d","name":%q,"timestamp":%d,"duration":%d,"localEndpoint":{"serviceName":"a"}}` + "\n"
	log := fmt.Sprintf(span, 1, "outer", 10, 90) + fmt.Sprintf(span, 2, "early", 20, 10) + fmt.Sprintf(span, 3, "late", 40, 10)
	g, err := ingest.Load(t.Context(), []string{"-"}, ingest.Options{Stdin: strings.NewReader(log)})
	require.NoError(t, err)
	x := trace.Of(g)
	for _, c := range []struct {
		events  int
		reading string
		want    []string
	}{
		{0, "a.open", nil},
		{4, "a.open", []string{"a late open f3 e3", "a outer open f1 e1"}},
		{4, "a.`open.outer`", []string{"a outer open f1 e1", "a late open f3 e3"}},
		{3, "a.open", []string{"a outer open f1 e1"}},
		{3, "a.errors", []string{"a outer open f1 e1", "a early just ended f2 e2"}},
		{6, "a.open", []string{"a outer just ended f1 e1"}},
	} {
		var rows []string
		for i, line := range explain.Spans(x, []int{c.events}, []predicate.Reading{{Name: c.reading}}) {
			if i > 0 {
				rows = append(rows, strings.Join(strings.Fields(line), " "))
			}
		}
		assert.Equal(t, c.want, rows, "%+v", c)
	}
	assert.Equal(t, "e2.end (a:3, stdin:2, trace f2)", x.Describe(trace.At(0, 3)))
	assert.JSONEq(t, `{"open_spans":[{"process":"a","name":"outer","trace_id":"f1","span_id":"e1"}]}`,
		string(report.Append(nil, report.On(g).WithOpenSpans(nil, []int{3}))))
}

func TestSpansOfWhatIsReadComeFirstAndTheRestAreCounted(t *testing.T) {
	const span = `{"traceId":"f%d","id":"e%[1]d","name":"work","timestamp":10,"duration":90,"localEndpoint":{"serviceName":"p%[1]d"}}`
	for processes, last := range map[int]string{12: "p10 work open f10 e10", 13: "and 1 more"} {
		var log strings.Builder
		for p := range processes {
			fmt.Fprintf(&log, span+"\n", p)
		}
		_, x := load(t, log.String())
		rows := squeezed(explain.Spans(x, slices.Repeat([]int{1}, processes), []predicate.Reading{{Name: "p11.errors", Process: 11}}))
		assert.Equal(t, []string{"p11 work open f11 e11", "p0 work open f0 e0"}, rows[1:3])
		assert.Equal(t, last, rows[len(rows)-1])
	}
}

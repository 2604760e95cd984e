package hb_test

import (
	"io"
	"slices"
	"strings"
	"testing"
	"time"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/causal-debug/causal/hb"
	"github.com/causal-debug/causal/ingest"
)

// readers takes names and texts in turn.
func readers(namesAndTexts ...string) map[string]io.Reader {
	all := map[string]io.Reader{}
	for pair := range slices.Chunk(namesAndTexts, 2) {
		all[pair[0]] = strings.NewReader(pair[1])
	}
	return all
}

func TestAnErrorSpellsItsPlace(t *testing.T) {
	assert.EqualError(t, &hb.Error{Text: "bad"}, "bad")
	assert.EqualError(t, &hb.Error{File: "a", Line: 2, Text: "bad"}, "a:2: bad")
	assert.EqualError(t, &hb.Error{File: "a", Predicate: "x", Column: 1, Text: "bad"}, "a: predicate, column 1: bad")
}

func TestRemarksAreTheWarningsAndNotesAsData(t *testing.T) {
	log := strings.Repeat(`{"receive":"--partial","time":"2026-01-05T10:00:00Z"}`+"\n", 5) + `{"x":1}`
	options := ingest.Options{Readers: readers("a.jsonl", log), Partial: true, Skew: new(time.Second)}
	g, err := ingest.Load(t.Context(), nil, options)
	require.NoError(t, err)
	remarks := g.Remarks()
	assert.Equal(t, hb.Remark{
		Warning: true, File: "a.jsonl", Line: 3, More: 2,
		Text: `message "--partial" is received but never sent, so it orders nothing; add the sender's log if it should`,
	}, remarks[2])

	var want, got []string
	for _, warning := range g.Warnings() {
		want = append(want, "warning: "+warning)
	}
	for _, note := range g.Notes() {
		want = append(want, "note: "+note)
	}
	for _, remark := range remarks {
		got = append(got, remark.String())
	}
	assert.Equal(t, want, got)
	assert.Contains(t, got, `note: ingest.Options.Skew says nothing of 1 event of "a" with no "time"`)
}

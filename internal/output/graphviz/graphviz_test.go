package graphviz

import (
	"bytes"
	"context"
	"os/exec"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
)

const pinned = `digraph { a [pos="0,0"]; b [pos="300,0"] }`

// padded returns the same picture in that many bytes.
func padded(size int) string { return pinned + strings.Repeat(" ", size-len(pinned)) }

func TestNodesStayWhereTheyArePinned(t *testing.T) {
	svg, err := SVG(t.Context(), pinned)
	require.NoError(t, err)
	assert.Regexp(t, `(?s)<title>a</title>.*cx="27".*<title>b</title>.*cx="327"`, string(svg))

	var helped bytes.Buffer
	require.NoError(t, Help(strings.NewReader(pinned), &helped))
	assert.Equal(t, string(svg), helped.String())
}

func TestWhatCannotBeDrawn(t *testing.T) {
	_, err := SVG(t.Context(), "")
	assert.EqualError(t, err, "the picture is empty")
	_, err = SVG(t.Context(), "digraph {")
	assert.Regexp(t, `(?s)^drawing the picture: .*; try fewer nodes, or DOT$`, err)
	assert.Error(t, Help(strings.NewReader("digraph {"), new(bytes.Buffer)))
}

// withScript returns a context whose helper is a shell script.
func withScript(ctx context.Context, t *testing.T, script string) context.Context {
	if _, err := exec.LookPath("sh"); err != nil {
		t.Skip("there is no shell to stand in for a helper")
	}
	return WithHelper(ctx, "sh", "-c", script)
}

func TestOnlyALargePictureGoesToTheHelper(t *testing.T) {
	echoing := withScript(t.Context(), t, "cat")
	for name, c := range map[string]struct {
		ctx      context.Context
		size     int
		isHelped bool
	}{
		"large":                       {echoing, helperFrom, true},
		"smaller":                     {echoing, helperFrom - 1, false},
		"with no helper":              {t.Context(), helperFrom, false},
		"with one that cannot be run": {WithHelper(t.Context(), t.TempDir()), helperFrom, false},
	} {
		svg, err := SVG(c.ctx, padded(c.size))
		require.NoError(t, err, name)
		assert.Equal(t, c.isHelped, string(svg) == padded(c.size), name)
		assert.Equal(t, !c.isHelped, bytes.Contains(svg, []byte("<svg")), name)
	}
}

func TestAHelperThatFails(t *testing.T) {
	_, err := SVG(withScript(t.Context(), t, "echo out of memory >&2; echo more >&2; exit 2"), padded(helperFrom))
	assert.EqualError(t, err, "drawing the picture: out of memory (exit status 2); try fewer nodes, or DOT")

	_, err = SVG(withScript(t.Context(), t, "kill -KILL $$"), padded(helperFrom))
	assert.ErrorIs(t, err, context.Canceled, "a signal counts as a cancellation")

	ended, cancel := context.WithCancel(t.Context())
	cancel()
	_, err = SVG(withScript(ended, t, "cat"), padded(helperFrom))
	assert.ErrorIs(t, err, context.Canceled)
}

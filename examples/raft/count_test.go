package raft

import (
	"go/parser"
	"go/token"
	"os"
	"regexp"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
)

// docs/testing.md gives this count.
func TestHowManyLinesCausalAdds(t *testing.T) {
	source, err := os.ReadFile("raft_test.go")
	require.NoError(t, err)
	marked := regexp.MustCompile(`(?m)^.* // causal\r?\n`)
	assert.Len(t, marked.FindAll(source, -1), 16)

	rest := marked.ReplaceAll(source, nil)
	_, err = parser.ParseFile(token.NewFileSet(), "", rest, 0)
	require.NoError(t, err)
	assert.NotRegexp(t, `causaltest|\.run\b|\.observe|stamp\)|sender|receiver`, string(rest), "a line lacks its mark")
}

package causaltest_test

import (
	"os"
	"regexp"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
)

// The docs' whole programs are run by the tests of cmd/causal. Their other Go must come from code that is tested.
func TestTheDocsQuoteTheExamples(t *testing.T) {
	read := func(paths ...string) (text string) {
		for _, path := range paths {
			content, err := os.ReadFile("../" + path)
			require.NoError(t, err)
			text += strings.NewReplacer("\t", "", "\r", "").Replace(string(content))
		}
		return text
	}
	examples := read("examples/lease/main.go", "examples/lease/main_test.go", "examples/raft/raft_test.go")
	blocks := regexp.MustCompile("(?s)```go\n(.*?)```").FindAllStringSubmatch(read("docs/tutorial.md", "docs/testing.md"), -1)
	require.NotEmpty(t, blocks)
	for _, block := range blocks {
		isQuoted := strings.HasPrefix(block[1], "package ") || strings.Contains(examples, block[1])
		assert.True(t, isQuoted, "no example has this:\n%s", block[1])
	}
}

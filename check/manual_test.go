package check_test

import (
	"os"
	"regexp"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
)

func TestTheManualsCodeIsThatOfTheExamples(t *testing.T) {
	var examples string
	for _, folder := range []string{"check", "hb", "ingest"} {
		source, err := os.ReadFile("../" + folder + "/example_test.go")
		require.NoError(t, err)
		examples += strings.ReplaceAll(string(source), "\n\t", "\n")
	}
	page, err := os.ReadFile("../docs/library.md")
	require.NoError(t, err)
	blocks := regexp.MustCompile("(?s)```go\n(.*?)```").FindAllStringSubmatch(string(page), -1)
	require.NotEmpty(t, blocks)
	for _, block := range blocks {
		assert.True(t, strings.Contains(examples, "() {\n"+block[1]+"}\n"), "no example has this body:\n%s", block[1])
	}
}

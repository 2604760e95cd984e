package main

import (
	"errors"
	"os"
	"regexp"
	"testing"
	"time"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
)

func TestAFaultThatDoesNotCompileIsReplaced(t *testing.T) {
	c := &campaign{settings: settings{count: 3}, waiting: make([]fault, 5)}
	for _, result := range []outcome{caught, doesNotCompile, timedOut, survived} {
		f, found := c.next()
		require.True(t, found)
		c.record(f, result, nil)
	}
	_, found := c.next()
	assert.False(t, found)
	assert.Equal(t, [3]int{2, 1, 1}, [3]int{c.caught, c.hung, c.survived})
}

func TestAnErrorEndsTheCampaign(t *testing.T) {
	c := &campaign{settings: settings{count: 3}, waiting: make([]fault, 5)}
	c.record(fault{}, survived, errors.New("the tests do not build"))
	_, found := c.next()
	assert.False(t, found)
	assert.Zero(t, c.survived)
}

func TestFaultsAreTriedOnAModuleThatStaysAsItIs(t *testing.T) {
	const source = "package m\nfunc Greet(n int, name string) string {\nif n > 1 { return \"\" }\nreturn \"hi \" + name\n}\n"
	const test = "package m\nimport \"testing\"\nfunc TestGreet(t *testing.T) { if Greet(0, \"a\") == \"\" { t.Fail() } }\n"
	t.Chdir(t.TempDir())
	for name, text := range map[string]string{"go.mod": "module m\n", "m.go": source, "m_test.go": test} {
		require.NoError(t, os.WriteFile(name, []byte(text), 0o666))
	}
	m, err := loadModule(t.Context())
	require.NoError(t, err)
	faults, err := m.faultsIn(t.Context(), []string{"."}, regexp.MustCompile(`^m.go:(3:6|4:)`))
	require.NoError(t, err)
	outcomes := map[string]outcome{}
	for _, f := range faults {
		outcomes[f.change], err = m.try(t.Context(), f, settings{timeout: time.Minute})
		require.NoError(t, err)
	}
	assert.Equal(t, map[string]outcome{"> becomes >=": survived, "> becomes <=": caught, "+ becomes -": doesNotCompile}, outcomes)
	after, err := os.ReadFile("m.go")
	require.NoError(t, err)
	assert.Equal(t, source, string(after))
}

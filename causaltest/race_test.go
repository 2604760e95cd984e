//go:build race

package causaltest_test

import (
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
)

// It builds a program with -race, which is quick only if these tests have filled the build cache for it.
func TestRecordingHidesNoRaceFromTheDetectorAndAddsNone(t *testing.T) {
	program := filepath.Join(t.TempDir(), "racy.exe")
	out, err := exec.Command("go", "test", "-race", "-vet=off", "-c", "-o", program, "./testdata/racy").CombinedOutput()
	require.NoError(t, err, "%s", out)
	run := func(test, name string) string {
		options := "GORACE=atexit_sleep_ms=0"
		if name != "many events" { // That case is about the detector's usual history; the others outrun it.
			options += " history_size=16"
		}
		command := exec.Command(program, "-test.run", test)
		command.Env = append(os.Environ(), "CASE="+name, options)
		out, _ := command.CombinedOutput() // A race is an exit status too.
		return string(out)
	}
	for _, name := range []string{"two processes", "one process", "an assertion", "many events", "files"} {
		report := run("TestRace", name)
		assert.Equal(t, 1, strings.Count(report, "WARNING: DATA RACE"), "%s:\n%s", name, report)
		assert.Regexp(t, `DATA RACE\n.*\n.*racy\.race\.func`, report, name)
	}
	assert.Equal(t, "PASS\n", run("TestRace", "a shared lock"), "the cases would not notice a lock")
	assert.Equal(t, "PASS\n", run("TestNoRace", ""))
}

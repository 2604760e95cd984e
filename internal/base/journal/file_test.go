package journal_test

import (
	"bufio"
	"encoding/json"
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"sync"
	"testing"
	"time"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/causal-debug/causal/ingest"
	"github.com/causal-debug/causal/internal/dev/recorded"
	"github.com/causal-debug/causal/record"
)

func TestOpenCutsOffATornLineAndNothingElse(t *testing.T) {
	for _, tail := range []string{`{"pro`, `  `, "\x00\x00", `{"process":"a","state":{"x":"` + strings.Repeat("y", 20_000)} {
		for _, whole := range []string{"", `{"process":"a","state":{"x":1}}` + "\n"} {
			l := recorded.NewLogs(t)
			require.NoError(t, os.WriteFile(filepath.Join(l.Folder, "a.jsonl"), []byte(whole+tail), 0o666))
			a := l.Open("a", "x", 2)
			a.Set("x", 3)
			l.SatisfyWith(ingest.Options{}, "finally: a.x == 3", "definitely: a.x == 2")
			assert.True(t, strings.HasPrefix(l.Text("a"), whole+`{"process":"a",`))
		}
	}
	l := recorded.NewLogs(t)
	require.NoError(t, os.WriteFile(filepath.Join(l.Folder, "a.jsonl"), []byte("one\ntwo"), 0o666))
	_, err := record.Open(l.Folder, "a")
	require.ErrorContains(t, err, "ends in text that was not recorded here")
	assert.Equal(t, "one\ntwo", l.Text("a"))
}

func TestOpenRefusesWhatItCannotRecord(t *testing.T) {
	l := recorded.NewLogs(t)
	_, err := record.Open(l.Folder, "")
	require.ErrorContains(t, err, "the name of a process is empty")
	_, err = record.Open(l.Folder, "a", "x")
	require.ErrorContains(t, err, `"x" has no value`)
	assert.NoFileExists(t, filepath.Join(l.Folder, "a.jsonl"))
	l.Open("a")
	_, err = record.Open(filepath.Join(l.Folder, "a.jsonl"), "b")
	require.Error(t, err)
}

func TestAnyNameHasAFileInTheFolder(t *testing.T) {
	l := recorded.NewLogs(t)
	l.Folder = filepath.Join(l.Folder, "new", "folder")
	stamp := ""
	for _, name := range []string{"../a", ".hidden", "10.0.0.1:80", "a/b", "checks", "☃ \""} {
		p := l.Open(name)
		p.Receive(stamp, "x", 1)
		stamp = p.Send("")
	}
	l.Satisfy("finally: sum(p: p.x) == 6 && `10.0.0.1:80`.x == 1")
}

func TestCloseReportsTheFirstMistake(t *testing.T) {
	for want, arguments := range map[string][]any{
		`"x" has no value`:                             {"y", 1, "x"},
		"a value of type int stands where a name":      {"y", 1, 2, 3},
		"nil stands where a name":                      {"y", 1, nil, 3},
		`"" cannot name a variable`:                    {"y", 1, "", 3},
		`"@caller" cannot name a variable`:             {"y", 1, "@caller", 3},
		"only a send has a payload; give it to Send, ": {"y", 1, record.Payload("n", 1)},
	} {
		l := recorded.NewLogs(t)
		a := l.Open("a")
		a.Set(arguments...)
		a.Send("", record.Payload("late"))
		require.ErrorContains(t, a.Close(), recorded.Here(-2)+": "+want)
		l.SatisfyWith(ingest.Options{}, "finally: a.y == 1")
	}
}

func TestASendThatIsNotInTheLogHasNoStamp(t *testing.T) {
	l := recorded.NewLogs(t)
	a := l.Open("a")
	require.NoError(t, a.Close())
	assert.Empty(t, a.Send("b"))
	assert.NoError(t, a.Close())
	assert.Equal(t, `{"process":"a","init":{}}`+"\n", l.Text("a"))
}

func TestTextThatIsNoStampOrdersNothingAndSpoilsNothing(t *testing.T) {
	l := recorded.NewLogs(t)
	a, b := l.Open("a", "sent", false), l.Open("b")
	stamp := a.Send("b", "sent", true)
	for i := range stamp {
		b.Receive(stamp[:i])
		b.Receive(stamp[:i] + string(stamp[i]^1) + stamp[i+1:])
	}
	b.Receive(strings.Repeat("0", len(stamp)))
	b.Receive(stamp+strings.Repeat("\xff\n", 1000), "done", true)
	l.SatisfyWith(ingest.Options{}, "possibly: b.done && !a.sent")
}

// The test runs itself again as a program that records from several goroutines until it is killed.
func TestEveryLineIsWholeAfterAKill(t *testing.T) {
	if folder := os.Getenv("RECORD_UNTIL_KILLED"); folder != "" {
		recordUntilKilled(folder)
	}
	l := recorded.NewLogs(t)
	for range 5 {
		program := exec.Command(os.Args[0], "-test.run", t.Name())
		program.Env = append(os.Environ(), "RECORD_UNTIL_KILLED="+l.Folder)
		out, err := program.StdoutPipe()
		require.NoError(t, err)
		require.NoError(t, program.Start())
		stamp, err := bufio.NewReader(out).ReadString('\n')
		require.NoError(t, program.Process.Kill())
		require.NoError(t, err)
		require.Error(t, program.Wait())

		text, offset := strings.TrimRight(l.Text("a"), " "), 0
		assert.Contains(t, text, strings.TrimSpace(stamp), "a send that has returned is in the file")
		for line := range strings.Lines(text) {
			offset += len(line)
			start := offset - len(strings.TrimLeft(line, " "))
			require.True(t, json.Valid([]byte(line)) && strings.HasSuffix(line, "\n"), line)
			require.Equal(t, start/4096, (offset-1)/4096, "a kill could have torn this line: %s", line)
		}
	}
	l.SatisfyWith(ingest.Options{}, `finally: seen("crash") == 4`, "possibly: a.i == 100")
}

func recordUntilKilled(folder string) {
	a, _ := record.Open(folder, "a")
	var once sync.Once
	for range 2 {
		go func() {
			for i := range 2000 {
				stamp := a.Send("", "i", i, "text", strings.Repeat("x", i%300))
				if i == 100 {
					once.Do(func() { fmt.Println(stamp) })
				}
			}
		}()
	}
	time.Sleep(time.Hour)
}

func TestALifeWithNoEventLeavesNoValuesToTheNext(t *testing.T) {
	l := recorded.NewLogs(t)
	require.NoError(t, l.Open("a", "leader", true).Close())
	require.NoError(t, l.Open("a", "term", 2).Close())
	l.Open("a", "term", 3)
	l.SatisfyWith(ingest.Options{}, "never: a.leader && a.term != null", "finally: a.term == 3")
	assert.Equal(t, 1, strings.Count(l.Text("a"), `"crash"`))
}

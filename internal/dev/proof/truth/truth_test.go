package truth_test

import (
	"encoding/json"
	"errors"
	"fmt"
	"strings"
	"testing"
	"time"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/causal-debug/causal/internal/dev/proof/truth"
)

func at(second int) time.Time { return time.Date(2026, time.January, 5, 10, 0, second, 0, time.UTC) }

// record has a leader that is seen at 1, killed at 2, found dead at 3 and started at 5.
var record = &truth.Record{
	Preset: "zookeeper", Processes: []string{"a"}, LeaderRole: "leader", Ended: at(9),
	Faults: []truth.Fault{{Node: "a", Kind: truth.Kill, At: at(2)}, {Node: "a", Kind: truth.Start, At: at(5)}},
	Observed: []truth.Observation{
		{After: "the start", At: at(1), Roles: map[string]string{"a": "leader"}, Terms: map[string]uint64{"a": 17}},
		{After: "the kill", At: at(3)},
	},
}

// answering stands in for the command. Each predicate holds between its two seconds, and any other never.
func answering(episodes map[string][2]int, verdict string) truth.Causal {
	return func(args ...string) ([]byte, error) {
		if args[0] != "when" {
			return fmt.Appendf(nil, `{"verdict":%q,"messages":1}`, verdict), nil
		}
		span := episodes[args[1]]
		return json.Marshal(map[string]any{"episodes": []map[string]time.Time{{"from": at(span[0]), "to": at(span[1])}}})
	}
}

func TestTheJudgeAcceptsWhatHappenedAndNothingElse(t *testing.T) {
	right := map[string][2]int{
		"up(a)": {0, 2}, `a.role == "leader"`: {1, 2}, `a.epoch == "0x11"`: {1, 2}, record.NoLeader(): {2, 9}, "!up(a)": {2, 5},
	}
	facts, err := record.Judge(answering(right, "false"), t.TempDir())
	require.NoError(t, err)
	assert.Equal(t, 12, facts)

	_, err = record.Judge(answering(map[string][2]int{record.TwoLeaders(): {3, 4}}, "true"), t.TempDir())
	assert.Equal(t, []string{
		"after the start: up(a) was true at 10:00:01.000, but causal says false",
		`after the start: a.role == "leader" was true at 10:00:01.000, but causal says false`,
		`after the start: a.epoch == "0x11" was true at 10:00:01.000, but causal says false`,
		`after the kill: count(p: p.role == "leader") > 1 was false at 10:00:03.000, but causal says true`,
		`after the kill: count(p: p.role == "leader") == 0 was true at 10:00:03.000, but causal says false`,
		"the leader a was killed at 10:00:02.000, but no episode without a leader begins then",
		"a was started again at 10:00:05.000, but without --down causal sees no restart",
		`possibly any(p, q: p.role == "leader" && q.role == "leader" && p.epoch == q.epoch) is "true"`,
	}, strings.Split(err.Error(), "\n"))
}

func TestACommandThatFailsIsReported(t *testing.T) {
	_, err := record.Judge(func(...string) ([]byte, error) { return nil, errors.New("no logs") }, t.TempDir())
	assert.ErrorContains(t, err, "causal analyze: no logs")
}

func TestARecordIsReadAsItWasWritten(t *testing.T) {
	folder := t.TempDir()
	require.NoError(t, record.Write(folder))
	read, err := truth.Read(folder)
	require.NoError(t, err)
	assert.Equal(t, record, read)
}

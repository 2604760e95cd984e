package assemble_test

import (
	"fmt"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"

	"github.com/causal-debug/causal/internal/dev/sketch"
	"github.com/causal-debug/causal/internal/model/assemble"
	"github.com/causal-debug/causal/internal/model/trace"
	"github.com/causal-debug/causal/internal/model/value"
)

// life writes a line of process a for each word. A word is a second, or - for no time,
// and then s for a start or c for a crash. Each line sets x to its number.
func life(steps string) string {
	log := "a init x=0"
	for i, step := range strings.Fields(steps) {
		log += fmt.Sprintf("; a x=%d", i+1)
		if step[0] != '-' {
			log += " time=0" + step[:1]
		}
		switch step[1:] {
		case "s":
			log += " start"
		case "c":
			log += " crash"
		}
	}
	return log
}

// down spells --down for each word, with the seconds after an @ made a whole time.
func down(words string) (o options) {
	for word := range strings.FieldsSeq(words) {
		if name, second, isTimed := strings.Cut(word, "@"); isTimed {
			word = name + "@" + sketch.Minute + "0" + second + "Z"
		}
		o.Down = append(o.Down, word)
	}
	return o
}

// history shows x after each event, with a ! while the process is down. A crash that was put in
// has its second instead.
var history = eachEvent(func(x *trace.Execution, e trace.Event) string {
	process, k := x.Processes[e.P], int(e.K)
	state := process.Variable("x").Get(k).String()
	if process.Lifecycle(k) == trace.UnloggedCrash && state == "null" {
		state = "@"
		if x.Time(e).OK {
			state += strings.TrimPrefix(x.Time(e).String(), sketch.Minute)
		}
	}
	if up := process.Up(); up.Get(k).IsFalse() {
		return "!" + state
	}
	return state
})

func TestWhereCrashesFall(t *testing.T) {
	const implied = "note: a started again with no crash logged"
	run(t, history, []example{
		{name: "a first start", log: life("1s 2"), want: "1 2"},
		{name: "logged", log: life("1 2c 3s"), want: "1 !null 3"},
		{name: "a line of the dead", log: life("1 2c 3 4s"), want: "1 !null !3 4"},
		{name: "which does not outlive the start", log: life("1 2c 3") + "; a start", want: "1 !null !3 null"},
		{name: "implied", log: life("1 3s"), want: "1 !@01Z 2", says: implied},
		{name: "implied at the latest time", log: life("1 4 2 - 5s"), want: "1 2 3 4 !@04Z 5", says: implied},
		{name: "implied after a logged one", log: life("-c -s -s"), want: "!null 2 !@ 3", says: implied},
		{name: "at the end", log: life("2 1"), options: down("a a"), want: "1 2 !@02Z"},
		{name: "as the log says", log: life("1 2c"), options: down("a"), want: "1 !null"},
		{name: "when the log says", log: life("1 4c"), options: down("a@4"), want: "1 !null"},
		{name: "at a line's time", log: life("1 5s"), options: down("a@1"), want: "1 !@01Z 2"},
		{name: "in the middle", log: life("1 2 5s"), options: down("a@3"), want: "1 2 !@03Z 3"},
		{name: "among finer times", log: life("1") + "; a start x=2 time=05.5", options: down("a@3"), want: "1 !@03.000Z 2"},
		{name: "in place of a logged one", log: life("1 2c 5s"), options: down("a@3"), want: "1 2 !@03Z 3"},
		{name: "not of another life's", log: life("1c 2s 5s 6c"), options: down("a@3"), want: "!null 2 !@03Z 3 !null"},
		{name: "an untimed start goes with the next", log: life("1 - -s - 7"), options: down("a@4"), want: "1 2 !@04Z 3 4 5"},
		{name: "given and implied", log: life("1 -s 3 7s"), options: down("a@4"), want: "1 !@01Z 2 3 !@04Z 4", says: implied},
		{name: "two lives", log: life("1 3s 4"), options: down("a@2 a"), want: "1 !@02Z 2 3 !@04Z"},
		{name: "two lives, the later first", log: life("1 3s"), options: down("a a@2"), want: "1 !@02Z 2 !@03Z"},
		{
			name: "after the logs", log: life("1 2c"), options: down("a@4"),
			want: "1 2 !@04Z", says: "note: --down a@" + sketch.Minute + "04Z is after the last line of the logs",
		},
		{
			name: "too early", log: life("1 4 5s"), options: down("a@2"),
			want: "1 !@02Z !2 3", says: `warning: f1:3: "a" logs 1 more line after the time that --down gives`,
		},
		{name: "a name with an @", log: "a@b x=1", options: options{Down: []string{"a@b"}}, want: "1 !@"},
	})
}

func TestADownThatCannotBeRightIsRefused(t *testing.T) {
	for _, c := range []struct {
		steps   string
		options options
		want    string
	}{
		{"1 2", down("b"), `--down b: no process is named "b"`},
		{"1 2", down("a@0"), `that is before the first line of "a"`},
		{"- -", down("a@1"), `no event of "a" has a "time"`},
		{"1 2", down("a a@2"), "another --down ends that life"},
		{"1 3s", down("a a@3"), "another --down ends that life"},
		{"1 2", options{Down: []string{"a@noon"}}, `--down a@noon: "noon" is no time`},
		{"1 2", options{Down: []string{"@noon"}}, `no process is named ""`},
	} {
		_, err := assemble.Build(sketch.Sources(t, life(c.steps)), c.options)
		assert.ErrorContains(t, err, c.want)
	}
}

func TestACrashThatIsPutInMovesNothingElse(t *testing.T) {
	x := sketch.Build(t, "a; a init x=1; a start send=m; a snapshot=s; b recv=m", down("b"))
	assert.Equal(t, "m a:3>b:1", messages(x))
	assert.Equal(t, "f1:1 f1:1 f1:3 | f1:5 f1:5", places(x))
	assert.Equal(t, []int{3, 0}, x.Cuts[0].Cut)
	assert.Equal(t, "crash (a start follows)", x.Processes[0].Label(2))
	assert.Equal(t, "crash (--down)", x.Processes[1].Label(2))
	assertBeginnings(t, `warning: f1:2: "init" comes after`+"\nnote: a started again", remarks(x))
}

func TestWhatTheRecordOfACrashSetsIsKeptAside(t *testing.T) {
	x := sketch.Build(t, life("1 2c 3s"), down("a")).Processes[0].Variable("x")
	assert.Equal(t, map[int]value.Value{2: value.Int(2)}, x.AtCrashes)
	assert.False(t, x.Get(2).Known())
}

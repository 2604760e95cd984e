package sketch_test

import (
	"fmt"
	"testing"

	"github.com/stretchr/testify/assert"

	"github.com/causal-debug/causal/internal/dev/sketch"
	"github.com/causal-debug/causal/internal/model/assemble"
	"github.com/causal-debug/causal/internal/model/trace"
)

func TestFilesAndLines(t *testing.T) {
	x := sketch.Build(t, "a; ; a id=e label=won time=01.5 | b start; b crash", assemble.Options{})
	second := trace.At(0, 2)
	assert.Equal(t, []string{"a", "b"}, x.Names())
	assert.Equal(t, "f1:3 e won 2026-01-05T10:00:01.5Z",
		fmt.Sprint(x.Pos(second), " ", x.ID(second), " ", x.Processes[0].Label(2), " ", x.Time(second)))
	assert.Equal(t, "f2:2", x.Pos(trace.At(1, 2)).String())
	assert.Equal(t, trace.Start, x.Processes[1].Lifecycle(1))
	assert.Equal(t, trace.Crash, x.Processes[1].Lifecycle(2))
}

func TestEachWayToOrderTwoProcesses(t *testing.T) {
	for _, text := range []string{
		"a send=m; b recv=m",
		"a send=m,n to=b,c; b recv=n from=a",
		"a clock=a:1; b clock=a:1,b:1",
		"a clock=1,0; b clock=1,1",
	} {
		x := sketch.Build(t, text, assemble.Options{})
		assert.Equal(t, "[1 1]", fmt.Sprint(x.Order.Vector(trace.At(1, 1))), text)
	}
}

func TestVariables(t *testing.T) {
	x := sketch.Build(t, "a init x=1; a seq=2 x=null; a seq=1 x=up y~1.5", assemble.Options{})
	assert.Equal(t, `[1 "up" null]`, fmt.Sprint(x.Processes[0].Variable("x").Values))
	assert.True(t, x.Untyped["y"])
}

func TestWhatAMessageCarries(t *testing.T) {
	x := sketch.Build(t, "a send=7 payload=x:1,y:no; a send=m marker=s", assemble.Options{})
	assert.Equal(t, trace.Token{Text: "7", Numeric: true}, x.Messages[0].ID)
	assert.Equal(t, `[{x 1} {y "no"}]`, fmt.Sprint(x.Messages[0].Payload))
	assert.Equal(t, "s", x.Messages[1].Marker)
}

func TestSnapshotsAndSpans(t *testing.T) {
	x := sketch.Build(t, "a span=s; a snapshot=c; a inspan=s; a span=s", assemble.Options{})
	assert.Equal(t, "c [1]", fmt.Sprint(x.Cuts[0].Name, " ", x.Cuts[0].Cut))
	assert.Same(t, x.SpanOf(trace.At(0, 1)), x.SpanOf(trace.At(0, 3)))
	assert.True(t, x.SpanOf(trace.At(0, 2)).Logged)
}

package journal

import (
	"fmt"
	"math/rand/v2"
	"runtime"
	"strings"
	"testing"
	"testing/synctest"
	"time"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
)

func TestASnapshotIsANativeLog(t *testing.T) {
	synctest.Test(t, func(t *testing.T) {
		r := NewRun()
		b, a := r.Process(0, "b", nil), r.Process(0, "a", nil)
		r.Process(0, "idle", nil)
		a.Send(0, []string{"b", "", "c"}, []any{"x", 1, Label("go"), Payload([]any{"n", 2})})
		b.Record(0, Receive, a.Send(0, []string{"b"}, nil), nil)
		b.Record(0, Receive, strings.Repeat("?", 300), nil)
		b.Record(0, Receive, "", nil)
		r.Process(0, "a", []any{"x", 0, Label("no event has this")}).Record(0, Crash, "", nil)
		still := r.Snapshot()
		time.Sleep(time.Second)
		a.Record(0, Start, "", []any{"x", 3})

		assert.Equal(t, `{"process":"a","init":{"x":0}}
{"process":"a","send":"a#1","to":["b","c"],"state":{"x":1},"label":"go","payload":{"n":2}}
{"process":"a","send":"a#2","to":"b"}
{"process":"a","lifecycle":"crash"}
{"process":"b","receive":"a#2"}
{"process":"b","receive":"`+strings.Repeat("?", 48)+`","from":"(an unknown sender)"}
{"process":"b"}
{"process":"idle","init":{}}
`, string(still.Log(nil)))
		assert.Equal(t, []int{6, 8}, []int{still.Events, still.Lines()})
		assert.Contains(t, string(r.Snapshot().Log(Caller.String)), `"time":"2000-01-01T00:00:00.000000000Z","@caller":"(unknown):0"}
{"process":"a","lifecycle":"start","state":{"x":3},"time":"2000-01-01T00:00:01.000000000Z","@caller":"(unknown):0"}
`)
		assert.Empty(t, r.Faults())
		assert.NoError(t, a.Close())
	})
}

func TestEachProcessKeepsItsFirstFault(t *testing.T) {
	r := NewRun()
	for _, name := range []string{"a", "b", "c"} {
		p := r.Process(0, name, []any{strings.Replace(name, "c", "a", 1)})
		p.Record(0, Local, "", []any{"later"})
	}
	r.Process(0, "", nil)
	faults := r.Faults()
	require.Len(t, faults, 3)
	assert.Regexp(t, `"a" has no value.*"b" has no value.*is empty`, faults)
}

// A message goes from process to process, and some are new. A snapshot that missed one would show an unknown sender.
func TestNoSnapshotHasAReceiveWithoutItsSend(t *testing.T) {
	r := NewRun()
	done := make(chan struct{})
	go func() {
		defer close(done)
		stamp := ""
		for i := range 3000 {
			p := r.Process(0, fmt.Sprint(i%7*(1+i/100)), nil)
			p.Record(0, Receive, stamp, nil)
			stamp = p.Send(0, nil, nil)
		}
	}()
	for isOver := false; !isOver; {
		select {
		case <-done:
			isOver = true
		default:
		}
		require.NotContains(t, string(r.Snapshot().Log(nil)), unknownSender)
	}
	assert.Equal(t, 6000, r.Snapshot().Events)
}

func TestATapeHoldsWhatASliceWould(t *testing.T) {
	random := rand.NewChaCha8([32]byte{1})
	var written tape
	var want []byte
	assert.Empty(t, written.read(0))
	for len(want) < 3*largestChunk {
		bytes := make([]byte, random.Uint64()%uint64(len(want)/4+40))
		_, _ = random.Read(bytes)
		before := len(want)
		written.write(bytes)
		want = append(want, bytes...)
		require.Equal(t, string(want), string(written.read(written.size)))
		require.Equal(t, string(want[:before]), string(written.read(before)))
	}
}

func TestStampsKeepTheirFormAcrossReleases(t *testing.T) {
	assert.Equal(t, "00000000000000009e3779b9", stampOf(0))
	assert.Equal(t, "00000000000000013c6ef372", stampOf(1))
	random := rand.NewPCG(1, 2)
	for range 1000 {
		number := random.Uint64()
		require.Equal(t, fmt.Sprintf("%016x", number), stampOf(number)[:16])
		require.True(t, isStamp(stampOf(number)))
	}
}

func TestAfterAFailedWriteNothingIsRecorded(t *testing.T) {
	p, err := Open(0, t.TempDir(), "a", nil)
	require.NoError(t, err)
	require.NoError(t, p.file.out.Close())
	assert.Empty(t, p.Send(0, nil, nil))
	assert.Nil(t, p.file.out)
	assert.ErrorContains(t, p.Close(), "write ")

	p = nil
	p.Record(0, Local, "", nil)
	assert.Empty(t, p.Send(0, nil, nil))
	assert.NoError(t, p.Close())
}

type callee struct{}

//go:noinline
func (callee) callers() (quick, exact uintptr) {
	var pc [1]uintptr
	runtime.Callers(2, pc[:])
	return CallerPC(), pc[0]
}

func TestCallerPCAgreesWithTheRuntime(t *testing.T) {
	type embedding struct{ callee }
	type calling interface{ callers() (_, _ uintptr) }
	inlined := func() (_, _ uintptr) { return callee{}.callers() }
	ways := []func() (_, _ uintptr){callee{}.callers, calling(&embedding{}).callers, inlined}
	for range 3 { // The first call from a place asks the runtime.
		for _, call := range ways {
			quick, exact := call()
			assert.Equal(t, exact, quick)
		}
		quick, exact := inlined()
		assert.Equal(t, exact, quick)
		assert.Regexp(t, `^journal/run_test.go:\d+$`, CallerAt(quick).String())
	}
}

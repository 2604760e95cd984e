package journal_test

import (
	"encoding/json"
	"errors"
	"log/slog"
	"math"
	"math/big"
	"math/rand/v2"
	"net/netip"
	"strconv"
	"strings"
	"sync"
	"sync/atomic"
	"testing"
	"time"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/causal-debug/causal/ingest"
	"github.com/causal-debug/causal/internal/base/journal"
	"github.com/causal-debug/causal/internal/dev/recorded"
	"github.com/causal-debug/causal/record"
)

type (
	role     int
	term     uint8
	secret   string
	pair     struct{}
	faulty   struct{}
	recorder struct{ p *record.Process }
	link     struct {
		Name   string `json:"name,omitempty"`
		Next   *link
		Hidden int `json:"-"`
		unseen int
	}
)

func (r role) String() string       { return []string{"follower", "leader"}[r] }
func (t term) String() string       { return strconv.Itoa(int(t)) }
func (secret) LogValue() slog.Value { return slog.StringValue("***") }
func (pair) LogValue() slog.Value   { return slog.GroupValue(slog.Int("n", 1)) }
func (faulty) String() string       { panic("no") }
func (r recorder) String() string   { r.p.Set("inner", true); return "outer" }

func TestHowValuesAreSpelled(t *testing.T) {
	ring := &link{Name: "r", unseen: 1}
	ring.Next = ring
	loop := []any{nil}
	loop[0] = loop
	shared := []int{1}
	noon := time.Date(2026, 1, 5, 13, 0, 0, 0, time.FixedZone("", 3600))
	var (
		count    atomic.Int64
		pointer  atomic.Pointer[role]
		anything atomic.Value
	)
	count.Store(7)
	pointer.Store(new(role(1)))
	anything.Store("x")
	cases := []struct {
		value any
		want  string
	}{
		{nil, `null`}, {(*big.Int)(nil), `null`}, {new(true), `true`}, {int8(-3), `-3`}, {int64(math.MinInt64), `-9223372036854775808`},
		{uint64(math.MaxUint64), `18446744073709551615`}, {uint16(7), `7`}, {-300, `-300`}, {false, `false`},
		{strings.Repeat("x", 300), `"` + strings.Repeat("x", 300) + `"`}, {float32(0.1), `0.1`}, {1e21, `1e+21`}, {2i, `"(0+2i)"`},
		{math.NaN(), `"NaN"`}, {math.Inf(1), `1e999`}, {math.Inf(-1), `-1e999`}, {big.NewInt(0), `0`},
		{json.Number("-0.50"), `-0.50`}, {json.Number("01"), `"01"`}, {json.Number("1."), `"1."`},
		{"a\"\\\n\x1f \x7f☃\xff\ufffd", `"a\"\\\u000a\u001f ` + "\x7f" + `☃\\xff` + "\ufffd\""}, {[]byte("k\x80"), `"k\\x80"`},
		{errors.New("no"), `"no"`}, {role(1), `"leader"`}, {term(10), `10`}, {secret("x"), `"***"`},
		{netip.MustParseAddr("10.0.0.1"), `"10.0.0.1"`}, {time.Millisecond, `1000000`}, {new(time.Second), `1000000000`},
		{noon, `"2026-01-05T12:00:00.000000000Z"`}, {&noon, `"2026-01-05T12:00:00.000000000Z"`},
		{[]int(nil), `[]`}, {[2]role{1, 0}, `["leader","follower"]`}, {loop, `[null]`}, {[][]int{shared, shared}, `[[1],[1]]`},
		{[]any{map[int]bool{2: true, 1: false}, ring}, `[[2],"journal_test.link{name:\"r\",Next:null,unseen:1}"]`},
		{(chan int)(nil), `null`}, {*big.NewInt(-5), `-5`}, {new(atomic.Bool), `false`}, {new(atomic.Int32), `0`}, {&count, `7`},
		{new(atomic.Uint32), `0`}, {new(atomic.Uint64), `0`}, {new(atomic.Uintptr), `0`}, {&pointer, `"leader"`}, {&anything, `"x"`},
		{new(atomic.Pointer[int]), `null`}, {new(atomic.Value), `null`},
		{map[role]int{1: 5}, `[{"key":"leader","value":5}],"v.leader":5`}, {map[int]struct{}{10: {}, 9: {}}, `[9,10],"v.9":true,"v.10":true`},
		{map[string]bool{"4": false}, `[],"v.4":false`}, {pair{}, `"{n:1}","v.n":1`},
		{ring, `"journal_test.link{name:\"r\",Next:null,unseen:1}","v.name":"r","v.Next":null`},
	}
	l := recorded.NewLogs(t)
	a := l.Open("a")
	for _, c := range cases {
		a.Set("v", c.value)
		a.Set("v", nil)
	}
	keys, _ := l.Events("a")
	for i, c := range cases {
		assert.Equal(t, `"state":{"v":`+c.want+`}`, keys[2*i])
	}
	require.NoError(t, a.Close())
	l.SatisfyWith(ingest.Options{}, "possibly: a.v == 18446744073709551615", "possibly: a.v > 1e308", "possibly: a.v < -1e308")
}

func TestBigIntegersAreSpelledAsByTheirOwnMethod(t *testing.T) {
	l := recorded.NewLogs(t)
	a := l.Open("a")
	random := rand.New(rand.NewPCG(1, 2))
	var want []string
	for n := big.NewInt(1); n.BitLen() < 5900; n.Mul(n, big.NewInt(random.Int64()-math.MaxInt64/2)) {
		a.Set("n", n)
		want = append(want, `"state":{"n":`+n.String()+`}`)
	}
	keys, _ := l.Events("a")
	assert.Equal(t, want, keys)
	l.SatisfyWith(ingest.Options{}, "possibly: a.n == 1")
}

func TestAMapLosesTheEntriesThatItNoLongerHas(t *testing.T) {
	l := recorded.NewLogs(t)
	votes := map[string]bool{"b": true}
	a := l.Open("a", "votes", votes)
	votes["c"] = false
	a.Set("votes", votes, "step", 1)
	delete(votes, "b")
	a.Set("votes", votes, "step", 2)
	l.SatisfyWith(ingest.Options{},
		`possibly: a.step == null && len(a.votes) == 1 && a.votes.b`,
		`possibly: a.step == 1 && len(a.votes) == 1 && "b" in a.votes && !("c" in a.votes)`,
		`finally: len(a.votes) == 0 && a.votes.b == null && a.votes.c == false`)
}

func TestAValueThatCannotBeRecordedIsUnsetAndReported(t *testing.T) {
	var deep, wide any = 1, []any{}
	for range 95 {
		deep = []any{deep}
	}
	for range 12 {
		wide = []any{wide, wide, strings.Repeat("x", 1<<14)}
	}
	for _, c := range []struct {
		value any
		want  string
	}{
		{deep, "is too large or too deep"}, {wide, "is too large or too deep"},
		{func() {}, "holds a func(), which cannot"}, {struct{ c chan int }{make(chan int)}, "holds a chan int"},
		{new(sync.Map), "holds a *sync.Map"},
		{faulty{}, "has a method that panicked"}, {new(big.Int).Lsh(big.NewInt(1), 7000), "has too many digits"},
	} {
		l := recorded.NewLogs(t)
		a := l.Open("a", "v", 1)
		a.Set("v", c.value)
		require.ErrorContains(t, a.Close(), `the value of "v" `+c.want)
		l.SatisfyWith(ingest.Options{}, "finally: a.v == null")
	}
}

func TestFieldsAreNamedAsByEncodingJSON(t *testing.T) {
	type (
		Deep struct{ Far, Shadowed int }
		Left struct {
			Deep
			Both, Shadowed int
			Tagged         int `json:"Won"`
		}
		right  struct{ Both, Won, Promoted int }
		Absent struct{ Gone int }
		Named  struct{ N int }
		Level  int
	)
	value := struct {
		Left
		*right
		*Absent
		Named `json:"named"`
		Level
	}{Left{Deep{1, 2}, 3, 4, 5}, &right{6, 7, 8}, nil, Named{9}, 10}
	l := recorded.NewLogs(t)
	l.Open("a").Set("v", value)
	keys, _ := l.Events("a")
	var got, standard map[string]any
	require.NoError(t, json.Unmarshal([]byte(strings.TrimPrefix(keys[0], `"state":`)), &got))
	text, err := json.Marshal(value)
	require.NoError(t, err)
	require.NoError(t, json.Unmarshal(text, &standard))
	want := map[string]any{"v": got["v"]}
	for name, field := range standard {
		want["v."+name] = field
	}
	want["v.named"], want["v.named.N"] = "journal_test.Named{N:9}", 9.0
	assert.Equal(t, want, got)
}

func TestALoggedValueShowsWhatIsOutOfReachByItsAddress(t *testing.T) {
	l := recorded.NewLogs(t)
	a := l.Open("a")
	a.Set(journal.Freeze("v", struct {
		Open, shut *int
		Done       chan int
	}{new(1), new(2), make(chan int)}))
	keys, _ := l.Events("a")
	assert.Regexp(t, `"v":"\{Open:1,shut:\\"\(\*int\)\(0x\w+\)\\",Done:\\"\(chan int\)\(0x`, keys[0])
	assert.NoError(t, a.Close())
}

func TestAFrozenValueIsTheOneThatItHadThen(t *testing.T) {
	l := recorded.NewLogs(t)
	a := l.Open("a")
	list := []int{1}
	argument := journal.Freeze("v", list)
	list[0] = 2
	a.Set(argument, "w", list, journal.Freeze("@caller", 1))
	keys, _ := l.Events("a")
	assert.Equal(t, []string{`"state":{"v":[1],"w":[2]}`}, keys)
	assert.ErrorContains(t, a.Close(), "cannot name a variable")
}

func TestAValueMayRecordWhileItIsRecorded(t *testing.T) {
	l := recorded.NewLogs(t)
	a := l.Open("a")
	a.Set("v", recorder{a})
	keys, _ := l.Events("a")
	assert.Equal(t, []string{`"state":{"inner":true}`, `"state":{"v":"outer"}`}, keys)
}

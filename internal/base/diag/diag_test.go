package diag_test

import (
	"errors"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"

	"github.com/causal-debug/causal/internal/base/diag"
)

func line(n int) diag.Pos { return diag.Pos{File: "a.log", Line: n} }

func TestAProblemBeginsWithItsPlace(t *testing.T) {
	assert.EqualError(t, diag.At(line(1), "%d is odd", 3), "a.log:1: 3 is odd")
	assert.EqualError(t, diag.At(line(0), "empty"), "a.log: empty")
	assert.EqualError(t, diag.At(diag.Pos{}, "no logs"), "no logs")
	assert.NotContains(t, diag.Pos{File: "a\x1b[2J", Line: 1}.String(), "\x1b")
}

func TestACaretStandsUnderItsByte(t *testing.T) {
	cause := errors.New("bad")
	assert.EqualError(t, diag.Caret(line(2), "x + y", 4, cause), "a.log:2: bad\n  x + y\n      ^")
	assert.EqualError(t, diag.Caret(line(2), "世 y", 4, cause), "a.log:2: bad\n  世 y\n     ^")
	assert.Less(t, len(diag.Caret(line(2), strings.Repeat("x", 500), 0, cause).Error()), 100)
}

func TestOnlyTheFirstRemarksOfAKindAreShown(t *testing.T) {
	var list diag.List
	assert.Equal(t, []string{}, list.Lines())
	for n := 1; n <= 4; n++ {
		list.Add(line(n), "lost m%d", n)
		list.Once("said %s", "once")
	}
	list.Add(line(9), "torn")
	want := []string{"a.log:1: lost m1", "a.log:2: lost m2", "a.log:3: lost m3 (and 1 more like it)", "said once", "a.log:9: torn"}
	assert.Equal(t, want, list.Lines())
}

func TestMergingIsLikeAddingInTurn(t *testing.T) {
	var together, merged diag.Remarks
	for file := range 3 {
		var own diag.Remarks
		for _, r := range []*diag.Remarks{&together, &own} {
			r.Warnings.Add(line(2*file+1), "lost")
			r.Warnings.Add(line(2*file+2), "lost")
			r.Notes.Once("100%% guessed")
			r.Doubt(diag.Doubt{Pos: line(file), Sign: "odd", Remedy: diag.Textf("look")})
		}
		merged.Merge(&own)
	}
	assert.Equal(t, together.Warnings.Lines(), merged.Warnings.Lines())
	assert.Equal(t, []string{"100% guessed"}, merged.Notes.Lines())
	assert.Equal(t, together.Doubts, merged.Doubts)
}

func TestADoubtIsAWarningToo(t *testing.T) {
	var r diag.Remarks
	doubt := diag.Doubt{Pos: line(1), Sign: "no order", Remedy: diag.Textf("log ids, or give --partial")}
	r.Doubt(doubt)
	r.Doubt(doubt)
	assert.Equal(t, []diag.Doubt{doubt}, r.Doubts)
	assert.Equal(t, []string{"a.log:1: no order; log ids, or give --partial"}, r.Warnings.Lines())

	r.Notes.Once("lost; add the log, or give --partial")
	r.Revise(given)
	assert.Equal(t, []string{"a.log:1: no order; log ids"}, r.Warnings.Lines())
	assert.Equal(t, []string{"lost; add the log"}, r.Notes.Lines())
}

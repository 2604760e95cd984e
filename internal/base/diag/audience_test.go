package diag_test

import (
	"context"
	"errors"
	"fmt"
	"io/fs"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/causal-debug/causal/hb"
	"github.com/causal-debug/causal/internal/base/budget"
	"github.com/causal-debug/causal/internal/base/diag"
)

func TestTheLibraryReadsOptionsForFlags(t *testing.T) {
	for _, c := range []struct {
		text             diag.Text
		command, library string
	}{
		{diag.Textf("or pass --partial if so"), "or pass --partial if so", "or use ingest.Options.Partial if so"},
		{diag.Textf("with --field time=PATH, or"), "with --field time=PATH, or", `with ingest.Options.Fields "time=PATH", or`},
		{diag.Textf("--match fifo needs"), "--match fifo needs", `ingest.Options.Match "fifo" needs`},
		{diag.Textf("--down %s: no", diag.Shell("a b")), "--down 'a b': no", `ingest.Options.Down "a b": no`},
		{diag.Textf("%s: --init %[1]s=VALUE", "x"), "x: --init x=VALUE", `x: ingest.Options.Init "x=VALUE"`},
		{diag.Textf("%s --field id=%[1]q", "x"), `x --field id="x"`, `x ingest.Options.Fields id="x"`},
		{diag.Textf("--skew %s", "1s"), "--skew 1s", "ingest.Options.Skew 1s"},
		{diag.Textf("give --regex an expression"), "give --regex an expression", "give ingest.Options.Regex an expression"},
		{diag.Textf("logcli --forward"), "logcli --forward", "logcli --forward"},
		{diag.Textf("causal when lists it"), "causal when lists it", "check.When lists it"},
		{diag.Textf("so %s", diag.Phrase("try --strict")), "so try --strict", "so try ingest.Options.Strict"},
		{diag.Textf("as %v", diag.Errorf("--skew")), "as --skew", "as ingest.Options.Skew"},
		// The user's words stay, even where they are ours too.
		{diag.Textf("%q; --partial", "pass --partial"), `"pass --partial"; --partial`, `"pass --partial"; ingest.Options.Partial`},
		{diag.Textf("as %v", errors.New("--skew")), "as --skew", "as --skew"},
	} {
		assert.Equal(t, diag.Text{Command: c.command, Library: c.library}, c.text)
		assert.Equal(t, c.command, c.text.For(diag.Command))
		assert.Equal(t, c.library, c.text.For(diag.Library))
	}
}

func TestOnlyTheCommandsContextGetsFlags(t *testing.T) {
	assert.Equal(t, diag.Library, diag.AudienceOf(t.Context()))
	assert.Equal(t, diag.Command, diag.AudienceOf(context.WithoutCancel(diag.ForCommand(t.Context()))))
}

func TestRemarksKeepBothWordingsUntilTheyAreAddressed(t *testing.T) {
	var own, all diag.Remarks
	own.Warnings.Add(line(1), "%s; --partial", "--strict")
	own.Notes.Once("--skew")
	own.Doubt(diag.Doubt{Pos: line(2), Sign: "--down", Remedy: diag.Textf("--down")})
	all.Merge(&own)
	assert.Equal(t, []string{"a.log:1: --strict; --partial", "a.log:2: --down; --down"}, all.Warnings.Lines())
	all.Address(diag.Library)
	assert.Equal(t, []diag.Remark{
		{File: "a.log", Line: 1, Text: "--strict; ingest.Options.Partial"},
		{File: "a.log", Line: 2, Text: "--down; ingest.Options.Down"},
	}, all.Warnings.Items())
	assert.Equal(t, []string{"ingest.Options.Skew"}, all.Notes.Lines())
	assert.Equal(t, []string{"--skew"}, own.Notes.Lines())
}

func TestAPublishedErrorKeepsItsPlaceAndItsCauses(t *testing.T) {
	inner := diag.At(line(3), "%w; pass --partial", fs.ErrNotExist)
	for _, c := range []struct {
		err           error
		message, text string
	}{
		{inner, "a.log:3: file does not exist; use ingest.Options.Partial", "file does not exist; use ingest.Options.Partial"},
		{fmt.Errorf("--x: %w", inner), "--x: a.log:3: file does not exist; use ingest.Options.Partial", ""},
		{diag.Errorf("--skew: %w", inner), "ingest.Options.Skew: a.log:3: file does not exist; use ingest.Options.Partial", ""},
	} {
		assert.EqualError(t, diag.Publish[hb.Error](diag.Command, c.err), c.err.Error())
		err := diag.Publish[hb.Error](diag.Library, c.err)
		assert.EqualError(t, err, c.message)
		assert.ErrorIs(t, err, fs.ErrNotExist)
		var fault *hb.Error
		require.ErrorAs(t, err, &fault)
		if c.text == "" {
			c.text = c.message
		}
		assert.Equal(t, &hb.Error{File: "a.log", Line: 3, Text: c.text}, fault)
	}
	assert.NoError(t, diag.Publish[hb.Error](diag.Library, nil))
	assert.Equal(t, budget.ErrMemory, diag.Publish[hb.Error](diag.Library, budget.ErrMemory))
}

func TestAProblemMayNameItsPlaceItself(t *testing.T) {
	err := diag.Publish[hb.Error](diag.Library, diag.Mentioning(line(0), "%s is odd", "a.log"))
	assert.EqualError(t, err, "a.log is odd")
	var fault *hb.Error
	require.ErrorAs(t, err, &fault)
	assert.Equal(t, "a.log", fault.File)
}

func TestIncludingKeepsPlacesAndRepeatsNothing(t *testing.T) {
	var own, all diag.List
	for n := 1; n <= 5; n++ {
		own.Add(line(n), "lost")
	}
	all.Include(&own)
	all.Include(&own)
	assert.Equal(t, own.Lines(), all.Lines())
	assert.Equal(t, 2, all.Items()[1].Line)
}

package skipped

import (
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"

	"github.com/causal-debug/causal/internal/base/diag"
	"github.com/causal-debug/causal/internal/base/textfile"
	"github.com/causal-debug/causal/internal/model/assemble"
)

func TestReportOnAFileOfOneEvent(t *testing.T) {
	for _, c := range []struct {
		text, want string
		doubts     int
	}{
		{" \n\n", "", 0},
		{"\n a \n", "f:2: skipped 1 line of noise, the first here: “a”; mend it", 0},
		{"a\n\nb", "f:1: skipped 2 lines of noise, the first here: “a”; mend it", 1},
	} {
		source := assemble.NewSource("f")
		source.Lane("p").Add(&assemble.Record{Line: 1})
		text := []byte(c.text)
		var lines Lines
		lines.Add(textfile.NewLines("f", text), text)
		lines.Report(source, "noise", diag.Textf("mend it"))
		assert.Equal(t, c.want, strings.Join(source.Remarks.Warnings.Lines(), "\n"))
		assert.Len(t, source.Remarks.Doubts, c.doubts, c.text)
	}
}

func TestWarnTorn(t *testing.T) {
	source := assemble.NewSource("f")
	WarnTorn(source, diag.Pos{File: "f", Line: 3})
	want := "f:3: the last line is cut short, as by a crash, and is left out; complete or remove it"
	assert.Equal(t, []string{want}, source.Remarks.Warnings.Lines())
}

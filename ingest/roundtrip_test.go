package ingest_test

import (
	"bufio"
	"bytes"
	"strings"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/causal-debug/causal/hb"
	"github.com/causal-debug/causal/ingest"
	"github.com/causal-debug/causal/internal/dev/oracle"
	"github.com/causal-debug/causal/internal/dev/testlog"
	"github.com/causal-debug/causal/internal/output/convert"
)

func converted(t testing.TB, g *hb.Graph) *hb.Graph {
	written := files{}
	for _, file := range convert.Files(g) {
		var text strings.Builder
		w := bufio.NewWriter(&text)
		require.NoError(t, file.Fill(w))
		require.NoError(t, w.Flush())
		written[file.Name] = text.String()
	}
	return written.With(t, ingest.Options{})
}

func TestConvertKeepsTheMeaning(t *testing.T) {
	graphs := []*hb.Graph{
		testlog.Example(t, "widgets"), testlog.Example(t, "drift"), testlog.Example(t, "time-server"),
		clocks(`a {"a":2}`, `a {"a":7}`, `README {"README":1}`, `A {"a":5,"A":4}`, `../x {"../x":1}`).With(t, ingest.Options{}),
		testlog.Text(t, `{"state":{"a":{"b":1}}}`+"\n"+`{"state":{"a":null,"a.b":1}}`),
	}
	for seed := range testlog.Seeds(10) {
		graphs = append(graphs, testlog.Text(t, oracle.Random(seed, oracle.Shape{Processes: 4, Events: 30}).WithSkew().Log()))
	}
	for _, g := range graphs {
		require.Equal(t, meaning(g), meaning(converted(t, g)))
	}
}

// Any bytes are refused or read, and what is read can be written and read again.
func FuzzLoad(f *testing.F) {
	for _, seed := range []string{
		clean, "a {\"a\":1}\nx\nb {\"a\":1,\"b\":1}\ny\n", otlpJSON(call...), jaegerJSON(call...), zipkinJSON(call...), gzipped(clean),
		`Received {n1 n0 {"type":"a"}}` + "\n" + `Sent {"src":"n0","dest":"n1","body":{"n":[1]}}`,
		`{"node":1,"vc":[1,0],"ts":5}` + "\n" + `{"node":2,"vc":[1,1],"seq":1}`,
		`{"process":"a","snapshot":"s","recorded":{"x":1},"channels":{"a":["m"]}}` + "\n" +
			`{"process":"a","send":["m",2],"marker":"s","lamport":1}`,
		"(?<host>\\S*) (?<clock>{.*})\n^=== .* ===$\na {\"a\":1}", "\x00\x00\x00\x02\n\x00",
	} {
		f.Add([]byte(seed), false)
	}
	f.Fuzz(func(t *testing.T, data []byte, byChannel bool) {
		options := ingest.Options{Stdin: bytes.NewReader(data)}
		if byChannel {
			options.Match = "fifo"
		}
		g, err := ingest.Load(t.Context(), []string{"-"}, options)
		if err == nil {
			require.Equal(t, g.Final(), converted(t, g).Final())
		}
	})
}

package sim_test

import (
	"crypto/sha256"
	"flag"
	"fmt"
	"os"
	"slices"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/causal-debug/causal/internal/sim"
)

var update = flag.Bool("update", false, "rewrite testdata/digests.txt")

// digest sums up the logs that a protocol writes at a few sizes, with its bug and without.
// Its checks may grow.
func digest(t *testing.T, p *sim.Protocol) string {
	sum := sha256.New()
	for _, config := range []sim.Config{{Seed: 1}, {Seed: 1, Bug: true}, {Seed: 2, Processes: 6, Events: 60}} {
		run, err := p.Run(t.Context(), config)
		require.NoError(t, err)
		sum.Write(fmt.Appendf(nil, "%q %s %d %d", run.Names, run.Logs, run.Events, run.Messages))
	}
	return fmt.Sprintf("%s %.8x\n", p.Name, sum.Sum(nil))
}

// People name a run by its seed, in an exercise or a report, so a seed must keep its logs.
// A new protocol needs no digest until it is released.
func TestASeedKeepsItsLogs(t *testing.T) {
	const path = "testdata/digests.txt"
	var digests []string
	for _, p := range sim.Protocols {
		digests = append(digests, digest(t, p))
	}
	if *update {
		require.NoError(t, os.WriteFile(path, []byte(strings.Join(digests, "")), 0o666))
	}
	recorded, err := os.ReadFile(path)
	require.NoError(t, err)
	require.NotEmpty(t, recorded)
	assert.Subset(t, digests, slices.Collect(strings.Lines(string(recorded))))
}

package trace

import (
	"fmt"
	"strconv"

	"github.com/causal-debug/causal/internal/base/diag"
	"github.com/causal-debug/causal/internal/base/textfmt"
	"github.com/causal-debug/causal/internal/model/value"
)

// RecordedCut is a named cut from a cuts file or a snapshot.
type RecordedCut struct {
	Name string
	Cut  []int
	// Parts is nil unless this is a snapshot. It is then indexed by process,
	// and nil for one that took no part.
	Parts []*SnapshotPart
	// Derived says that the logs have only the snapshot's markers.
	Derived bool
	// Marker is what its control messages are marked with.
	Marker string
}

// SnapshotPart is what one process recorded for a snapshot.
type SnapshotPart struct {
	Pos   diag.Pos // where it recorded its state
	Lines []SnapshotLine
}

// SnapshotLine is one log line about a snapshot.
type SnapshotLine struct {
	Name        string
	Pos         diag.Pos
	Seq         OptionalInt
	Recorded    []value.Field
	Channels    []Channel
	HasChannels bool // even if there are none
}

// Channel is the messages recorded as in transit from one sender.
type Channel struct {
	From     string
	Messages []string
}

func (x *Execution) checkPosition(p, k int) error {
	if process := x.Processes[p]; k < 0 || k > process.Len {
		return fmt.Errorf("%s=%d is past the end: %s; give a count from 0 up to that",
			textfmt.Safe(process.Name), k, process.describeLength())
	}
	return nil
}

// CheckCut returns an error unless cut has a valid position for each process.
func (x *Execution) CheckCut(cut []int) error {
	if len(cut) != len(x.Processes) {
		return fmt.Errorf("the cut has %s but the execution has %s",
			textfmt.Count(len(cut), "entry"), textfmt.Count(len(x.Processes), "process"))
	}
	for p, k := range cut {
		if err := x.checkPosition(p, k); err != nil {
			return err
		}
	}
	return nil
}

// These keep a cut of thousands of processes to a few lines of text.
const (
	maxProcessesWithZeros = 32
	maxProcessesShown     = 64
)

// FormatCut spells a cut as "p1=2, p2=0". Of many processes it leaves out
// those at 0.
func (x *Execution) FormatCut(cut []int) string {
	cut = x.ShownCut(cut)
	var parts []string
	for p, k := range cut {
		if k > 0 || len(cut) <= maxProcessesWithZeros {
			parts = append(parts, x.Processes[p].Name+"="+strconv.Itoa(k))
		}
	}
	if len(parts) == 0 {
		return "all at 0"
	}
	text := textfmt.Names(parts, maxProcessesShown)
	if len(parts) < len(cut) {
		text += ", the others at 0"
	}
	return text
}

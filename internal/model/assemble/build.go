package assemble

import (
	"errors"
	"maps"
	"slices"
	"time"

	"github.com/causal-debug/causal/internal/base/diag"
	"github.com/causal-debug/causal/internal/base/textfmt"
	"github.com/causal-debug/causal/internal/model/trace"
	"github.com/causal-debug/causal/internal/model/value"
	"github.com/causal-debug/causal/internal/model/walltime"
)

// maxProcesses is far above real systems; a log past it most likely has
// request ids under its process key.
const maxProcesses = 100_000

// Options say how to treat what the logs leave open.
type Options struct {
	Partial   bool           // a receive with no send is only a warning
	Defaults  []value.Field  // initial values, named "x" or "p1.x"
	Skew      *time.Duration // the most that wall clocks differ by, if they are to order events
	TimeUnit  walltime.Unit  // of the times that are bare numbers, if the user has said
	Down      []string       // crashes that the logs do not show, each as NAME or NAME@TIME
	Interpret Interpreter    // may be nil
	Tolerance Tolerance
}

// builder is the state of one Build. Both of its embedded types have a Defaults and a Skew:
// the options' are what the user asked for, and the execution's are what became of it.
type builder struct {
	trace.Draft
	Options
	parts [][]*Lane // each process's lanes, in file order
	lanes []*Lane   // each process whole and in order, once arrange has run

	movedBySeq bool // "seq" has put some event out of the order of the lines
}

// Build makes one execution of the sources, which it uses up. The package's comment
// describes the steps.
func Build(sources []*Source, options Options) (*trace.Execution, error) {
	b := &builder{Draft: trace.NewDraft(), Options: options}
	if err := b.gather(sources); err != nil {
		return nil, err
	}
	if err := b.nameColumns(sources); err != nil {
		return nil, err
	}
	b.resolveClockHosts(sources)
	b.checkIDsAreUnique()
	b.checkSeqsAreUnique()
	for _, step := range []func() error{
		b.resolveTimeUnit,
		b.arrange,
		b.interpret,
		b.addCrashes,
		b.finishVariables,
		b.placeSnapshots,
		b.pairInOrder,
		b.link,
		b.order,
	} {
		if err := step(); err != nil {
			return nil, err
		}
	}
	b.deriveSnapshots()
	b.warnOfTimestamps()
	return b.Execution, b.applySkew(options.Skew)
}

// link finds the messages, by their ids or else from the recorded clocks.
func (b *builder) link() error {
	if !b.FromClocks {
		return b.linkMessages()
	}
	b.assume("Messages are inferred from the recorded clocks, " +
		"which show none that was lost or overtaken, so transit is incomplete.")
	return b.linkClocks()
}

// gather sorts the sources' lanes by process, and adds the processes to the execution.
func (b *builder) gather(sources []*Source) error {
	byName := map[string][]*Lane{}
	hasClocks, hasMessages := false, false
	for _, s := range sources {
		b.addFile(s)
		for _, lane := range s.lanes {
			byName[lane.name] = append(byName[lane.name], lane)
			hasClocks = hasClocks || len(lane.events.Clocks) > 0
			hasMessages = hasMessages || lane.hasMessages()
		}
		if len(byName) > maxProcesses {
			return diag.At(diag.Pos{File: s.File}, "the logs name more than %s, which is the limit; "+
				`check that "process" holds a node's name and not a request's`, textfmt.Count(maxProcesses, "process"))
		}
	}
	if len(byName) == 0 {
		return errors.New("the execution has no process; add an event")
	}
	b.FromClocks = hasClocks && !hasMessages
	for _, name := range slices.SortedFunc(maps.Keys(byName), textfmt.Natural) {
		b.AddProcess(name)
		b.parts = append(b.parts, byName[name])
	}
	return nil
}

// addFile numbers a source's file, and takes over what its reader had to say.
func (b *builder) addFile(s *Source) {
	file := int32(len(b.Files))
	b.Files = append(b.Files, s.File)
	for _, lane := range s.lanes {
		for k := range lane.events.Places {
			lane.events.Places[k].File = file
		}
	}
	b.Remarks.Merge(&s.Remarks)
	if !s.Empty() && !slices.Contains(b.Formats, s.Format) {
		b.Formats = append(b.Formats, s.Format)
	}
	for _, assumption := range s.Assumptions {
		b.assume(assumption)
	}
}

func (b *builder) assume(sentence string) {
	if !slices.Contains(b.Assumptions, sentence) {
		b.Assumptions = append(b.Assumptions, sentence)
	}
}

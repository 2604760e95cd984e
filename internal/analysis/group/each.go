package group

import (
	"context"
	"errors"
	"fmt"
	"maps"
	"runtime"
	"runtime/debug"
	"slices"
	"strings"
	"sync"
	"sync/atomic"
	"time"

	"github.com/causal-debug/causal/hb"
	"github.com/causal-debug/causal/internal/base/budget"
	"github.com/causal-debug/causal/internal/model/probe"
	"github.com/causal-debug/causal/internal/model/split"
	"github.com/causal-debug/causal/internal/model/trace"
)

// Work is what to do in each group.
type Work[R any] struct {
	// Reads are the predicates that Do will bind, bound to the set's Whole. A trace or a key is given
	// only what they read. They are not needed for runs.
	Reads []*probe.Program
	// FollowsMessages says that Do judges how messages were delivered.
	FollowsMessages bool
	// Do judges the ith group. It is called from several goroutines at once, and a second time if
	// it says that a limit stopped it. An error makes that group unreadable.
	Do func(ctx context.Context, i int, g *hb.Graph) (result R, stoppedBy string, err error)
	// IsGeneral, if set, reports whether a result says nothing of its group's times, places and ids. The
	// traces that differ from it in no more than those are then given the same result, and are not judged.
	IsGeneral func(result *R) bool
}

// Status is what became of one group, whatever was asked of it.
type Status struct {
	Group string
	// Reason says why the group was not judged to the end, and is otherwise empty.
	Reason string
	// Unreadable says that Reason is an error in the group's logs, and not a limit.
	Unreadable bool
	// Warnings and Notes are what there is to say of this group alone.
	Warnings, Notes []string

	err error // if it is unreadable
}

// With returns s with more remarks.
func (s Status) With(warnings, notes []string) Status {
	s.Warnings, s.Notes = slices.Concat(s.Warnings, warnings), slices.Concat(s.Notes, notes)
	return s
}

// Done is the outcome of some work in one group. Result counts only if HasResult.
type Done[R any] struct {
	Status
	Result    R
	HasResult bool
}

// Each does some work in every group, on all cores, and returns the outcomes in the set's order.
//
// It makes two passes, so that a hard group neither starves the others nor multiplies the memory
// by the cores. In the first, each group gets a fixed share of the memory and, if there is a
// deadline, a slice of the time. Those that this stops are then judged one at a time, with all the
// memory and an equal share of the time that is left. No share depends on the number of cores, so
// a verdict under a limit on memory does not either.
//
// The error is that of a limit which left no time to begin, or the first group's if none can be read.
func Each[R any](ctx context.Context, set *Set, work Work[R]) ([]Done[R], error) {
	ctx = budget.Ensure(ctx, 0)
	memory := budget.Open(ctx)
	defer memory.Release()
	budget.Begin(ctx, "finding the groups", "")
	groups, err := set.prepare(ctx, memory, needsOf(set, work))
	if err != nil {
		return nil, err
	}
	s := &schedule[R]{
		set: set, work: work, opener: groups, alike: newAlike(groups.parts, work), memory: memory.Free(),
		done: make([]Done[R], len(set.Names)), stoppedAfter: map[int]time.Duration{},
		stage: budget.Begin(ctx, "judging "+set.By.Count(len(set.Names)), "group"),
	}
	s.firstPass(ctx)
	s.secondPass(ctx)
	for _, d := range s.done {
		if !d.Unreadable {
			return s.done, nil
		}
	}
	return nil, s.done[0].err
}

// needsOf returns what a trace or a key must have for the work.
//
// A key's part is the whole run with the other events left out. That changes no verdict, unless the
// predicate can tell that they are missing. So those that it names are kept, and for initial and final
// each process's first and last, and for the operators that look one step away all of them.
func needsOf[R any](set *Set, work Work[R]) split.Needs {
	needs := split.Needs{Messages: work.FollowsMessages}
	for _, program := range work.Reads {
		needs.Variables = append(needs.Variables, program.Variables...)
		needs.Events = append(needs.Events, program.Events...)
		needs.AllEvents = needs.AllEvents || program.ReadsSteps
		for p, process := range trace.Of(set.Whole).Processes {
			if program.ReadsEnds && process.Len > 0 {
				needs.Events = append(needs.Events, trace.At(p, 1), trace.At(p, process.Len))
			}
		}
	}
	return needs
}

const (
	// memoryShares is how many groups can be judged at once within the limit on memory.
	memoryShares = 16
	// In the first pass a group may take fairShares times its even share of the time that is left, so that
	// groups of uneven size are seldom cut short, but at most half of it. Below leastSlice, a pause of the
	// collector would cut short a group that is not hard at all.
	fairShares = 4
	leastSlice = 10 * time.Millisecond
	// mostAtOnce is how many groups a worker takes at a time, so that tiny ones do not contend for the counter.
	mostAtOnce = 32
)

// schedule is the state of one call of Each.
type schedule[R any] struct {
	set  *Set
	work Work[R]
	opener
	alike  *alike[R]
	memory int64
	stage  *budget.Stage

	done []Done[R]

	mutex        sync.Mutex
	stoppedAfter map[int]time.Duration // how long the first pass gave each group that it stopped
}

func (s *schedule[R]) firstPass(ctx context.Context) {
	groups := len(s.done)
	workers := min(runtime.GOMAXPROCS(0), groups)
	const batchesEach = 256 // With so many for each worker, the last batch holds nobody up.
	batch := min(max(groups/(workers*batchesEach), 1), mostAtOnce)
	var taken atomic.Int64
	var all sync.WaitGroup
	for range workers {
		all.Go(func() {
			var shape []byte
			for {
				first := int(taken.Add(int64(batch))) - batch
				if first >= groups {
					return
				}
				last := min(first+batch, groups)
				for i := first; i < last; i++ {
					shape = s.recallOrTry(ctx, i, workers, shape)
				}
				s.stage.Add(last - first)
			}
		})
	}
	all.Wait()
}

// recallOrTry returns the buffer that it was lent for the group's shape.
func (s *schedule[R]) recallOrTry(ctx context.Context, i, workers int, buffer []byte) []byte {
	result, isKnown, shape := s.alike.find(i, buffer)
	if isKnown {
		s.done[i] = Done[R]{Status: Status{Group: s.set.Names[i]}, Result: result, HasResult: true}
		return shape
	}
	s.tryBriefly(ctx, i, workers)
	if d := &s.done[i]; shape != nil && d.HasResult && d.Reason == "" && s.work.IsGeneral(&d.Result) {
		s.alike.remember(shape, d.Result)
	}
	return shape
}

func (s *schedule[R]) tryBriefly(ctx context.Context, i, workers int) {
	brief := budget.Sub(ctx, max(s.memory/memoryShares, 1))
	if deadline, ok := ctx.Deadline(); ok && len(s.done) > workers {
		left := time.Until(deadline)
		even := left / time.Duration(len(s.done)-i) * time.Duration(workers)
		var cancel context.CancelFunc
		brief, cancel = withinShare(brief, max(min(even, left/2/fairShares)*fairShares, leastSlice))
		defer cancel()
	}
	start := time.Now()
	d := s.try(brief, i)
	s.done[i] = d
	isStopped := brief.Err() != nil || strings.Contains(d.Reason, budget.ErrMemory.Error())
	if isStopped && d.Reason != "" && !d.Unreadable {
		s.mutex.Lock()
		defer s.mutex.Unlock()
		s.stoppedAfter[i] = time.Since(start)
	}
}

func (s *schedule[R]) secondPass(ctx context.Context) {
	waiting := slices.Sorted(maps.Keys(s.stoppedAfter))
	for n, i := range waiting {
		if err := budget.Stopped(ctx); err != nil {
			if !strings.Contains(s.done[i].Reason, err.Error()) { // Its share is not what the user can raise.
				s.done[i].Reason = err.Error()
			}
			continue
		}
		patient, cancel := budget.Sub(ctx, max(s.memory, 1)), func() {}
		if deadline, ok := ctx.Deadline(); ok && n+1 < len(waiting) {
			patient, cancel = withinShare(patient, max(time.Until(deadline)/time.Duration(len(waiting)-n), leastSlice))
		}
		start := time.Now()
		second := s.try(patient, i)
		gotLessFar := patient.Err() != nil && second.Reason != "" && time.Since(start) < s.stoppedAfter[i]
		cancel()
		if gotLessFar {
			s.done[i].Reason = second.Reason // What the first try settled still stands.
		} else {
			s.done[i] = second
		}
	}
}

// errShare is why a group stops when its time is up, and that of the others is not.
var errShare = errors.New("its share of the time limit ran out")

func withinShare(ctx context.Context, share time.Duration) (context.Context, context.CancelFunc) {
	return context.WithTimeoutCause(ctx, share, errShare)
}

// try opens and judges one group. A fault in causal itself spoils only that group.
func (s *schedule[R]) try(ctx context.Context, i int) (d Done[R]) {
	d.Group = s.set.Names[i]
	defer func() {
		if fault := recover(); fault != nil {
			d.fail(ctx, fmt.Errorf("internal fault: %v; please report it with the logs and the command\n%s", fault, debug.Stack()))
		}
	}()
	if err := budget.Stopped(ctx); err != nil {
		d.Reason = err.Error()
		return d
	}
	g, err := s.open(ctx, i)
	if err != nil {
		d.fail(ctx, err)
		return d
	}
	if s.set.By == ByRun {
		remarks := &trace.Of(g).Remarks
		d.Warnings, d.Notes = remarks.Warnings.Lines(), remarks.Notes.Lines()
	}
	d.Result, d.Reason, err = s.work.Do(ctx, i, g)
	if err != nil {
		d.fail(ctx, err)
		return d
	}
	d.HasResult = true
	return d
}

func (s *Status) fail(ctx context.Context, err error) {
	if budget.Exhausted(err) {
		s.Reason = budget.Reason(ctx, err)
		return
	}
	s.Reason, s.Unreadable, s.err = err.Error(), true, err
}

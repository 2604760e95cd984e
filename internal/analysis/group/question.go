package group

import (
	"context"
	"math/big"
	"strings"
	"time"

	"github.com/causal-debug/causal/hb"
	"github.com/causal-debug/causal/internal/analysis/caveat"
	"github.com/causal-debug/causal/internal/analysis/episode"
	"github.com/causal-debug/causal/internal/analysis/question"
	"github.com/causal-debug/causal/internal/analysis/review"
	"github.com/causal-debug/causal/internal/base/diag"
	"github.com/causal-debug/causal/internal/model/probe"
	"github.com/causal-debug/causal/internal/model/trace"
	"github.com/causal-debug/causal/predicate"
)

// Kind is a sort of question. It is spelled as its command is.
type Kind string

// The kinds.
const (
	Possibly   Kind = "possibly"
	Definitely Kind = "definitely"
	Range      Kind = "range"
	When       Kind = "when"
)

// Question is what to ask of each group.
type Question struct {
	Kind      Kind
	Source    string // a predicate or, for Range, an expression
	Enumerate bool
	AtLeast   time.Duration // for When: the shortest episode to keep
}

// Telling returns the verdict that settles the question as soon as one group has it.
func (q Question) Telling() predicate.Verdict {
	if q.Kind == Definitely {
		return predicate.False
	}
	return predicate.True
}

// Result is the answer in one group.
type Result[T any] struct {
	Status
	// Verdict is true for When if there is an episode, and for Range if there is a value.
	Verdict predicate.Verdict
	Method  string
	Lacks   []probe.Lack

	Min, Max *big.Rat      // for Range
	Episodes int           // for When
	Total    time.Duration // of those

	Kept T // what the Keeper made of the evidence, if it was asked

	cut []int // the witness, in the whole run, of a key that may be shown
}

// Detail is the answer in one group, while its execution is still at hand. Only the fields of
// the question's kind are set.
type Detail struct {
	Group     string
	Graph     *hb.Graph
	Predicate *predicate.Predicate // for all but Range
	Answer    *question.Answer
	Extent    *predicate.Extent
	Episodes  *episode.Result
}

// Keeper says what to keep of the evidence.
type Keeper[T any] struct {
	// Keep is called from several goroutines at once. Whatever its result refers to stays in memory.
	Keep func(*Detail) T
	// All asks that Keep see every group. Otherwise it is sure to see only those in Report.Shown.
	All bool
	// Shares says that what is kept of an answer with no evidence does not tell which group it is from. One group's
	// may then serve for others that are alike, though Keep is to see All.
	Shares bool
}

// Ask puts a question to every group. A group that a limit stops, or that cannot be read, is undecided.
func Ask[T any](ctx context.Context, set *Set, q Question, keeper Keeper[T]) (*Report[T], error) {
	q.Source = strings.TrimSpace(q.Source)
	results, remarks, err := Judge(ctx, set, q, keeper)
	if err != nil {
		return nil, err
	}
	report, err := Summarise(set.By, q, results)
	if err != nil {
		return nil, err
	}
	if len(report.Shown) > 0 && report.Shown[0].cut != nil {
		if note := caveat.LittleOrder(trace.Of(set.Whole), report.Shown[0].cut); note != "" {
			report.Caveats = append(report.Caveats, note)
		}
	}
	remarks.Merge(&report.Remarks)
	report.Remarks = *remarks
	return report, nil
}

// Judge returns the result of each group, and the remarks on the question that hold for all.
func Judge[T any](ctx context.Context, set *Set, q Question, keeper Keeper[T]) ([]Result[T], *diag.Remarks, error) {
	j := &judge[T]{Question: q, Keeper: keeper, isRun: set.By == ByRun}
	work := Work[Result[T]]{Do: j.judge}
	if q.Kind != When && (!keeper.All || keeper.Shares) {
		work.IsGeneral = j.isGeneral
	}
	remarks := new(diag.Remarks)
	program, notes, err := q.bind(ctx, set.Subject(ctx))
	if err != nil {
		return nil, nil, err
	}
	if !j.isRun {
		work.Reads = []*probe.Program{program}
		if remarks, err = q.remarkOnWhole(program, notes); err != nil {
			return nil, nil, err
		}
	}
	done, err := Each(ctx, set, work)
	if err != nil {
		return nil, nil, err
	}
	results := make([]Result[T], len(done))
	for i, d := range done {
		results[i] = d.Result
		results[i].Status = d.With(d.Result.Warnings, d.Result.Notes)
	}
	return results, remarks, nil
}

// Subject returns what to bind a predicate to before any group is opened. For runs that is a run which
// lacks every name, and so shows only the errors that every run would.
func (s *Set) Subject(ctx context.Context) *hb.Graph {
	if s.Whole != nil {
		return s.Whole
	}
	return trace.Wrap(new(hb.Graph), trace.EmptyRun(diag.AudienceOf(ctx)))
}

// bind binds the question to g, and decides nothing.
func (q Question) bind(ctx context.Context, g *hb.Graph) (_ *probe.Program, notes []string, err error) {
	if q.Kind != Range {
		p, err := predicate.Compile(g, q.Source)
		if err != nil {
			return nil, nil, err
		}
		return probe.Of(p), p.Notes(), nil
	}
	over, cancel := context.WithCancel(ctx)
	cancel() // Range binds the expression, and then gives up.
	extent, err := predicate.Range(over, g, q.Source, predicate.Options{})
	if err != nil {
		return nil, nil, err
	}
	return probe.Of(extent), extent.Notes, nil
}

func (q Question) remarkOnWhole(program *probe.Program, notes []string) (*diag.Remarks, error) {
	remarks := new(diag.Remarks)
	if q.Kind != Range {
		remarks = caveat.Doubts(program)
	}
	for _, note := range notes {
		remarks.Notes.Once("%s", note)
	}
	if q.Kind == When && !program.X.HasTimes() {
		return nil, episode.ErrNoTimes
	}
	return remarks, nil
}

// judge puts one question to groups.
type judge[T any] struct {
	Question
	Keeper[T]
	isRun bool
	first shortlist
	best  records
}

func (j *judge[T]) judge(ctx context.Context, i int, g *hb.Graph) (r Result[T], stoppedBy string, err error) {
	d := Detail{Group: trace.Of(g).Part.Name, Graph: g}
	var mayBeShown bool
	if j.Kind == Range {
		err = j.measure(ctx, &d, &r)
		mayBeShown = r.Verdict == predicate.True && j.best.admit(i, r.Min, r.Max)
	} else {
		err = j.decide(ctx, &d, &r)
		mayBeShown = r.Verdict == j.Telling() && j.first.admit(i)
	}
	if err != nil || !mayBeShown && !j.All {
		return r, r.Reason, err
	}
	if d.Answer != nil {
		j.review(ctx, d.Answer, &r, mayBeShown)
	}
	if j.Keep != nil {
		r.Kept = j.Keep(new(d))
	}
	return r, r.Reason, nil
}

// isGeneral is true of the verdict that has no evidence.
func (j *judge[T]) isGeneral(r *Result[T]) bool { return r.Verdict != j.Telling() }

func (j *judge[T]) measure(ctx context.Context, d *Detail, r *Result[T]) (err error) {
	d.Extent, err = predicate.Range(ctx, d.Graph, j.Source, predicate.Options{Enumerate: j.Enumerate})
	if err != nil {
		return err
	}
	r.Method, r.Reason, r.Lacks = d.Extent.Method, d.Extent.Reason, probe.Of(d.Extent).Lacks
	if j.isRun {
		r.Notes = d.Extent.Notes
	}
	switch {
	case r.Reason != "":
	case d.Extent.Min == nil:
		r.Verdict = predicate.False
	default:
		r.Verdict, r.Min, r.Max = predicate.True, d.Extent.Min.Value, d.Extent.Max.Value
	}
	return nil
}

func (j *judge[T]) decide(ctx context.Context, d *Detail, r *Result[T]) (err error) {
	d.Predicate, err = predicate.Compile(d.Graph, j.Source)
	if err != nil {
		return err
	}
	r.Lacks = probe.Of(d.Predicate).Lacks
	if j.isRun {
		r.Warnings, r.Notes = review.Doubts(d.Predicate), d.Predicate.Notes()
	}
	if j.Kind == When {
		return j.findEpisodes(ctx, d, r)
	}
	d.Answer, err = question.Decide(ctx, question.Modality(j.Kind), d.Predicate, predicate.Options{Enumerate: j.Enumerate})
	if err != nil {
		return err
	}
	r.Verdict, r.Method, r.Reason = d.Answer.Verdict, d.Answer.Method, d.Answer.Reason
	return nil
}

func (j *judge[T]) findEpisodes(ctx context.Context, d *Detail, r *Result[T]) (err error) {
	d.Episodes, err = question.When(ctx, d.Predicate, j.AtLeast)
	if err != nil {
		return err
	}
	r.Verdict, r.Episodes, r.Total = predicate.False, len(d.Episodes.Episodes), d.Episodes.Total()
	if r.Episodes > 0 {
		r.Verdict = predicate.True
	}
	r.Warnings = append(r.Warnings, d.Episodes.Remarks.Warnings.Lines()...)
	r.Notes = append(r.Notes, d.Episodes.Remarks.Notes.Lines()...)
	return nil
}

// review adds the caveats, which would cost more than the verdicts if every group had them.
func (j *judge[T]) review(ctx context.Context, answer *question.Answer, r *Result[T], mayBeShown bool) {
	answer.AddReview(ctx)
	if x := trace.Of(answer.Predicate); mayBeShown && answer.Witness != nil && x.KeepsOrder() {
		r.cut = x.ShownCut(answer.Witness)
	}
}

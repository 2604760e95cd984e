// Package question puts a user's questions about a predicate, and returns each answer
// together with what its reader should know. Package predicate does the deciding.
// Begin at Compile and Ask.
package question

import (
	"context"
	"strings"
	"time"

	"github.com/causal-debug/causal/hb"
	"github.com/causal-debug/causal/internal/analysis/caveat"
	"github.com/causal-debug/causal/internal/analysis/episode"
	"github.com/causal-debug/causal/internal/analysis/review"
	"github.com/causal-debug/causal/internal/base/diag"
	"github.com/causal-debug/causal/internal/base/textfmt"
	"github.com/causal-debug/causal/internal/model/probe"
	"github.com/causal-debug/causal/predicate"
)

// Patience bounds work that was not asked for by name, such as the checks in an overview
// or the evidence in a picture. It is about as long as someone waits at a terminal.
const Patience = 10 * time.Second

// Modality says in which states a predicate is asked to hold. It is spelled as its command is.
type Modality string

// The modalities are those of Cooper and Marzullo.
const (
	Possibly   Modality = "possibly"   // in some consistent state
	Definitely Modality = "definitely" // in some state of every run
)

// Answer is a verdict with its evidence, and the review of that evidence.
type Answer struct {
	predicate.Result
	Modality  Modality
	Predicate *predicate.Predicate
	Review    review.Witness
}

// Both holds the two answers about one predicate.
type Both struct{ Possibly, Definitely *Answer }

// Compile binds a predicate to g. The remarks are the doubts that the predicate raises
// about how the logs were read.
func Compile(g *hb.Graph, source string) (*predicate.Predicate, *diag.Remarks, error) {
	p, err := predicate.Compile(g, strings.TrimSpace(source))
	if err != nil {
		return nil, nil, err
	}
	return p, caveat.Doubts(probe.Of(p)), nil
}

// Ask decides one question and reviews its evidence. If a limit stops the work, the
// verdict is undecided and there is no error.
func Ask(ctx context.Context, modality Modality, p *predicate.Predicate, options predicate.Options) (*Answer, error) {
	answer, err := Decide(ctx, modality, p, options)
	if err != nil {
		return nil, err
	}
	answer.AddReview(ctx)
	return answer, nil
}

// AddReview reviews the evidence of an answer that Decide gave.
func (a *Answer) AddReview(ctx context.Context) {
	a.Review = review.Of(ctx, a.Predicate, a.Witness)
	if a.Run != nil {
		a.Review.Avoidance = review.OfAvoidance(ctx, a.Predicate)
	}
}

// AskBoth decides possibly and definitely for each predicate. The reviews come last, so
// that under a time limit no verdict is lost for the sake of a caveat.
func AskBoth(ctx context.Context, predicates []*predicate.Predicate) ([]Both, error) {
	var all []Both
	for _, p := range predicates {
		possibly, err := Decide(ctx, Possibly, p, predicate.Options{})
		if err != nil {
			return nil, err
		}
		definitely, err := Decide(ctx, Definitely, p, predicate.Options{})
		if err != nil {
			return nil, err
		}
		definitely.Review.Avoidance.Possibly = possibly.Verdict
		all = append(all, Both{possibly, definitely})
	}
	for _, both := range all {
		both.Possibly.Review = review.Of(ctx, both.Possibly.Predicate, both.Possibly.Witness)
	}
	return all, nil
}

// Decide is Ask without the review.
func Decide(ctx context.Context, modality Modality, p *predicate.Predicate, options predicate.Options) (*Answer, error) {
	detect := p.Possibly
	if modality == Definitely {
		detect = p.Definitely
	}
	result, err := detect(ctx, options)
	return &Answer{Result: result, Modality: modality, Predicate: p}, err
}

// Statement spells the question on one line, safe to print.
func (a *Answer) Statement() string {
	return string(a.Modality) + " " + textfmt.OneLine(a.Predicate.String())
}

// When finds the episodes of at least a given length in which p held, by the wall clocks.
func When(ctx context.Context, p *predicate.Predicate, atLeast time.Duration) (*episode.Result, error) {
	return episode.Find(ctx, probe.Of(p), atLeast)
}

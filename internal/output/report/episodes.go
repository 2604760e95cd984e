package report

import (
	"encoding/json"
	"time"

	"github.com/causal-debug/causal/hb"
	"github.com/causal-debug/causal/internal/analysis/episode"
	"github.com/causal-debug/causal/internal/analysis/explain"
	"github.com/causal-debug/causal/internal/analysis/review"
	"github.com/causal-debug/causal/internal/model/trace"
	"github.com/causal-debug/causal/internal/model/value"
	"github.com/causal-debug/causal/internal/model/walltime"
	"github.com/causal-debug/causal/predicate"
)

// Episodes is the answer to when.
func Episodes(g *hb.Graph, p *predicate.Predicate, found *episode.Result) Object {
	x := On(g)
	one := func(e episode.Episode) Object {
		cut := found.CutAt(e.From)
		return Stretch(e).With("cut", x.named(found.ShownCutAt(e.From))).With("values", Values(p.Readings(cut))).
			With("began", x.eventOrNull(e.Began)).With("ended", x.eventOrNull(e.Ended))
	}
	return Object{
		{"predicate", p.String()}, {"from", walltime.Format(found.First)}, {"to", walltime.Format(found.Last)},
		{"seconds", seconds(found.Total())}, {"episodes", Map(found.Episodes, one)},
		{"warnings", append(review.Doubts(p), found.Remarks.Warnings.Lines()...)},
		{"notes", append(p.Notes(), found.Remarks.Notes.Lines()...)},
	}
}

// Stretch says when an episode was.
func Stretch(e episode.Episode) Object {
	return Object{
		{"from", walltime.Format(e.From)}, {"to", walltime.Format(e.To)},
		{"seconds", seconds(e.Length())}, {"certain", e.Certain},
	}
}

func seconds(d time.Duration) json.RawMessage {
	return value.Div(value.Int(int64(d)), value.Int(int64(time.Second))).JSON()
}

func (x For) eventOrNull(e trace.Event) any {
	if e.K == 0 {
		return nil
	}
	return x.Event(explain.Public(e))
}

package check

import (
	"context"
	"time"

	"github.com/causal-debug/causal/hb"
	"github.com/causal-debug/causal/internal/analysis/episode"
	"github.com/causal-debug/causal/internal/analysis/explain"
	"github.com/causal-debug/causal/internal/analysis/question"
	"github.com/causal-debug/causal/internal/model/trace"
)

// Episode is a stretch of time in which a predicate held, by the wall clocks. It is never empty.
type Episode struct {
	From, To time.Time
	// Began and Ended are the events that made the predicate true, and false again. The Index is 0 if it
	// held from the start of the logs, or until their end.
	Began, Ended hb.Event
	Cut          hb.Cut // the state at From
	// Certain says that it held at some instant of the episode, however the clocks are off within
	// the skew that the logs were read with.
	Certain bool
}

// When takes the wall clocks at their word, and returns the episodes in which a predicate held for at least
// some time, between the first and the last line of the logs. The remarks are as in a [Report].
// It is an error if no event has a time, or if ctx ends.
func When(ctx context.Context, g *hb.Graph, predicate string, atLeast time.Duration) ([]Episode, []hb.Remark, error) {
	p, doubts, err := question.Compile(g, predicate)
	if err != nil {
		return nil, nil, err
	}
	found, err := question.When(ctx, p, atLeast)
	if err != nil {
		return nil, nil, publish(err)
	}
	doubts.Merge(&found.Remarks)
	return publicEpisodes(trace.Of(g), found), withRemarks(withNotes(g.Remarks(), p.Notes()), doubts), nil
}

// publicEpisodes gives the events and cuts as people are shown them, which for a key are the whole run's.
func publicEpisodes(x *trace.Execution, found *episode.Result) (all []Episode) {
	for _, e := range found.Episodes {
		e.Began, e.Ended = x.ShownEvent(e.Began), x.ShownEvent(e.Ended)
		all = append(all, publicEpisode(e, x.ShownCut(found.CutAt(e.From))))
	}
	return all
}

func publicEpisode(e episode.Episode, cut hb.Cut) Episode {
	return Episode{
		From: time.Unix(0, e.From).UTC(), To: time.Unix(0, e.To).UTC(),
		Began: explain.Public(e.Began), Ended: explain.Public(e.Ended), Cut: cut, Certain: e.Certain,
	}
}

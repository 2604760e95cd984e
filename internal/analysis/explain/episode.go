package explain

import (
	"cmp"
	"fmt"
	"strings"
	"time"

	"github.com/causal-debug/causal/internal/analysis/episode"
	"github.com/causal-debug/causal/internal/base/textfmt"
	"github.com/causal-debug/causal/internal/model/trace"
	"github.com/causal-debug/causal/predicate"
)

// Duration spells a length of time to the millisecond, unless it is shorter than one.
func Duration(d time.Duration) string {
	if d < time.Millisecond {
		return d.String()
	}
	return d.Round(time.Millisecond).String()
}

// Interval spells two times in UTC to the millisecond, with the date once if they share it.
func Interval(from, to int64) string {
	const date, clock = "2006-01-02 ", "15:04:05.000"
	start, end := time.Unix(0, from).UTC(), time.Unix(0, to).UTC()
	endLayout := date + clock
	if start.Format(date) == end.Format(date) {
		endLayout = clock
	}
	return start.Format(date+clock) + " to " + end.Format(endLayout) + " UTC"
}

// Stretch says when an episode was, and how long.
func Stretch(e episode.Episode) string {
	text := fmt.Sprintf("%s, for %s", Interval(e.From, e.To), Duration(e.Length()))
	if !e.Certain {
		text += "; not certain, given how far the times may be off"
	}
	return text
}

// Episode gives the lines that began and ended an episode, and what p read at its start.
func Episode(p *predicate.Predicate, found *episode.Result, e episode.Episode) []string {
	x := trace.Of(p)
	rows := [][]string{
		append([]string{"began"}, boundary(x, e.Began, "at the start of the logs")...),
		append([]string{"ended"}, boundary(x, e.Ended, "at the end of the logs")...),
	}
	lines := textfmt.Table(nil, rows)
	var values []string
	cut := found.CutAt(e.From)
	readings := p.Readings(cut)
	for _, r := range readings {
		values = append(values, textfmt.Safe(r.Name)+"="+textfmt.Clip(string(r.Value), itemWidth))
	}
	if values != nil {
		lines = append(lines, "with   "+textfmt.List(values, mostItems))
	}
	return append(lines, Spans(x, cut, readings)...)
}

// boundary gives an event's place and text.
func boundary(x *trace.Execution, e trace.Event, otherwise string) []string {
	if e.K == 0 {
		return []string{otherwise, ""}
	}
	process := x.Processes[e.P]
	place := x.Pos(e).String()
	if process.Lifecycle(int(e.K)) == trace.UnloggedCrash {
		place = "after " + place
	}
	label := cmp.Or(strings.TrimSpace(process.Label(int(e.K))), x.Name(e))
	return []string{place, textfmt.Clip(process.Name, itemWidth) + ": " + textfmt.Clip(label, labelWidth) + spanIDs(x, e)}
}

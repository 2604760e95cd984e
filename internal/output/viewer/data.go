// Package viewer is the debugger in the browser: one page, served on loopback or
// written as a file.
//
// The page holds the whole execution, and itself works out order, cuts and steps,
// so that a file needs no server. Only predicates go to the Go engine. Its code is
// in web/; types.js describes the data that this package writes for it.
// Begin with [Subject.File] and [Subject.Serve] here, and with main.js there.
// After a change in web/, run go generate to rewrite bundle.js.
package viewer

import (
	"strings"

	"github.com/causal-debug/causal/hb"
	"github.com/causal-debug/causal/internal/analysis/explain"
	"github.com/causal-debug/causal/internal/base/textfmt"
	"github.com/causal-debug/causal/internal/model/trace"
	"github.com/causal-debug/causal/internal/model/walltime"
)

// longestText is where a label or value is clipped, so that one stack trace cannot swell the page.
const longestText = 2000

type pageData struct {
	Title    string   `json:"title"`
	Live     bool     `json:"live"`
	Remarks  []string `json:"remarks"`
	Files    []string `json:"files"`
	Example  string   `json:"example"`
	Inferred bool     `json:"inferred"`

	Processes  []processData `json:"processes"`
	Texts      []string      `json:"texts"` // labels, payloads and values, which repeat; the first is empty
	Outsiders  []string      `json:"outsiders"`
	MessageIDs []string      `json:"messageIDs"`
	Messages   []int         `json:"messages"` // for each, the texts of its payload and its marker
	Trips      []int32       `json:"trips"`
	Timeline   []int32       `json:"timeline"`
	Cuts       []cutData     `json:"cuts"`

	Checks  []checkData `json:"checks"`
	Answers []*answer   `json:"answers"`

	textIndex map[string]int
}

// text returns the index of s in Texts, where it is added if it is new.
func (d *pageData) text(s string) int {
	i, known := d.textIndex[s]
	if !known {
		i = len(d.Texts)
		d.textIndex[s] = i
		d.Texts = append(d.Texts, textfmt.Clip(s, longestText))
	}
	return i
}

// processData is short, because the size of the page decides how soon it shows.
// Lamport, Line and Times hold each event's difference from the one before.
type processData struct {
	Name      string         `json:"name"`
	Lamport   []int32        `json:"lamport"`
	File      []int          `json:"file"`
	Line      []int          `json:"line"`
	IDs       []string       `json:"ids"`
	Labels    []int          `json:"labels"`
	Start     int64          `json:"start,string"` // the first time, in nanoseconds
	Times     []*int64       `json:"times"`
	Variables []variableData `json:"variables"`
	// Lives has the positions of its crashes and of its starts after them, in turn.
	Lives []int32 `json:"lives"`
}

type variableData struct {
	Name   string  `json:"name"`
	At     []int32 `json:"at"`
	Values []int   `json:"values"`
}

type cutData struct {
	Name    string   `json:"name"`
	Cut     []int    `json:"cut"`
	Verdict string   `json:"verdict"`
	Sound   bool     `json:"sound"`
	Faults  []string `json:"faults"`
}

func describe(g *hb.Graph, title string) *pageData {
	x := trace.Of(g)
	d := &pageData{Title: textfmt.Safe(title), Inferred: x.FromClocks, textIndex: map[string]int{}}
	d.text("")
	for _, warning := range x.Remarks.Warnings.Lines() {
		d.Remarks = append(d.Remarks, "Warning: "+textfmt.OneLine(warning))
	}
	d.Remarks = append(d.Remarks, x.Assumptions...)
	files := map[string]int{}
	for i, file := range x.Files {
		files[file] = i
		d.Files = append(d.Files, textfmt.Safe(file))
	}
	for p := range x.Processes {
		d.Processes = append(d.Processes, d.describeProcess(x, p, files))
	}
	d.addMessages(x)
	for _, edges := range x.Order.In {
		for _, edge := range edges {
			if x.Order.OnTimeline(edge.From) || x.Order.OnTimeline(edge.To) {
				d.Timeline = append(d.Timeline, edge.From.P, edge.From.K, edge.To.P, edge.To.K)
			}
		}
	}
	for _, r := range g.CheckRecorded() {
		faults := explain.Faults(x, r)[len(r.Orphans):] // The page finds the orphans itself.
		d.Cuts = append(d.Cuts, cutData{
			Name: textfmt.Safe(r.Name), Cut: r.Cut, Verdict: explain.CutVerdict(r), Sound: r.OK(),
			Faults: explain.Abridge(faults, explain.MostRows),
		})
	}
	return d
}

// setAt lengthens a column to hold the kth event's item, so it ends with the last that has one.
func setAt[T any](column *[]T, k int, item T) {
	*column = append(*column, make([]T, k-1-len(*column))...)
	*column = append(*column, item)
}

func (d *pageData) describeProcess(x *trace.Execution, p int, files map[string]int) processData {
	process := x.Processes[p]
	line, last := 0, walltime.Time{} // of the event before
	out := processData{Name: textfmt.Safe(process.Name), Lives: process.Up().At[1:]}
	for k := 1; k <= process.Len; k++ {
		e := trace.At(p, k)
		pos := x.Pos(e)
		out.Lamport = append(out.Lamport, x.Order.Lamport(e)-x.Order.Lamport(trace.At(p, k-1)))
		out.File = append(out.File, files[pos.File])
		out.Line = append(out.Line, pos.Line-line)
		line = pos.Line
		if id := x.ID(e); id != "" {
			setAt(&out.IDs, k, textfmt.Clip(id, longestText))
		}
		if label := process.Label(k); label != "" {
			setAt(&out.Labels, k, d.text(label))
		}
		if t := x.Time(e); t.OK {
			if !last.OK {
				out.Start, last = t.N, t
			}
			setAt(&out.Times, k, new(t.N-last.N))
			last = t
		}
	}
	for _, v := range process.Variables {
		values := make([]int, len(v.Values))
		for i, item := range v.Values {
			values[i] = d.text(item.String())
		}
		out.Variables = append(out.Variables, variableData{textfmt.Safe(v.Name), v.At, values})
	}
	return out
}

// addMessages writes six numbers for each trip: the message, the sender and its
// position, the recipient and its position, and 1 for a repeat. A party past the
// processes is an outsider, -1 is nobody, and position 0 is never.
func (d *pageData) addMessages(x *trace.Execution) {
	parties := map[string]int32{"": trace.Nobody}
	for p, process := range x.Processes {
		parties[process.Name] = int32(p)
	}
	party := func(name string) int32 {
		if _, known := parties[name]; !known {
			parties[name] = int32(len(x.Processes) + len(d.Outsiders))
			d.Outsiders = append(d.Outsiders, textfmt.Safe(name))
		}
		return parties[name]
	}
	for _, m := range x.Messages {
		var payload []string
		for _, f := range m.Payload {
			payload = append(payload, f.Name+"="+f.Value.String())
		}
		if m.Implied { // A cut may cross a marker backwards, and must not cross this.
			m.Marker = ""
		}
		d.MessageIDs = append(d.MessageIDs, textfmt.Clip(m.ID.Text, longestText))
		d.Messages = append(d.Messages, d.text(strings.Join(payload, " ")), d.text(m.Marker))
	}
	for _, delivery := range x.Deliveries {
		send := x.Messages[delivery.Message].Send
		d.Trips = append(d.Trips, delivery.Message, send.P, send.K, party(x.Party(delivery.To)), delivery.Receive, 0)
	}
	for _, r := range x.Repeats {
		if send := x.Messages[r.Message].Send; r.IsSend {
			d.Trips = append(d.Trips, r.Message, r.Event.P, r.Event.K, trace.Nobody, 0, 1)
		} else {
			d.Trips = append(d.Trips, r.Message, send.P, send.K, r.Event.P, r.Event.K, 1)
		}
	}
	for _, u := range x.Unsent {
		d.Trips = append(d.Trips, int32(len(d.MessageIDs)), party(u.From), 0, u.Event.P, u.Event.K, 0)
		d.MessageIDs = append(d.MessageIDs, textfmt.Clip(u.ID, longestText))
		d.Messages = append(d.Messages, 0, 0)
	}
}

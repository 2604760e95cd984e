package textpage

import (
	"fmt"
	"strconv"
	"strings"

	"github.com/causal-debug/causal/internal/analysis/explain"
	"github.com/causal-debug/causal/internal/analysis/overview"
	"github.com/causal-debug/causal/internal/base/textfmt"
	"github.com/causal-debug/causal/internal/cuts/statecount"
	"github.com/causal-debug/causal/internal/model/trace"
)

// CommandLine spells a command with some arguments, on the logs that a page is about.
type CommandLine func(args ...string) string

// overviewPage prints the sections of one overview.
type overviewPage struct {
	Printer
	o *overview.Overview
	x *trace.Execution
}

// Overview prints the page of analyze, which ends with commands to try next.
func (pr Printer) Overview(o *overview.Overview, command CommandLine) {
	page := overviewPage{pr, o, trace.Of(o.Graph)}
	page.summary()
	page.processes()
	page.rules()
	page.unmatched()
	page.messages()
	page.timestamps()
	page.variables()
	page.groups()
	page.cuts()
	page.lattice()
	page.checks()
	for _, both := range o.Answers {
		pr.Printf("\n")
		pr.Answer(o.Graph, both.Possibly)
		pr.Answer(o.Graph, both.Definitely)
	}
	page.suggestions(command)
}

func (page overviewPage) summary() {
	x := page.x
	page.Printf("%s, %s, %s\n",
		textfmt.Count(len(x.Processes), "process"), textfmt.Count(x.Order.Size(), "event"), textfmt.Count(len(x.Messages), "message"))
	page.Printf("Read from %s as %s.\n", textfmt.Count(len(x.Files), "file"), strings.Join(x.Formats, " and "))
	page.Lines("", x.Assumptions)
}

// abridgedTable prints the heading and the first rows of a table.
func (page overviewPage) abridgedTable(heading []string, rows [][]string) {
	page.Lines("  ", explain.Abridge(textfmt.Table(heading, rows), explain.MostRows+1))
}

func (page overviewPage) processes() {
	var rows [][]string
	for p, process := range page.x.Processes {
		sent, received := strconv.Itoa(page.o.Traffic.Sent[p]), strconv.Itoa(page.o.Traffic.Received[p])
		rows = append(rows, []string{textfmt.Clip(process.Name, nameWidth), strconv.Itoa(process.Len), sent, received})
	}
	page.heading("Processes", "")
	page.abridgedTable([]string{"name", "events", "sent", "received"}, rows)
}

func (page overviewPage) rules() {
	if len(page.x.Rules) == 0 {
		return
	}
	var rows [][]string
	for _, r := range page.x.Rules {
		rows = append(rows, []string{strconv.Itoa(r.Matches), r.Pos.String(), textfmt.Clip(r.Text, lineWidth)})
	}
	page.heading("Rules", "")
	page.Lines("  ", textfmt.Table([]string{"lines", "at", "rule"}, rows))
}

func (page overviewPage) unmatched() {
	if len(page.o.Unmatched) == 0 {
		return
	}
	var rows [][]string
	for _, kind := range page.o.Unmatched {
		rows = append(rows, []string{strconv.Itoa(kind.Count), page.x.Pos(kind.First).String(), textfmt.Clip(kind.Template, lineWidth)})
	}
	page.heading("Lines that no rule matched", fmt.Sprintf(": %d, most often", page.o.UnmatchedLines))
	page.Lines("  ", textfmt.Table([]string{"lines", "first at", "label"}, rows))
}

func (page overviewPage) timestamps() {
	const mostNames = 12 // The heading names only so many of a vector's processes.
	x := page.x
	if page.o.Clocks == nil || x.Order.Size() == 0 {
		return
	}
	effects := x.IndexEffects()
	vector := x.Order.Bottom()
	row := func(e trace.Event) []string {
		page.o.Clocks.Vector(e, vector)
		return []string{explain.Names(x, e), strconv.Itoa(int(x.Order.Lamport(e))), explain.Vector(vector), explain.Action(x, effects, e)}
	}
	page.heading("Events", ", with vector time as ("+textfmt.Names(x.Names(), mostNames)+")")
	page.streamTable("  ", []string{"event", "Lamport", "vector", "what it does"}, func(yield func([]string) bool) {
		for p, n := range x.Order.Lens {
			for k := 1; k <= n; k++ {
				if !yield(row(trace.At(p, k))) {
					return
				}
			}
		}
	})
}

func (page overviewPage) groups() {
	if len(page.o.Groups) == 0 {
		return
	}
	page.heading("Groups", "")
	for _, offer := range page.o.Groups {
		page.Printf("  %s; --each %s asks of each\n", offer.By.Count(offer.Groups), textfmt.Shell(string(offer.By)))
	}
}

func (page overviewPage) cuts() {
	if len(page.o.Cuts) == 0 {
		return
	}
	var lines []string
	for _, r := range page.o.Cuts {
		lines = append(lines, fmt.Sprintf("%s (%s): %s", textfmt.Safe(r.Name), page.x.FormatCut(r.Cut), page.cutVerdict(r)))
	}
	page.heading("Recorded cuts", "")
	page.Lines("  ", explain.Abridge(lines, explain.MostRows))
}

func (page overviewPage) lattice() {
	size := statecount.Describe(page.o.MinStates, page.o.MaxStates)
	size = strings.Replace(size, " state", " consistent global state", 1)
	if !page.o.IsCounted() {
		size += "; causal lattice --count tries for the exact number"
	}
	page.heading("Lattice", "")
	page.Printf("  %s\n", size)
}

func (page overviewPage) checks() {
	if len(page.o.Checks) == 0 {
		return
	}
	origin := " that came with the rules"
	if len(page.x.CheckFiles) > 0 {
		origin = " in " + textfmt.Names(page.x.CheckFiles, mostExamples)
	}
	page.heading("Checks", origin)
	page.outcomes("  ", page.o.Checks)
}

func (page overviewPage) suggestions(command CommandLine) {
	var lines []string
	source := overview.Question(page.o.Graph, page.o.Variables)
	if source != "" {
		lines = append(lines, command("possibly", source))
		if len(page.x.Rules) > 0 && page.x.HasTimes() {
			lines = append(lines, command("when", source))
		}
	}
	for _, offer := range page.o.Groups {
		if args := page.o.GroupQuestion(offer, source); args != nil {
			lines = append(lines, command(args...)+" --each "+textfmt.Shell(string(offer.By)))
		}
	}
	if len(page.o.Checks) > 0 {
		lines = append(lines, command("check"))
	}
	if len(page.o.Cuts) > 0 {
		lines = append(lines, command("check-cut"))
	}
	if page.o.Clocks == nil {
		lines = append(lines, command("analyze")+" --events")
	}
	lines = append(lines, command("diagram")+" -o diagram.svg", command("view"))
	page.heading("Next", "")
	page.Lines("  ", lines)
}

package textpage

import (
	"fmt"
	"strings"

	"github.com/causal-debug/causal/internal/analysis/check"
	"github.com/causal-debug/causal/internal/analysis/explain"
	"github.com/causal-debug/causal/internal/analysis/group"
	"github.com/causal-debug/causal/internal/base/textfmt"
	"github.com/causal-debug/causal/internal/model/trace"
	"github.com/causal-debug/causal/internal/model/value"
	"github.com/causal-debug/causal/predicate"
)

// GroupText is the evidence of one group, laid out while its execution was at hand.
type GroupText struct {
	Evidence string // for a range, that of the least value
	Greatest string // for a range
}

// episodesInGroup is few, since several groups share the screen.
const episodesInGroup = 2

// Keeper keeps the evidence of the groups that Groups shows.
func (pr Printer) Keeper(q group.Question, withPlan bool) group.Keeper[GroupText] {
	return group.Keeper[GroupText]{Keep: func(d *group.Detail) (text GroupText) {
		switch q.Kind {
		case group.Range:
			text.Evidence = pr.captured(func(pr Printer) { pr.extreme(trace.Of(d.Graph), d.Extent.Min) })
			text.Greatest = pr.captured(func(pr Printer) {
				pr.extreme(trace.Of(d.Graph), d.Extent.Max)
				pr.plan(d.Extent.Method, d.Extent.Plan, withPlan)
			})
		case group.When:
			text.Evidence = pr.captured(func(pr Printer) { pr.episodesOfGroup(d) })
		default:
			page := pr.captured(func(pr Printer) {
				pr.Answer(d.Graph, d.Answer)
				if silence := d.Answer.Review.Silence; silence != "" {
					pr.Lines("  ", textfmt.Wrap("But "+silence+".", paragraphWidth))
				}
				pr.plan(d.Answer.Method, d.Answer.Plan, withPlan)
			})
			_, text.Evidence, _ = strings.Cut(page, "\n") // The first line is the verdict, which is given once for all.
		}
		return text
	}}
}

func (pr Printer) captured(page func(Printer)) string {
	var text strings.Builder
	pr.W = &text
	page(pr)
	return text.String()
}

func (pr Printer) plan(method string, plan []string, withPlan bool) {
	if withPlan {
		pr.Method(method, plan, true)
	}
}

func (pr Printer) episodesOfGroup(d *group.Detail) {
	episodes := d.Episodes.Episodes
	for _, e := range episodes[:min(len(episodes), episodesInGroup)] {
		pr.Printf("  %s\n", explain.Stretch(e))
		pr.Lines("    ", explain.Episode(d.Predicate, d.Episodes, e))
	}
	if hidden := len(episodes) - episodesInGroup; hidden > 0 {
		pr.Printf("  and %d more, %s in all\n", hidden, explain.Duration(d.Episodes.Total()))
	}
}

// Groups prints the answer about all groups: how many have which verdict, and then the first few that matter.
func (pr Printer) Groups(r *group.Report[GroupText]) {
	pr.Printf("%s\n", pr.headline(r))
	for _, caveat := range r.Caveats {
		pr.Lines("  ", textfmt.Wrap("But "+caveat+".", paragraphWidth))
	}
	if r.Kind != group.When {
		pr.Method(r.Method, nil, false)
	}
	if r.Kind == group.Range {
		pr.extremeGroups(r)
	} else {
		pr.tellingGroups(r)
	}
	var unsettled []string
	for _, status := range r.Unsettled() {
		unsettled = append(unsettled, r.By.Title(status.Group)+": "+status.Reason)
	}
	pr.unsettled(unsettled)
}

func (pr Printer) headline(r *group.Report[GroupText]) string {
	source, c := textfmt.OneLine(r.Source), r.Counts
	paint := func(text string) string { return pr.Paint(verdictStyles[r.Verdict], text) }
	holding := r.By.Share(c.True, c.All())
	var line string
	switch statement := string(r.Kind) + " " + source + ": "; {
	case r.Kind == group.Range && len(r.Shown) == 0:
		line = source + " has a value in " + holding
	case r.Kind == group.Range:
		least, greatest := value.FromRat(r.Shown[0].Min).String(), value.FromRat(r.Shown[1].Max).String()
		line = fmt.Sprintf("%s ranges from %s to %s in %s", source, pr.Paint(Bold, least), pr.Paint(Bold, greatest), holding)
	case r.Kind == group.When && c.True > 0:
		line = statement + paint("in "+holding) + ", " + textfmt.Count(r.Episodes, "episode") + ", " + explain.Duration(r.Total) + " in all"
	case r.Kind == group.When && c.Undecided == 0 && r.AtLeast > 0:
		line = statement + paint("never for "+r.AtLeast.String()) + "; it holds that long in " + holding
	case r.Kind == group.When && c.Undecided == 0:
		line = statement + paint("never") + "; it holds in " + holding
	case r.Verdict == predicate.True:
		line = statement + paint("true") + " in " + holding
	case r.Verdict == predicate.False && r.Kind == group.Definitely:
		line = statement + paint("false") + " in " + r.By.Share(c.False, c.All())
	default:
		line = statement + paint(r.Verdict.String()) + "; it is true in " + holding
	}
	if c.Undecided > 0 {
		line += fmt.Sprintf(", and %s in %d", pr.Paint(Yellow, "undecided"), c.Undecided)
	}
	return line
}

func (pr Printer) tellingGroups(r *group.Report[GroupText]) {
	for _, shown := range r.Shown {
		pr.heading(r.By.Title(shown.Group), "")
		pr.Printf("%s", shown.Kept.Evidence)
	}
	telling := r.Counts.True
	if r.Telling() == predicate.False {
		telling = r.Counts.False
	}
	if len(r.Shown) > 0 {
		pr.closeGroups(telling-len(r.Shown), group.Selector{By: r.By, Name: r.Shown[0].Group})
	}
}

func (pr Printer) extremeGroups(r *group.Report[GroupText]) {
	if len(r.Shown) == 0 {
		return
	}
	least, greatest := r.Shown[0], r.Shown[1]
	if least.Min.Cmp(greatest.Max) != 0 {
		pr.heading(r.By.Title(least.Group), "")
		pr.Printf("%s", least.Kept.Evidence)
	}
	pr.heading(r.By.Title(greatest.Group), "")
	pr.Printf("%s", greatest.Kept.Greatest)
	pr.closeGroups(0, group.Selector{By: r.By, Name: greatest.Group})
}

// closeGroups counts the groups that are not shown, and says how to open one that is.
func (pr Printer) closeGroups(hidden int, in ...group.Selector) {
	pr.Printf("\n")
	if hidden > 0 {
		pr.Printf("%s", pr.Audience.Sprintf("And %d more, which --json lists.", hidden))
	}
	if hidden > 0 && pr.Open != nil {
		pr.Printf(" ")
	}
	if pr.Open != nil {
		last := in[len(in)-1]
		pr.Printf("To open %s alone, here or in view and diagram:\n  %s\n", last.By.Title(last.Name), pr.Open(in...))
	} else if hidden > 0 {
		pr.Printf("\n")
	}
}

// mostUnsettled is how many undecided groups are listed. An error may take a few lines.
const mostUnsettled = 5

func (pr Printer) unsettled(reasons []string) {
	if len(reasons) == 0 {
		return
	}
	pr.heading("Undecided", "")
	for _, reason := range explain.Abridge(reasons, mostUnsettled) {
		for line := range strings.SplitSeq(reason, "\n") {
			pr.Printf("  %s\n", textfmt.Safe(line))
		}
	}
}

// checkInGroups prints the first groups in which a property fails.
func (pr Printer) checkInGroups(r *check.Result) {
	if r.Outcome != check.Fail {
		return
	}
	pr.heading(checkTitle(r), "")
	var first []group.Selector
	for f := range r.Evidence(group.MostShown) {
		pr.Printf("  %s\n", f.Text)
		pr.Lines("    ", explain.Abridge(f.Details, 2*explain.MostRows))
		if first == nil {
			first = f.In
		}
	}
	pr.closeGroups(r.Findings-group.MostShown, first...)
}

// unsettledInChecks lists the groups that a limit stopped, or that could not be read, each once.
func (pr Printer) unsettledInChecks(results []*check.Result) {
	var reasons []string
	listed := map[*group.Status]bool{}
	for _, r := range results {
		if r.Groups == nil {
			continue
		}
		for _, m := range r.Groups.Members {
			if m.Reason != "" && !listed[m.Status] {
				listed[m.Status] = true
				reasons = append(reasons, r.Groups.By.Title(m.Group)+": "+m.Reason)
			}
		}
	}
	pr.unsettled(reasons)
}

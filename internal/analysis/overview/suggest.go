package overview

import (
	"fmt"
	"regexp"
	"slices"
	"strings"

	"github.com/causal-debug/causal/hb"
	"github.com/causal-debug/causal/internal/analysis/group"
	"github.com/causal-debug/causal/internal/model/trace"
	"github.com/causal-debug/causal/internal/model/value"
	"github.com/causal-debug/causal/predicate"
)

var plainName = regexp.MustCompile(`^[\pL_][\pL\d_]*$`)

// quote spells a name as the predicate language needs it.
func quote(name string) string {
	if plainName.MatchString(name) {
		return name
	}
	return "`" + strings.ReplaceAll(name, "`", "``") + "`"
}

func quoteVariable(name string) string {
	if slices.ContainsFunc(strings.Split(name, "."), func(part string) bool { return !plainName.MatchString(part) }) {
		return quote(name)
	}
	return name
}

// Question returns a predicate that suits g's variables, or "".
func Question(g *hb.Graph, variables []*Variable) string {
	for _, question := range questions(trace.Of(g), variables) {
		// A name may be a word of the language.
		if _, err := predicate.Compile(g, question); err == nil {
			return question
		}
	}
	return ""
}

// GroupQuestion returns a command, with its predicate, to put to each group of an offer, or nil. The question
// is the one that suits the whole, or "", but of a key of spans it asks whether two had the key at once.
func (o *Overview) GroupQuestion(offer group.Offer, question string) []string {
	if offer.Operation != "" {
		question = quote(offer.Process) + "." + quoteVariable("open."+offer.Operation) + " > 1"
	}
	if offer.By == group.ByRun && len(o.Checks) > 0 {
		return []string{"check"}
	}
	if _, err := predicate.Compile(o.Graph, question); err != nil {
		return nil
	}
	return []string{"possibly", question}
}

// isLeading is true of a role that one process at a time should have.
func isLeading(role value.Value) bool {
	return slices.Contains([]string{"leader", "master", "primary"}, strings.ToLower(role.Text()))
}

// questions returns predicates to try, the most telling first: two spans that overlap, two
// leaders, two flags up at once, one number above another, two equal texts, two messages in
// transit, and one process finished before another starts.
func questions(x *trace.Execution, variables []*Variable) []string {
	var roles, overlaps, flags, numbers, texts []string
	var loneNumber string
	for _, v := range variables {
		name := quoteVariable(v.Name)
		shared := len(v.Processes) > 1
		own := func(i int) string { return quote(x.Processes[v.Processes[i]].Name) + "." + name }
		switch leading := slices.IndexFunc(v.Samples, isLeading); {
		case leading >= 0 && shared:
			roles = append(roles, fmt.Sprintf("count(p: p.%s == %s) > 1", name, v.Samples[leading]))
		case strings.HasPrefix(v.Name, "open.") && v.Kinds == value.KindNumber:
			overlaps = append(overlaps, own(0)+" > 0")
		case v.Kinds == value.KindBool && shared:
			flags = append(flags, fmt.Sprintf("count(p: p.%s) > 1", name))
		case v.Kinds == value.KindNumber && shared:
			numbers = append(numbers, fmt.Sprintf("%s > %s", own(0), own(1)))
		case v.Kinds == value.KindNumber && loneNumber != "":
			numbers = append(numbers, fmt.Sprintf("%s > %s", loneNumber, own(0)))
		case v.Kinds == value.KindNumber:
			loneNumber = own(0)
		case v.Kinds == value.KindString && shared && len(v.Samples) < MostSamples:
			texts = append(texts, fmt.Sprintf("count(p: p.%s == %s) > 1", name, v.Samples[len(v.Samples)-1]))
		}
	}
	questions := slices.Concat(roles, flags, numbers, texts)
	if len(overlaps) > 1 {
		questions = slices.Insert(questions, 0, overlaps[0]+" && "+overlaps[len(overlaps)-1])
	}
	if len(x.Messages) > 0 && !x.FromClocks {
		questions = append(questions, "count(transit) > 1")
	}
	if last := len(x.Processes) - 1; last > 0 {
		first := x.Processes[0]
		questions = append(questions, fmt.Sprintf("done(%s:%d) && !done(%s:1)", quote(first.Name), first.Len, quote(x.Processes[last].Name)))
	}
	return questions
}

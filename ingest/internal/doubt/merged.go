package doubt

import (
	"fmt"
	"regexp"
	"slices"
	"strings"

	"github.com/causal-debug/causal/internal/base/diag"
	"github.com/causal-debug/causal/internal/base/textfmt"
	"github.com/causal-debug/causal/internal/model/trace"
	"github.com/causal-debug/causal/internal/model/value"
)

// evidence is how much speaks for a field's naming processes.
type evidence uint8

const (
	// circumstantial means only that it has a few values, on most lines.
	circumstantial evidence = iota
	byBehaviour
	byValues
	byName
)

// field is a variable of one process that takes a few values, each of which could be a process.
type field struct {
	*trace.Variable
	process int
	values  []string // in the order in which they first appear
	group   []int    // for each change point, its value's index, or -1 where it is unset
	share   float64  // of the process's events that set it
	// interleaved says that a value comes back after another.
	interleaved bool
	evidence    evidence
}

// A logger that is bound to a node adds its name to every line. A few lines, such as a banner, may come from another.
const (
	nearlyAll = 0.9
	most      = 0.5
)

// newField returns nil for a variable that cannot name processes.
func newField(x *trace.Execution, p int, v *trace.Variable) *field {
	const mostValues = 1000
	f := &field{Variable: v, process: p, share: float64(v.Assignments) / float64(x.Processes[p].Len)}
	if f.share < most || v.Kinds()&^(value.KindString|value.KindNumber) != 0 {
		return nil
	}
	index := map[string]int{}
	latest := -1
	for _, each := range v.Values {
		if !each.Known() {
			f.group = append(f.group, -1)
			continue
		}
		i, isKnown := index[each.Text()]
		if !isKnown {
			i = len(f.values)
			index[each.Text()], f.values = i, append(f.values, each.Text())
		}
		f.interleaved = f.interleaved || isKnown && i != latest
		f.group, latest = append(f.group, i), i
		if len(f.values) > mostValues {
			return nil
		}
	}
	if len(f.values) < 2 {
		return nil
	}
	return f
}

// likeliestField returns the field of process p that most seems to name several, or nil.
func likeliestField(x *trace.Execution, p int) (best *field) {
	for _, v := range x.Processes[p].Variables {
		name := classify(v.Name)
		if name == namesOthers {
			continue
		}
		f := newField(x, p, v)
		if f == nil || !f.weigh(x, name) {
			continue
		}
		if best == nil || f.evidence > best.evidence || f.evidence == best.evidence && f.share > best.share {
			best = f
		}
	}
	return best
}

// weigh sets the evidence, and reports false if the field is not worth naming even as a guess.
func (f *field) weigh(x *trace.Execution, name nameClass) bool {
	recurs := len(f.values) < f.Assignments
	isEverywhere := f.share >= nearlyAll && recurs
	stem, isNumbered := commonStem(f.values)
	switch {
	case name == namesNode:
		f.evidence = byName
	case f.standsForLabel(x):
		return false
	case name == mayNameNode && isEverywhere:
		f.evidence = byName
	case isEverywhere && isNumbered && (name != namesData || isNodeWord(stem) && f.isHeader()):
		f.evidence = byValues
	case name == namesData || !recurs:
		return false
	case isEverywhere && (f.startsAlike(x) || f.untangles(x)):
		f.evidence = byBehaviour
	default:
		return name == mayNameNode || f.Kinds() == value.KindString && !slices.ContainsFunc(f.values, isProse)
	}
	return true
}

// isHeader reports whether the field is where a text log's layout puts a word in brackets, whatever it means.
func (f *field) isHeader() bool { return f.Name == "thread" }

var numbered = regexp.MustCompile(`^(.*\pL.*?|[\d.]+[.:])[-_ #]?\d+$`)

// commonStem reports whether the values differ only in a number at their end, as n1 and n2 do.
func commonStem(values []string) (stem string, ok bool) {
	for i, text := range values {
		match := numbered.FindStringSubmatch(text)
		if match == nil || isDecimal(text) || i > 0 && match[1] != stem {
			return "", false
		}
		stem = match[1]
	}
	return stem, true
}

func isDecimal(text string) bool { return value.FromText(text).Kind() == value.KindNumber }

func isProse(text string) bool {
	const longestName = 64
	return len(text) > longestName || strings.Contains(text, " ")
}

// fieldThatSplits returns a field that divides processes further, or nil. Where there are
// several processes already, a field of that sort mostly names a peer. So it must be on the lines
// of all of them, and no value may be another's name, or appear in another's lines.
func fieldThatSplits(x *trace.Execution, processes []*trace.Process) *field {
	if len(processes) == 0 {
		return nil
	}
	for _, v := range processes[0].Variables {
		if classify(v.Name) != namesNode {
			continue
		}
		if f := splitBy(x, processes, v.Name); f != nil {
			return f
		}
	}
	return nil
}

func splitBy(x *trace.Execution, processes []*trace.Process, name string) (split *field) {
	owners := map[string]*trace.Process{}
	for _, process := range x.Processes {
		owners[process.Name] = process
	}
	for _, process := range processes {
		v := process.Variable(name)
		if v == nil || float64(v.Assignments) < nearlyAll*float64(process.Len) {
			return nil
		}
		for _, each := range v.Values {
			if owner := owners[each.Text()]; owner != nil && owner != process {
				return nil
			}
			if each.Known() {
				owners[each.Text()] = process
			}
		}
		p, _ := x.Process(process.Name)
		if f := newField(x, p, v); split == nil && f != nil && f.interleaved {
			split = f
		}
	}
	return split
}

var ifItIsOne = diag.Textf("if each file is one process, pass --field process=-")

func (f *field) doubt(x *trace.Execution) diag.Doubt {
	second := f.At[slices.Index(f.group, 1)]
	merged := textfmt.Safe(x.Processes[f.process].Name)
	return diag.Doubt{
		Pos:    x.Pos(trace.At(f.process, max(int(second), 1))),
		Sign:   fmt.Sprintf("%q names several processes (%s) that are read as one, %s", f.Name, textfmt.Names(f.values, 4), merged),
		Remedy: diag.Textf("to tell them apart, pass --field %s; %s", diag.Shell("process="+f.Name), ifItIsOne),
	}
}

func (f *field) remedy() diag.Text {
	return diag.Textf("if %q names them (%s), pass --field %s; %s", f.Name, textfmt.Names(f.values, 4),
		diag.Shell("process="+f.Name), ifItIsOne)
}

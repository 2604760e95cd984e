package ingest

import (
	"fmt"

	"github.com/go-faster/jx"

	"github.com/causal-debug/causal/ingest/internal/jsonval"
	"github.com/causal-debug/causal/internal/base/diag"
	"github.com/causal-debug/causal/internal/base/textfile"
	"github.com/causal-debug/causal/internal/model/trace"
)

const cutsExample = `{"C1": {"p1": 2, "p2": "e21"}}`

// addCuts puts the cuts of the given files before x's snapshots.
func addCuts(x *trace.Execution, store textfile.Store, paths []string) error {
	var cuts []trace.RecordedCut
	for _, path := range paths {
		text, err := store.ReadText(path)
		if err != nil {
			return err
		}
		file := cutsFile{x, textfile.NewLines(path, text)}
		more, err := file.parse(text)
		if err != nil {
			return err
		}
		cuts = append(cuts, more...)
	}
	x.Cuts = append(cuts, x.Cuts...)
	return nil
}

type cutsFile struct {
	x     *trace.Execution
	lines *textfile.Lines
}

func (f cutsFile) parse(text []byte) ([]trace.RecordedCut, error) {
	if fault := jsonval.Diagnose(text); fault != nil {
		return nil, diag.At(f.lines.Pos(fault.At), "broken JSON: %s; a cuts file reads %s", fault.Cause, cutsExample)
	}
	members, ok := jsonval.Members(text)
	if !ok {
		return nil, diag.At(f.lines.Pos(text), "a cuts file is an object from name to cut, as in %s", cutsExample)
	}
	var cuts []trace.RecordedCut
	taken := make(map[string]bool, len(members))
	for _, member := range members {
		if taken[member.Key] {
			return nil, diag.At(f.lines.Pos(member.Raw), "two cuts are named %q; rename one", member.Key)
		}
		taken[member.Key] = true
		cut, err := f.parseCut(member)
		if err != nil {
			return nil, err
		}
		cuts = append(cuts, trace.RecordedCut{Name: member.Key, Cut: cut})
	}
	return cuts, nil
}

func (f cutsFile) parseCut(named jsonval.Member) ([]int, error) {
	members, ok := jsonval.Members(named.Raw)
	if !ok {
		return nil, diag.At(f.lines.Pos(named.Raw), "cut %q is not an object from process to position; write it as in %s", named.Key, cutsExample)
	}
	cut, given := f.x.Order.Bottom(), map[int]bool{}
	for _, member := range members {
		p, err := f.x.FindProcess(member.Key)
		if err == nil && given[p] {
			err = fmt.Errorf("it names %q twice; give each process one position", member.Key)
		}
		if err == nil {
			given[p] = true
			cut[p], err = f.position(p, member.Raw)
		}
		if err != nil {
			return nil, diag.At(f.lines.Pos(member.Raw), "cut %q: %v", named.Key, err)
		}
	}
	return cut, nil
}

func (f cutsFile) position(p int, raw jx.Raw) (int, error) {
	at, ok := jsonval.Token(raw)
	if !ok {
		return 0, fmt.Errorf("the position of %q is neither a count nor an event's id; write it as in %s", f.x.Processes[p].Name, cutsExample)
	}
	if _, isNumber := jsonval.Integer(raw); isNumber && !at.Numeric {
		_, err := f.x.FindEvent(at.Text)
		at.Numeric = err != nil // a count written as a string
	}
	return f.x.FindPosition(p, at)
}

package ingest

import (
	"regexp"
	"slices"
	"strings"

	"github.com/causal-debug/causal/internal/base/diag"
	"github.com/causal-debug/causal/internal/model/trace"
	"github.com/causal-debug/causal/internal/model/value"
)

// remarkOnDisorder speaks up when nothing orders one process against another,
// which makes every combination of their states look possible. explicit
// says that the lines themselves name their processes.
func remarkOnDisorder(x *trace.Execution, explicit bool) {
	everyMessage := func(*trace.Message) bool { return true }
	if len(x.Processes) == 1 && !explicit && len(x.Edges(everyMessage)) > 0 {
		x.Remarks.Warnings.Once("all events are taken as those of one process, %q, which sends to itself; "+
			"if there are several, say which key names them with --field process=PATH", x.Processes[0].Name)
	}
	if len(x.Messages)+len(x.Unsent) > 0 || x.FromClocks || x.Skew != nil {
		return
	}
	// What rules have read, and plain text, is known to lack order. Each answer that suffers from it says so.
	if len(x.Rules) > 0 && x.HasTimes() || !slices.Contains(x.Formats, "JSON") && !slices.Contains(x.Formats, "CSV") {
		return
	}
	const cause = "the logs yield no message and no clock, so nothing orders one process against another"
	switch flags := likelyFields(x); {
	case flags != nil:
		x.Remarks.Warnings.Once("%s; try %s", cause, together(flags))
	case len(x.Processes) == 1 && explicit:
	case x.HasTimes():
		x.Remarks.Notes.Once("%s; --skew 50ms orders them by wall clocks that differ by at most that, "+
			"and causal when takes those at their word", cause)
	default:
		x.Remarks.Notes.Once(`%s; log "send" and "receive" ids or a "clock", or say where they are with --field`, cause)
	}
}

var (
	idName    = regexp.MustCompile(`(?i)(^|[._])((msg|message|req|request|rpc|packet|pkt|correlation|corr)[._-]?(id|uuid)|mid|uuid)$`)
	sendName  = regexp.MustCompile(`(?i)(^|[._])(sends?|sent|tx|out)([._]?(id|msg))?$`)
	recvName  = regexp.MustCompile(`(?i)(^|[._])(receives?|received|recv|rcvd|got|rx|in)([._]?(id|msg))?$`)
	clockName = regexp.MustCompile(`(?i)(^|[._])(vc|v?clock|vector\w*|vec|vts?)$`)
	peerName  = regexp.MustCompile(`(?i)^(to|from|de?st|src|sender|receiver)$`)
	kindText  = regexp.MustCompile(`(?i)^(send|sent|receive|received|recv)$`)
)

// hintSample is how many values or labels are looked at for a hint. A key that gives the order shows early.
const hintSample = 100

// changesNothing reports whether a flag only says what is assumed without it.
func changesNothing(flag diag.Text) bool {
	_, mapping, _ := strings.Cut(flag.Command, " ")
	return slices.Contains([]string{"type=type", "type=kind", "msg_id=msg_id", "msg_id=message_id"}, mapping)
}

// together joins flags that are to be given at once.
func together(flags []diag.Text) diag.Text {
	all := flags[0]
	for _, flag := range flags[1:] {
		all = diag.Text{Command: all.Command + " " + flag.Command, Library: all.Library + " with " + flag.Library}
	}
	return all
}

// namesProcess reports whether one of a variable's first values is a process, or a list of some.
func namesProcess(x *trace.Execution, v *trace.Variable) bool {
	return slices.ContainsFunc(v.Values[:min(len(v.Values), hintSample)], func(each value.Value) bool {
		_, isProcess := x.Process(each.Text())
		return isProcess || each.Kind() == value.KindList
	})
}

// fieldHints holds, for a key of the format, the first --field flag that might supply it.
type fieldHints map[string]diag.Text

func (h fieldHints) has(key string) bool { return h[key] != diag.Text{} }

func (h fieldHints) offer(key, path string, fits bool) {
	if fits && !h.has(key) {
		h[key] = diag.Textf("--field %s=%s", key, diag.Shell(path))
	}
}

// offerVariable offers a variable for each key that its name and its values fit.
func (h fieldHints) offerVariable(x *trace.Execution, process string, v *trace.Variable) {
	kinds := v.Kinds()
	isText := kinds == value.KindString
	// A clock has been flattened to a variable for each entry, such as vc.p1.
	parent, isOwnEntry := strings.CutSuffix(v.Name, "."+process)
	if dot := strings.LastIndexByte(v.Name, '.'); !isOwnEntry && dot > 0 {
		parent = v.Name[:dot]
	}
	isKind := func(each value.Value) bool { return kindText.MatchString(each.Text()) }

	h.offer("clock", parent, kinds == value.KindNumber && parent != v.Name && (isOwnEntry || clockName.MatchString(parent)))
	h.offer("clock", parent, kinds == value.KindList && clockName.MatchString(v.Name))
	h.offer("clock", v.Name, isText && strings.Contains(v.Values[len(v.Values)-1].Text(), `"`+process+`":`))
	h.offer("msg_id", v.Name, idName.MatchString(v.Name))
	h.offer("send", v.Name, isText && sendName.MatchString(v.Name))
	h.offer("receive", v.Name, isText && recvName.MatchString(v.Name))
	h.offer("peer", v.Name, peerName.MatchString(v.Name) && (len(x.Processes) == 1 || namesProcess(x, v)))
	h.offer("type", v.Name, isText && slices.ContainsFunc(v.Values[:min(len(v.Values), hintSample)], isKind))
}

// likelyFields looks among the variables for what was meant to give the order, and returns the flags that would use it.
func likelyFields(x *trace.Execution) []diag.Text {
	hints := fieldHints{}
	for _, process := range x.Processes {
		for _, v := range process.Variables {
			hints.offerVariable(x, process.Name, v)
		}
	}
	for _, process := range x.Processes {
		for k := 1; k <= min(process.Len, hintSample); k++ {
			hints.offer("type", "msg", kindText.MatchString(process.Label(k))) // where most loggers keep the label
		}
	}
	return hints.best()
}

// best returns the flags of the surest way to an order that the hints allow, or nil.
func (h fieldHints) best() []diag.Text {
	for _, keys := range [][]string{{"clock"}, {"send", "receive"}, {"type", "msg_id"}, {"msg_id"}} {
		var flags []diag.Text
		for _, key := range keys {
			flags = append(flags, h[key])
		}
		flags = slices.DeleteFunc(flags, changesNothing)
		if len(flags) > 0 && !slices.Contains(flags, diag.Text{}) {
			return flags
		}
	}
	switch {
	case h.has("peer") && h.has("type"):
		return slices.DeleteFunc([]diag.Text{h["type"], diag.Textf("--match fifo")}, changesNothing)
	case h.has("peer"):
		return []diag.Text{diag.Textf("--match fifo")}
	case h.has("type"):
		return []diag.Text{h["type"], diag.Textf("--field msg_id=PATH")}
	}
	return nil
}

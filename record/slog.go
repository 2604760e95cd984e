package record

import (
	"context"
	"log/slog"
	"slices"

	"github.com/causal-debug/causal/internal/base/journal"
)

// LogHandler returns a handler that records each log call as an event, at every level. The message is
// its label, and the attributes are variables, with their groups before a dot. If next is not
// nil, it gets the calls that it is enabled for, as if nothing stood before it.
//
// The attributes of [slog.Logger.With] are set again by each call of that logger, so keep them to what never changes.
func (p *Process) LogHandler(next slog.Handler) slog.Handler {
	switch {
	case p == nil && next == nil:
		return slog.DiscardHandler
	case p == nil:
		return next
	case next == nil:
		return handler{process: p}
	}
	return slog.NewMultiHandler(handler{process: p}, next)
}

type handler struct {
	process   *Process
	prefix    string // the open groups, each with a dot after it
	variables []any  // from WithAttrs
}

func (h handler) Enabled(context.Context, slog.Level) bool { return true }

func (h handler) Handle(_ context.Context, r slog.Record) error {
	arguments := make([]any, 0, len(h.variables)+2*r.NumAttrs()+1)
	arguments = append(arguments, h.variables...)
	for attr := range r.Attrs {
		arguments = appendAttr(arguments, h.prefix, attr)
	}
	h.process.journal().Record(r.PC, journal.Local, "", append(arguments, Label(r.Message)))
	return nil
}

func (h handler) WithAttrs(attrs []slog.Attr) slog.Handler {
	h.variables = slices.Clip(h.variables)
	for _, attr := range attrs {
		h.variables = appendAttr(h.variables, h.prefix, attr)
	}
	return h
}

func (h handler) WithGroup(name string) slog.Handler {
	h.prefix = withGroup(h.prefix, name)
	return h
}

// withGroup follows slog's rule that a group with no name is spliced into its parent.
func withGroup(prefix, name string) string {
	if name == "" {
		return prefix
	}
	return prefix + name + "."
}

// appendAttr copies the attribute's value. A group only prefixes names, while what a LogValuer gives is one value.
func appendAttr(variables []any, prefix string, attr slog.Attr) []any {
	value := attr.Value
	if attr.Key == "" {
		value = value.Resolve()
	}
	switch kind := value.Kind(); {
	case kind == slog.KindGroup:
		for _, member := range value.Group() {
			variables = appendAttr(variables, withGroup(prefix, attr.Key), member)
		}
		return variables
	case attr.Key == "":
		return variables
	case kind == slog.KindAny || kind == slog.KindLogValuer:
		return append(variables, journal.Freeze(prefix+attr.Key, value.Any()))
	}
	return append(variables, prefix+attr.Key, value.Any())
}

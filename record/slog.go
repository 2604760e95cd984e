package record

import (
	"context"
	"log/slog"
	"slices"

	"github.com/causal-debug/causal/internal/base/journal"
)

// Handler returns a handler that records each log call as an event, at every level. The message is
// its label, and the attributes are variables, with their groups before a dot. If next is not
// nil, it gets the calls that it is enabled for, as if nothing stood before it.
func (p *Process) Handler(next slog.Handler) slog.Handler {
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
	var pairs []any
	for _, attr := range attrs {
		pairs = appendAttr(pairs, h.prefix, attr)
	}
	h.variables = slices.Clip(h.variables)
	for pair := range slices.Chunk(pairs, 2) {
		h.variables = append(h.variables, journal.Freeze(pair[0].(string), pair[1]))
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

func appendAttr(variables []any, prefix string, attr slog.Attr) []any {
	value := attr.Value.Resolve()
	if value.Kind() == slog.KindGroup {
		for _, member := range value.Group() {
			variables = appendAttr(variables, withGroup(prefix, attr.Key), member)
		}
		return variables
	}
	if attr.Key == "" {
		return variables
	}
	return append(variables, prefix+attr.Key, value.Any())
}

package spans

import (
	"maps"
	"slices"
	"strings"

	"github.com/causal-debug/causal/internal/base/diag"
	"github.com/causal-debug/causal/internal/base/textfmt"
)

// pickTraces keeps the spans of the traces that have these ids, or all if there are none.
func pickTraces(all []*Span, ids []string) ([]*Span, error) {
	if len(ids) == 0 {
		return all, nil
	}
	picked := map[string]bool{}
	for _, id := range ids {
		key, err := findTrace(all, id)
		if err != nil {
			return nil, err
		}
		picked[key] = true
	}
	return slices.DeleteFunc(all, func(s *Span) bool { return !picked[s.key().trace] }), nil
}

// findTrace returns the key of the one trace whose id is, or starts with, the given one.
func findTrace(all []*Span, id string) (key string, err error) {
	wanted := strings.TrimPrefix(strings.ToLower(id), "0x")
	matches := map[string]bool{}
	for _, s := range all {
		if s.trace != "" && s.key().trace == strings.TrimLeft(wanted, "0") {
			return s.key().trace, nil
		}
		if strings.HasPrefix(s.trace, wanted) {
			matches[s.key().trace] = true
		}
	}
	keys := slices.Sorted(maps.Keys(matches))
	switch len(keys) {
	case 0:
		example := ""
		if i := slices.IndexFunc(all, func(s *Span) bool { return s.trace != "" }); i >= 0 {
			example = "; the first is " + textfmt.Safe(all[i].trace)
		}
		return "", diag.Errorf("--trace %s: no span has that trace id%s", textfmt.Safe(id), example)
	case 1:
		return keys[0], nil
	}
	return "", diag.Errorf("--trace %s: %s start so, such as %s; give more of the id",
		textfmt.Safe(id), textfmt.Count(len(keys), "trace"), textfmt.Names(keys, 2))
}

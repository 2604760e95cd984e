package check

import (
	"fmt"
	"slices"
	"strings"
	"time"

	"github.com/causal-debug/causal/hb"
	"github.com/causal-debug/causal/internal/analysis/group"
	"github.com/causal-debug/causal/internal/base/diag"
	"github.com/causal-debug/causal/predicate"
)

// Property is one thing to check.
type Property struct {
	Kind      *Kind
	Label     string // the name that it was given, if any
	Predicate string
	For       *time.Duration // of "never for 5s": how long the predicate must hold to fail it
	Each      group.By       // of "each trace": the groups in all of which it must pass, if any
	Pos       diag.Pos

	compiled *predicate.Predicate
}

// Statement spells the property without its label.
func (p *Property) Statement() string {
	head := p.Kind.Name
	if p.For != nil {
		head += fmt.Sprintf(" for %v", *p.For)
	}
	if p.Each != "" {
		head = fmt.Sprintf("each %s %s", p.Each, head)
	}
	return strings.TrimSpace(head + " " + p.Predicate)
}

// placeError says which property an error is about.
func (p *Property) placeError(err error) error {
	if p.Pos.File == "" {
		return diag.Errorf("--%s: %w", p.Kind.Name, err)
	}
	return diag.At(p.Pos, "%w", err)
}

// Name is the property's label or, if it has none, its statement.
func (p *Property) Name() string {
	if p.Label != "" {
		return p.Label
	}
	return p.Statement()
}

// Compile resolves the predicates' names in g, so that a typo in any is found
// before the first is checked. It returns what to know before trusting them.
func Compile(g *hb.Graph, properties []*Property) (notes []string, err error) {
	for _, p := range properties {
		if !p.Kind.TakesPredicate {
			continue
		}
		p.compiled, err = predicate.Compile(g, p.Predicate)
		if err != nil {
			return nil, p.placeError(err)
		}
		for _, note := range p.compiled.Notes() {
			if !slices.Contains(notes, note) {
				notes = append(notes, note)
			}
		}
	}
	return notes, nil
}

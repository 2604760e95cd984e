package check

import (
	"errors"

	"github.com/causal-debug/causal/internal/analysis/group"
)

// Validate holds a property that was put together in code to the rules that ParseLine holds a line to.
// Its errors name the fields of the public check.Property.
func (p *Property) Validate() error {
	var fault string
	switch {
	case p.Kind.TakesPredicate && p.Predicate == "":
		fault = "it needs a predicate; set Predicate, as to p1.x > 0"
	case !p.Kind.TakesPredicate && p.Predicate != "":
		fault = "it takes no predicate; leave Predicate empty"
	case p.For != nil && !p.Kind.takesDuration:
		fault = "only never takes a duration; leave For nil"
	case p.For != nil && *p.For < 0:
		fault = "a duration cannot be negative; correct For"
	case p.Each == group.ByRun:
		fault = "the runs are chosen before the logs are read; leave Each empty, and use check.EachRun"
	case p.Each != "" && p.Kind.isOfWholeRun:
		fault = "it is about the whole run; leave Each empty"
	default:
		return nil
	}
	return p.placeError(errors.New(fault))
}

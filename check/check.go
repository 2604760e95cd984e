package check

import (
	"context"

	"github.com/causal-debug/causal/hb"
	engine "github.com/causal-debug/causal/internal/analysis/check"
	"github.com/causal-debug/causal/internal/base/budget"
	"github.com/causal-debug/causal/internal/base/diag"
)

// Options say how to check. The zero value suits most.
type Options struct {
	// MaxMemory bounds, in bytes, what is used beyond the graph. 0 means 2 GiB.
	MaxMemory int64
	// MaxFindings is how much of each result's evidence is returned. 0 means 10, which is what
	// the command prints, and less than that means none. A large run can have millions.
	MaxFindings int
}

const usualFindings = 10

// Run judges each property in turn. With none, it takes those of the checks.txt that was among g's logs
// or, failing that, of the rules or preset that they were read with. It is an error if there are none there either.
//
// If ctx ends or memory runs out, the properties that are left are undecided, and the error is nil. An
// error is a fault in a property, such as a name that no log has, and wraps an [hb.Error].
func Run(ctx context.Context, g *hb.Graph, properties []Property, options Options) (Report, error) {
	report, err := run(budget.Ensure(ctx, options.MaxMemory), g, properties, options)
	return report, publish(err)
}

func run(ctx context.Context, g *hb.Graph, properties []Property, options Options) (Report, error) {
	given, err := internalProperties(properties)
	if err != nil {
		return Report{}, err
	}
	suite, notes, err := engine.Suite(g, nil, given)
	if err != nil {
		return Report{}, err
	}
	if len(suite) == 0 {
		return Report{}, engine.ErrNothingToCheck
	}
	results, err := engine.RunSuite(ctx, g, suite)
	if err != nil {
		return Report{}, err
	}
	return newReport(results, withRemarks(withNotes(g.Remarks(), notes), engine.Remarks(results)), options), nil
}

func publish(err error) error { return diag.Publish[hb.Error](diag.Library, err) }

// withRemarks appends the warnings and then the notes.
func withRemarks(remarks []hb.Remark, more *diag.Remarks) []hb.Remark {
	more.Address(diag.Library)
	for _, warning := range more.Warnings.Items() {
		warning.Warning = true
		remarks = append(remarks, hb.Remark(warning))
	}
	for _, note := range more.Notes.Items() {
		remarks = append(remarks, hb.Remark(note))
	}
	return remarks
}

func withNotes(remarks []hb.Remark, notes []string) []hb.Remark {
	for _, note := range notes {
		remarks = append(remarks, hb.Remark{Text: note})
	}
	return remarks
}

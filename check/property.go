package check

import (
	"io"
	"slices"
	"strings"
	"time"

	"github.com/causal-debug/causal/hb"
	engine "github.com/causal-debug/causal/internal/analysis/check"
	"github.com/causal-debug/causal/internal/analysis/group"
	"github.com/causal-debug/causal/internal/base/diag"
	"github.com/causal-debug/causal/internal/base/textfile"
)

// Kind is a sort of property. It is spelled as in checks.txt.
type Kind string

// The kinds that take a predicate.
const (
	Never      Kind = "never"      // it holds in no consistent state
	Always     Kind = "always"     // it is false in no consistent state
	Possibly   Kind = "possibly"   // it holds in some consistent state
	Definitely Kind = "definitely" // it holds at some point of every run
	Finally    Kind = "finally"    // it holds in the final state
	Stable     Kind = "stable"     // it stays true once it is true
)

// The kinds that take none.
const (
	FIFO      Kind = "fifo"      // no message overtakes another on its channel
	Causal    Kind = "causal"    // no message overtakes one whose send happened before its own
	Total     Kind = "total"     // receivers take the multicasts that they share in one order
	Delivered Kind = "delivered" // no message is lost or received twice
	Snapshots Kind = "snapshots" // every recorded cut is consistent and rightly recorded
	Clocks    Kind = "clocks"    // the program's own Lamport and vector timestamps are right
)

// Property is one thing to check. It says what a line of checks.txt does.
type Property struct {
	Kind      Kind
	Name      string // optional
	Predicate string
	// For, with Never, takes the wall clocks at their word, and lets the predicate hold for less than that long.
	For *time.Duration
	// Each, if set, is "trace" or the name of a field. The property must then pass in each of those groups.
	Each string

	// File and Line say where it was written, if anywhere. Its errors and its evidence repeat them.
	File string
	Line int
}

// Parse reads the text of a checks.txt. file names it in messages, and may be empty. A text that
// states no property is an error, so that it cannot be taken for a wish for the logs' own.
func Parse(file, text string) ([]Property, error) {
	parsed, err := parse(file, text)
	if err != nil {
		return nil, diag.Publish[hb.Error](diag.Library, err)
	}
	var properties []Property
	for _, p := range parsed {
		properties = append(properties, publicProperty(p))
	}
	return properties, nil
}

func parse(file, text string) ([]*engine.Property, error) {
	if file == "" {
		file = "checks" // A line's number is shown only after a name.
	}
	// The text may have come straight from a file, with a byte-order mark or in UTF-16.
	store := textfile.Store{Streams: map[string]io.Reader{file: strings.NewReader(text)}}
	decoded, err := store.ReadText(file)
	if err != nil {
		return nil, err
	}
	parsed, err := engine.Parse(file, string(decoded))
	if err == nil && len(parsed) == 0 {
		return nil, diag.At(diag.Pos{File: file}, "there is nothing to check; write a property on each line, such as fifo")
	}
	return parsed, err
}

func publicProperty(p *engine.Property) Property {
	return Property{
		Kind: Kind(p.Kind.Name), Name: p.Label, Predicate: p.Predicate, For: p.For, Each: string(p.Each),
		File: p.Pos.File, Line: p.Pos.Line,
	}
}

// internalProperties refuses what no line of checks.txt could say.
func internalProperties(properties []Property) (all []*engine.Property, _ error) {
	for _, p := range properties {
		converted := &engine.Property{
			Label: p.Name, Predicate: strings.TrimSpace(p.Predicate), For: p.For, Each: group.By(p.Each),
			Pos: diag.Pos{File: p.File, Line: p.Line},
		}
		i := slices.IndexFunc(engine.Kinds, func(k *engine.Kind) bool { return k.Name == string(p.Kind) })
		if i < 0 {
			return nil, diag.At(converted.Pos, "%q is no kind of property; give one such as check.Never or check.FIFO", p.Kind)
		}
		converted.Kind = engine.Kinds[i]
		if err := converted.Validate(); err != nil {
			return nil, err
		}
		all = append(all, converted)
	}
	return all, nil
}

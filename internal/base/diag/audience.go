package diag

import (
	"context"
	"errors"
	"fmt"
	"regexp"
	"slices"
	"strings"

	"github.com/causal-debug/causal/internal/base/textfmt"
)

// A message is written once, in the terms of the command line: "pass --partial". A program
// that calls the library has no flags, and must read "use ingest.Options.Partial".
//
// The finished message cannot be rewritten, since a log or a predicate may say "--partial"
// too. But in a call such as At(pos, format, args...), the format is ours and the arguments
// may be the user's. So only formats are rewritten, and a message keeps both wordings until
// its audience is known. The rule for whoever writes one: a flag stands in the format of a
// function of this package, and never in an argument, unless that is a Text or an error.

// Audience is who reads the messages.
type Audience uint8

// The audiences.
const (
	Command Audience = iota // someone who gave flags
	Library                 // a program that gave options
)

type commandKey struct{}

// ForCommand returns a context under which logs are read for someone at the command line.
// Their execution remembers that, for all that is said of it later.
func ForCommand(ctx context.Context) context.Context {
	return context.WithValue(ctx, commandKey{}, true)
}

// AudienceOf returns Library, unless ctx comes from ForCommand.
func AudienceOf(ctx context.Context) Audience {
	if ctx.Value(commandKey{}) != nil {
		return Command
	}
	return Library
}

// Text is a message, or a part of one, as each audience reads it.
type Text struct{ Command, Library string }

// Textf is fmt.Sprintf for both audiences.
func Textf(format string, args ...any) Text {
	command := fmt.Sprintf(format, args...)
	return Text{command, libraryWording(command, format, args)}
}

// Phrase is Textf for words that are all ours, and were kept in a string.
func Phrase(words string) Text { return Text{words, inLibraryTerms(words)} }

// Shell returns the value of a flag, which is quoted only for a shell.
func Shell(value string) Text { return Text{textfmt.Shell(value), textfmt.Safe(value)} }

// String returns the command's wording.
func (t Text) String() string { return t.Command }

// For returns the wording for an audience.
func (t Text) For(a Audience) string {
	if a == Library {
		return t.Library
	}
	return t.Command
}

// Sprintf is fmt.Sprintf in the audience's terms.
func (a Audience) Sprintf(format string, args ...any) string { return Textf(format, args...).For(a) }

// Spell returns an error's message in the audience's terms.
func (a Audience) Spell(err error) string {
	p, isProblem := errors.AsType[*Problem](err)
	if !isProblem {
		return err.Error()
	}
	// Whatever wraps the problem has quoted it whole.
	return strings.Replace(err.Error(), p.text.Command, p.text.For(a), 1)
}

// libraryWording formats a message again for the library, if it would then differ from the command's.
func libraryWording(command, format string, args []any) string {
	reworded := inLibraryTerms(format)
	differs := reworded != format
	args = slices.Clone(args)
	for i, arg := range args {
		switch arg := arg.(type) {
		case Text:
			args[i], differs = arg.Library, true
		case error:
			args[i], differs = errors.New(Library.Spell(arg)), true
		}
	}
	if !differs {
		return command
	}
	return fmt.Errorf(reworded, args...).Error() // and not Sprintf, since the format may have a %w
}

// option is what a program gives in place of a flag.
type option struct {
	name   string
	isText bool // its values are strings, and so are shown in quotes
}

var options = map[string]option{
	"delimiter": {"ingest.Options.Delimiter", true},
	"down":      {"ingest.Options.Down", true},
	"execution": {"ingest.Options.Execution", false},
	"extract":   {"ingest.Options.Extract", true},
	"field":     {"ingest.Options.Fields", true},
	"format":    {"ingest.Options.Format", true},
	"init":      {"ingest.Options.Init", true},
	"match":     {"ingest.Options.Match", true},
	"partial":   {"ingest.Options.Partial", false},
	"regex":     {"ingest.Options.Regex", true},
	"rules":     {"ingest.Options.Rules", true},
	"skew":      {"ingest.Options.Skew", false},
	"strict":    {"ingest.Options.Strict", false},
	"time-unit": {"ingest.Options.TimeUnit", true},
	"trace":     {"ingest.Options.Trace", true},
}

// phrases are the command's terms that have no option of the same name.
var phrases = strings.NewReplacer(
	"pass --", "use --",
	"that flag", "that option",
	"--method enumerate", "predicate.Options.Enumerate",
	"--%s: ", "%s: ", // a kind of property
	", which --json lists", "",
	", which check --json lists", "",
	"causal when", "check.When",
)

// flagAndValue matches a flag, and the word after it if that is a value and not prose: it has an
// equals sign, begins with a verb that prints text as it is, or is one of the usual choices.
var flagAndValue = regexp.MustCompile(
	`--([a-z][a-z-]*)(?: ((?:[\w.]+=|%(?:\[\d\])?s)[^\s,;:)]*|(?:native|text|fifo|none)\b))?`)

// inLibraryTerms rewrites a format. It keeps every verb, in order.
func inLibraryTerms(format string) string {
	if !strings.Contains(format, "--") && !strings.Contains(format, "causal ") {
		return format
	}
	return flagAndValue.ReplaceAllStringFunc(phrases.Replace(format), func(mention string) string {
		parts := flagAndValue.FindStringSubmatch(mention)
		flag, value := parts[1], parts[2]
		o, isOurs := options[flag]
		switch {
		case !isOurs:
			return mention
		case value == "":
			return o.name
		case !o.isText || strings.HasSuffix(value, "]q"):
			return o.name + " " + value
		}
		return o.name + ` "` + value + `"`
	})
}

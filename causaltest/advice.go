package causaltest

import (
	"regexp"
	"strings"
)

// The engine's messages have the form "cause; remedy", and many remedies name a flag of the command.
// A test has no flags, so each such remedy is replaced by a test's own, or else left out.

// testAdvice is tried in order on each line.
var testAdvice = []struct {
	pattern *regexp.Regexp
	instead string
}{
	{regexp.MustCompile(`^--([a-z]+): `), "$1: "},
	{regexp.MustCompile(`--init .*=VALUE gives it a default`), "Run.Process can give it an initial value"},
	{regexp.MustCompile(`give it a value with --init .*=VALUE`), "give it an initial value in Run.Process"},
	{regexp.MustCompile(`say so(,| with)( as in)? --down .*`), "record that with Crash"},
	{regexp.MustCompile(`--down .*@TIME says when it did`), "Crash records when it did"},
	{regexp.MustCompile(`log it when it changes, make it of .*`), "record it when it changes"},
	{regexp.MustCompile(`(nothing orders one process against another); .*`), "$1; record each message with Send and Receive"},
	{regexp.MustCompile(`give the logs of the others too`), "record the others too"},
	{regexp.MustCompile(`, which (check )?--json lists`), ""},
	{
		regexp.MustCompile(`message (".*") comes from "\(an unknown sender\)", .* (if it should|agree)`),
		"the stamp $1 is from no send of this run, so its receive orders nothing; carry each stamp unchanged",
	},
	{regexp.MustCompile(`^(.*) "init" gives (.*); keep one, .*`), "$1 Run.Process gives $2; give one initial value, and Set a later one"},
}

// flagMention knows the flags by name, since a predicate or a label may hold two dashes too.
var flagMention = regexp.MustCompile(
	`(^|[ (])--(down|each|extract|field|format|init|json|match|max-memory|method|partial|rules|skew|strict|time-unit|timeout)\b`)

func withoutFlags(message string) string {
	lines := strings.Split(message, "\n")
	for i, line := range lines {
		for _, advice := range testAdvice {
			line = advice.pattern.ReplaceAllString(line, advice.instead)
		}
		lines[i] = withoutRemediesByFlag(line)
	}
	return strings.Join(lines, "\n")
}

// withoutRemediesByFlag keeps the cause, and of each remedy the alternatives before the first that names a flag.
func withoutRemediesByFlag(line string) string {
	clauses := strings.Split(line, "; ")
	kept := clauses[:1]
	for _, clause := range clauses[1:] {
		if at := flagMention.FindStringIndex(clause); at != nil {
			clause = clause[:max(0, strings.LastIndex(clause[:at[0]], ", or "))]
		}
		if clause != "" {
			kept = append(kept, clause)
		}
	}
	return strings.Join(kept, "; ")
}

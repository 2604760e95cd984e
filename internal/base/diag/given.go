package diag

import (
	"regexp"
	"slices"
	"strings"

	"github.com/causal-debug/causal/internal/base/textfmt"
)

// Given holds the flags of a command line: each name, without dashes, and its values.
// A switch has the one value "".
//
// Hints are written where a fault is found, far from the flags, so many would advise
// what was already tried. Revise corrects them all on their way to the user. It relies
// on the form that every message has: the cause, then remedies, each after "; ".
type Given map[string][]string

var (
	flagMention = regexp.MustCompile(`(^|[ (])--([a-z][a-z-]*)`)
	alternative = regexp.MustCompile(`, (or|and) `)
	placeholder = regexp.MustCompile(`^[A-Z]+\b`)
	// aboutTheFlag matches advice that already supposes the flag to have been given.
	aboutTheFlag = regexp.MustCompile(`\bagain\b|\bleave\b|\bchange\b|\bcorrect\b|\bcheck --`)
	endsInFlag   = regexp.MustCompile(`--[a-z-]+( \S+)?$`)
	hiddenCount  = regexp.MustCompile(` \(and \d+ more like it\)$`)
)

// Revise returns a message without its advice to give a flag that was given.
func (g Given) Revise(message string) string {
	if len(g) == 0 || !strings.Contains(message, "--") {
		return message
	}
	lines := strings.Split(message, "\n")
	for i, line := range lines {
		lines[i] = g.reviseLine(line)
	}
	return strings.Join(lines, "\n")
}

// reviseLine keeps the cause, and the remedies that are left to try.
func (g Given) reviseLine(line string) string {
	count := hiddenCount.FindString(line)
	clauses := strings.Split(strings.TrimSuffix(line, count), "; ")
	kept := clauses[:1:1]
	for _, clause := range clauses[1:] {
		if revised := g.reviseClause(clause); revised != "" {
			kept = append(kept, revised)
		}
	}
	if len(kept) == 1 && len(clauses) > 1 {
		kept = append(kept, "the flag for this was given, so check it against the logs")
	}
	return strings.Join(kept, "; ") + count
}

// reviseClause keeps the alternatives of a remedy that are left to try.
func (g Given) reviseClause(clause string) (kept string) {
	joints := alternative.FindAllString(clause, -1)
	for i, part := range alternative.Split(clause, -1) {
		part = g.reviseAdvice(part)
		if part != "" && kept != "" {
			kept += joints[i-1]
		}
		kept += part
	}
	return kept
}

// reviseAdvice returns "" for advice that was followed. Of several flags in a row it keeps the new ones.
func (g Given) reviseAdvice(advice string) string {
	if aboutTheFlag.MatchString(advice) {
		return advice
	}
	mentions := flagMention.FindAllStringSubmatchIndex(advice, -1)
	stale := 0
	for _, at := range slices.Backward(mentions) {
		// The name is the second group of flagMention.
		before, name, after := advice[:at[0]], advice[at[4]:at[5]], advice[at[5]:]
		rest, isGiven := g.cutGiven(name, after)
		switch {
		case isGiven:
			stale++
			if strings.HasPrefix(rest, " --") || endsInFlag.MatchString(before) {
				advice = before + rest
			}
		case g[name] == nil: // the flag is new, so the advice stands
		case before == "" && strings.HasPrefix(after, " sets "), strings.HasPrefix(after, " to "):
			stale = len(mentions)
		case strings.HasSuffix(before, " with") && strings.Trim(after, ".") == "":
			advice = before + " another --" + name + after
		}
	}
	if stale > 0 && stale >= len(mentions) {
		return ""
	}
	return advice
}

// cutGiven reports whether the text after a flag's name begins with a value that was
// given, or with a placeholder for one, and returns what follows that.
func (g Given) cutGiven(name, after string) (rest string, isGiven bool) {
	for _, value := range g[name] {
		if value == "" {
			return after, true
		}
		key, path, hasKey := strings.Cut(value, "=")
		spellings := []string{value, textfmt.Shell(value), key + "=" + textfmt.Shell(path), key + `="` + path + `"`}
		for _, spelled := range spellings {
			rest, found := strings.CutPrefix(after, " "+spelled)
			if found && (rest == "" || rest == "." || strings.ContainsAny(rest[:1], " ,)")) {
				return rest, true
			}
		}
		prefix := " "
		if hasKey {
			prefix += key + "="
		}
		if rest, found := strings.CutPrefix(after, prefix); found && placeholder.MatchString(rest) {
			return placeholder.ReplaceAllString(rest, ""), true
		}
	}
	return "", false
}

// ReviseAll is Revise for each of several messages.
func (g Given) ReviseAll(messages []string) []string {
	revised := make([]string, len(messages))
	for i, message := range messages {
		revised[i] = g.Revise(message)
	}
	return revised
}

// Revise applies given.Revise to every remark.
func (r *Remarks) Revise(given Given) {
	revise := func(t Text) string { return given.Revise(t.Command) }
	r.Warnings.reword(revise)
	r.Notes.reword(revise)
}

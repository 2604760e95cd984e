package textlog

import (
	"fmt"
	"regexp"
	"slices"
	"strings"
	"unicode"
	"unicode/utf8"

	"github.com/causal-debug/causal/ingest/internal/wrapper"
	"github.com/causal-debug/causal/internal/base/diag"
	"github.com/causal-debug/causal/internal/base/textfile"
	"github.com/causal-debug/causal/internal/base/textfmt"
)

// Unrecognised is the error for a file in no layout. It offers rules that fit the first line.
func Unrecognised(file string, text []byte) error {
	const sample = 200 // lines, which show whether a word before the time names processes
	pos := diag.Pos{File: file}
	var lines []string
	for len(text) > 0 && len(lines) < sample {
		var raw []byte
		raw, text = textfile.Cut(text)
		if lines == nil {
			pos.Line++
		}
		raw = raw[:min(len(raw), longestHeader)]
		if line := trimEnd(string(wrapper.WithoutColours(raw))); line != "" {
			lines = append(lines, line)
		}
	}
	if lines == nil {
		lines = []string{""}
	}
	rules := suggestRules(lines)
	what := "a rule such as this"
	if len(rules) > 1 {
		what = "rules such as these"
	}
	return diag.At(pos, "this is in no format that is recognised; its first line is\n  %s\n"+
		"If it is a text log, put %s in rules.txt beside it:\n  %s\n"+
		"For a text log with vector clocks, give --regex with the groups (?<host>…), (?<clock>…) and (?<event>…).",
		textfmt.Clip(lines[0], 160), what, strings.Join(rules, "\n  "))
}

// suggestRules returns a line rule that fits the first line, and a time rule if that needs one.
//
// It finds the time, and generalises what stands before it: a word stands for any word, and
// punctuation for itself. What follows the time is the label. A rule that does not match
// the line it was made from gives way to one that takes the whole line.
func suggestRules(lines []string) (rules []string) {
	const wholeLine = `line /^(?<label>.*)$/`
	start, end, layout := findTime(lines[0])
	if start < 0 {
		return []string{wholeLine}
	}
	parts := prefixPart.FindAllString(lines[0][:start], -1)
	shapes := make([]string, len(parts))
	for i, part := range parts {
		shapes[i] = shapeOf(part)
		if isWord(part) {
			shapes[i] = `[\pL\d_.-]+`
		}
	}
	if len(parts) > 0 && strings.TrimSpace(parts[len(parts)-1]) == "" {
		shapes[len(parts)-1] = `\s*` // it may be padding
	}
	after := fmt.Sprintf(`(?<time>%s)[\s\])>|:,;-]*(?<label>.*)$`, timeShape(lines[0][start:end]))
	if i := processPart(parts, shapes, after, lines); i >= 0 {
		shapes[i] = "(?<process>" + shapes[i] + ")"
	}
	expression := "^" + strings.Join(shapes, "") + after
	pattern, err := regexp.Compile(expression)
	if err != nil || !pattern.MatchString(lines[0]) {
		return []string{wholeLine}
	}
	rules = []string{"line /" + expression + "/"}
	if layout != "" {
		rules = append(rules, fmt.Sprintf("time %q", layout))
	}
	return rules
}

var (
	// shapePart cuts a time into its fraction, numbers, words and punctuation, and prefixPart what stands before it.
	shapePart  = regexp.MustCompile(`[.,]\d+$|\d+|\pL+|\s+|.`)
	prefixPart = regexp.MustCompile(`[\pL\d][\pL\d_.-]*|\s+|.`)
)

func isWord(part string) bool {
	first, _ := utf8.DecodeRuneInString(part)
	return unicode.IsLetter(first) || unicode.IsDigit(first)
}

// processPart returns which word before the time may name the process, or -1: the first that
// differs from line to line, but comes again, and is no level or address.
func processPart(parts, shapes []string, after string, lines []string) int {
	const fewLines = 20 // in so few, a process need not come again
	for i, part := range parts {
		if !isWord(part) || isMarkedLevel(part) || strings.Count(part, ".") == 3 {
			continue
		}
		grouped := slices.Clone(shapes)
		grouped[i] = "(" + shapes[i] + ")"
		pattern, err := regexp.Compile("^" + strings.Join(grouped, "") + after)
		if err != nil {
			return -1
		}
		names, matches := map[string]bool{}, 0
		for _, line := range lines {
			if match := pattern.FindStringSubmatch(line); match != nil {
				names[match[1]] = true
				matches++
			}
		}
		if len(names) > 1 && (matches < fewLines || 2*len(names) <= matches) {
			return i
		}
	}
	return -1
}

// timeShape returns an expression for times like text. Other lines may lack its fraction.
func timeShape(text string) string {
	return shapePart.ReplaceAllStringFunc(text, func(part string) string {
		if len(part) > 1 && (part[0] == '.' || part[0] == ',') {
			return `(?:[.,]\d+)?`
		}
		return shapeOf(part)
	})
}

// shapeOf returns an expression for text like part, going by its first character.
func shapeOf(part string) string {
	switch first, _ := utf8.DecodeRuneInString(part); {
	case first >= '0' && first <= '9':
		return `\d+`
	case first == ' ' || first == '\t':
		return `\s+`
	case unicode.IsLetter(first):
		return `\pL+`
	case !unicode.IsGraphic(first) || first == utf8.RuneError:
		return "."
	}
	return strings.ReplaceAll(regexp.QuoteMeta(part), "/", `\/`)
}

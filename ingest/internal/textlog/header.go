package textlog

import (
	"strings"
)

// A header is what stands between a line's time and its text. Loggers differ in
// it, so it is known by its level. Where there is doubt, a word stays in the label,
// where a rule can still see it.

// takeHeader reads all that follows a line's time.
//
// It takes tokens that look like a pid, a thread or a logger until it comes to a level. If
// none comes, they were the start of the message after all, and their fields are taken back.
func (r *record) takeHeader(text string) {
	if r.takeCapnslog(text) || r.takeTabbed(text) {
		return
	}
	const mostBeforeLevel = 4 // a pid, a thread, a logger and one more; a later level is a word of the message
	text = trimSeparators(text)
	fieldsBefore := len(r.fields)
	sawThread := false
	for i, rest := 0, text; i <= mostBeforeLevel; i++ {
		token, after, bracketed := nextToken(rest)
		isSetApart := bracketed || strings.HasPrefix(after, ":") && token != "panic" // Go's "panic: " is a message
		if isLevel(token) || isSetApart && isMarkedLevel(token) {
			r.add("level", token)
			r.takeAfterLevel(after, bracketed, sawThread)
			return
		}
		if !r.takeBeforeLevel(token, after, bracketed) {
			break
		}
		rest = trimSeparators(after)
		sawThread = sawThread || bracketed
	}
	r.fields = r.fields[:fieldsBefore]
	r.label = text
	if caller, _, found := strings.Cut(text[:min(len(text), longestName)], ": "); found && isGoCaller(caller) {
		r.add("caller", caller)
		r.label = text[len(caller)+len(": "):]
	}
}

// longestName bounds the search for the end of a name, which most lines do not have.
const longestName = 120

// isGoCaller knows the main.go:23 that package log writes.
func isGoCaller(text string) bool {
	file, line, found := strings.Cut(text, ".go:")
	return found && isNumber(line) && !strings.Contains(file, " ")
}

// takeBeforeLevel makes a field of a token, and reports false if it looks like none.
func (r *record) takeBeforeLevel(token, after string, bracketed bool) bool {
	name, text, isPair := strings.Cut(token, ":")
	switch {
	case bracketed && isPair && isKey(name):
		r.add(name, text) // as in ZooKeeper's [myid:3]
	case isNumber(token):
		r.add("pid", token)
	case bracketed:
		r.add("thread", token)
	case token != "" && (strings.HasPrefix(after, " - ") || strings.HasPrefix(trimSpace(after), "|")):
		r.add("logger", token)
	default:
		return false
	}
	return true
}

// takeAfterLevel reads the rest of the header, and the label.
func (r *record) takeAfterLevel(text string, levelBracketed, sawThread bool) {
	if label, found := r.cutNameAfterLevel(text); found {
		r.label = label
		return
	}
	text = trimSeparators(text)
	first, rest, _ := strings.Cut(text, " ")
	pid, thread, isNginx := strings.Cut(strings.TrimSuffix(first, ":"), "#")
	switch {
	case isNumber(first) && strings.HasPrefix(rest, "--- "): // Spring Boot
		r.add("pid", first)
		text = rest[len("--- "):]
	case isNginx && isNumber(pid) && isNumber(thread):
		r.add("pid", pid)
		r.add("thread", thread)
		text = rest
	}
	if levelBracketed && !sawThread { // hclog's "raft: " is part of what its users search for
		r.label = text
		return
	}
	r.takeLogger(text, sawThread)
}

// cutNameAfterLevel reads Python's INFO:name:text and Ruby's INFO -- name: text.
func (r *record) cutNameAfterLevel(text string) (label string, found bool) {
	text, isRuby := strings.CutPrefix(text, " -- ")
	text, isPython := strings.CutPrefix(text, ":")
	if isRuby && isPython { // with no name
		return trimSpace(text), true
	}
	if !isRuby && !isPython {
		return "", false
	}
	name, label, found := strings.Cut(text, ":")
	if !found || !isKey(name) {
		return "", false
	}
	r.add("logger", name)
	return trimSpace(label), true
}

// takeLogger reads log4j's "[thread] name.of.Logger - ", or a part of that, if the separator is there.
// A message may start with a word and a dash too, so the word must look like a logger's name, or follow a thread.
func (r *record) takeLogger(text string, sawThread bool) {
	r.label = text
	thread, rest := "", text
	for strings.HasPrefix(rest, "[") {
		token, after, bracketed := nextToken(rest)
		if !bracketed {
			return
		}
		thread = token
		rest = trimSpace(after)
	}
	logger, after := "", rest
	if !strings.HasPrefix(rest, "- ") {
		logger, after, _ = strings.Cut(rest, " ")
		after = trimSpace(after)
	}
	logger, hasColon := strings.CutSuffix(logger, ":")
	isName := logger != "" && isLetter(logger[0]) && !strings.Contains(logger, "=")
	isQualified := isName && (strings.Contains(logger, ".") || strings.Contains(logger, "::"))
	hasLine := isName && isNumber(logger[strings.LastIndexByte(logger, ':')+1:]) // as in Node:42
	separator, label, _ := strings.Cut(after, " ")
	hasSeparator := separator == "-" || separator == "--" || separator == ":"
	switch {
	case hasColon && isQualified && !strings.HasSuffix(logger, ".service"): // systemd starts a message with the unit
		r.label = after
	case hasSeparator && (isQualified || hasLine || sawThread || thread != ""):
		r.label = trimSpace(label)
	default:
		return
	}
	r.add("thread", thread)
	r.add("logger", logger)
}

// takeCapnslog reads " I | package: text".
func (r *record) takeCapnslog(text string) bool {
	const length = len(" I | ")
	if len(text) < length || text[0] != ' ' || text[2:length] != " | " || levelByLetter[text[1]] == "" {
		return false
	}
	r.add("level", levelByLetter[text[1]])
	r.label = text[length:]
	if logger, label, found := strings.Cut(r.label, ": "); found && !strings.Contains(logger, " ") {
		r.add("logger", logger)
		r.label = label
	}
	return true
}

// takeTabbed reads zap's console layout: level, logger, caller, text and JSON, with tabs between.
// The logger and the caller are optional.
func (r *record) takeTabbed(text string) bool {
	text, tabbed := strings.CutPrefix(text, "\t")
	if !tabbed {
		return false
	}
	level, rest, _ := strings.Cut(text, "\t")
	if !isMarkedLevel(level) {
		return false
	}
	r.add("level", level)
	for range 2 {
		part, after, more := strings.Cut(rest, "\t")
		if !more || strings.HasPrefix(after, "{") || strings.Contains(part, " ") {
			break
		}
		if strings.Contains(part, ".go:") {
			r.add("caller", part)
		} else {
			r.add("logger", part)
		}
		rest = after
	}
	r.label = rest
	return true
}

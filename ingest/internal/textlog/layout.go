package textlog

import (
	"strings"

	"github.com/causal-debug/causal/ingest/internal/stamp"
	"github.com/causal-debug/causal/ingest/internal/wrapper"
)

// layouts splits the lines of one file.
type layouts struct {
	clock *stamp.Clock
	habits
}

// habits are what a file's first lines show of how to read the rest.
type habits struct {
	// prefix stands before the time on every line, as Go's log.SetPrefix puts it.
	prefix string
	// dated says that records have dates, so that a line which starts with a
	// bare number or time of day is none.
	dated bool
	// indented says that records may be, as older versions of Consul have them.
	indented bool
	// prefixedJSON says that most lines are some text with no time, and then an object.
	prefixedJSON bool
}

// split reports whether line starts a record in a known layout, and takes it apart if so.
// Each line is tried by itself, since one file may mix layouts. The commonest come first, and the loosest last.
func (l *layouts) split(line string, r *record) bool {
	if l.indented || !isIndented(line) {
		line = trimSpace(line)
	}
	for _, layout := range [...]func(*layouts, string, *record) bool{
		(*layouts).timeFirst, (*layouts).klog, (*layouts).redis, (*layouts).timeAfterName, (*layouts).timeAfterLevel,
		(*layouts).timeAfterPid, (*layouts).syslog, (*layouts).logfmt, (*layouts).jsonAfterText,
	} {
		r.reset()
		if layout(l, line, r) {
			return true
		}
	}
	r.reset()
	return false
}

// takeStamp reads a stamp, which may open a bracket, and returns what follows.
func (l *layouts) takeStamp(text string, r *record) (rest string, ok bool) {
	r.stamp, rest = l.clock.Scan(text)
	closing := ""
	if !r.stamp.OK && text != "" {
		bracket := strings.IndexByte("[(<", text[0])
		if bracket < 0 {
			return "", false
		}
		closing = "])>"[bracket : bracket+1]
		r.stamp, rest = l.clock.Scan(text[1:])
	}
	if !r.stamp.OK || r.stamp.Weak && l.dated {
		return "", false
	}
	if inside, after, closed := strings.Cut(rest, closing); closing != "" && closed {
		return r.takeInsideBracket(inside, after, rest), true
	}
	return rest, rest == "" || strings.IndexByte(" \t:|,;[]-", rest[0]) >= 0
}

// takeInsideBracket reads what shares a bracket with the time. It returns the text after
// the bracket, or else whole, if what is inside is not understood.
func (r *record) takeInsideBracket(inside, after, whole string) string {
	inside = strings.TrimSpace(trimSeparators(inside))
	end := strings.IndexAny(inside, " /")
	if end < 0 {
		end = len(inside)
	}
	first := inside[:end]
	second := trimSpace(inside[min(end+1, len(inside)):])
	switch {
	case inside == "":
	case isLevel(first): // Rust's env_logger, and Celery
		r.add("level", first)
		r.add("logger", second)
	case inside[0] == '#' && isNumber(inside[1:]): // Ruby
		r.add("pid", inside[1:])
	case second == "":
		r.add("thread", first)
	default:
		return whole
	}
	return after
}

// timeFirst is most layouts: log4j, hclog, capnslog, zap's console, Python's and Go's own.
func (l *layouts) timeFirst(line string, r *record) bool {
	rest, ok := l.takeStamp(strings.TrimPrefix(line, l.prefix), r)
	if !ok {
		return false
	}
	mayBeSyslog := r.stamp.Gaps&stamp.NoYear != 0
	if mayBeSyslog && l.syslog(line, r) {
		return true
	}
	r.takeHeader(rest)
	return true
}

// syslog reads such a line among others. Where most lines are syslog's, package wrapper has opened them.
func (l *layouts) syslog(line string, r *record) bool {
	h, message, ok := wrapper.CutSyslog(line)
	if !ok || !h.HasPriority && h.PID == "" {
		return false
	}
	r.stamp = h.Stamp
	r.add("host", h.Host)
	r.add("logger", h.Program)
	r.add("pid", h.PID)
	r.label = message
	return true
}

// timeAfterName has a word run into its time, as etcd 3.4 has in raft2026/01/05 10:00:00.
func (l *layouts) timeAfterName(line string, r *record) bool {
	name := line[:len(line)-len(strings.TrimLeft(line, "abcdefghijklmnopqrstuvwxyz"))]
	if name == "" || !l.timeFirst(line[len(name):], r) || r.stamp.Weak {
		return false
	}
	r.add("logger", name)
	return true
}

// timeAfterPid is as in NATS's [4485] 2026/01/05 10:00:00. A small number there more likely names a process.
func (l *layouts) timeAfterPid(line string, r *record) bool {
	const leastDigits = 3
	inside, isOpened := strings.CutPrefix(line, "[")
	pid, rest, _ := strings.Cut(inside, "] ")
	if !isOpened || len(pid) < leastDigits || !isNumber(pid) || !l.timeFirst(rest, r) || r.stamp.Weak {
		return false
	}
	r.add("pid", pid)
	return true
}

// timeAfterLevel is as in Cassandra's INFO [main] time, logrus's INFO[time], and Ruby's I, [time #pid].
func (l *layouts) timeAfterLevel(line string, r *record) bool {
	if line != "" && strings.HasPrefix(line[1:], ", [") {
		return l.timeFirst(line[len("I, "):], r)
	}
	level, rest, _ := nextToken(line)
	if !isMarkedLevel(level) {
		return false
	}
	for {
		rest = trimSeparators(rest)
		after, hasStamp := l.takeStamp(rest, r)
		if hasStamp && (isLevel(level) || !r.stamp.Weak) {
			r.add("level", level)
			r.takeLogger(trimSeparators(after), true)
			return true
		}
		thread, after, bracketed := nextToken(rest)
		if !bracketed {
			return false
		}
		r.add("thread", thread)
		rest = after
	}
}

// klog is Kubernetes's, and glog's: I0105 10:00:00.120000    1 main.go:80] text.
func (l *layouts) klog(line string, r *record) bool {
	if line == "" || strings.IndexByte("IWEF", line[0]) < 0 {
		return false
	}
	var after string
	r.stamp, after = stamp.ScanKlog(line[1:])
	if !r.stamp.OK {
		return false
	}
	thread, rest, _ := strings.Cut(trimSpace(after), " ")
	caller, label, _ := strings.Cut(rest, " ")
	r.add("level", levelByLetter[line[0]])
	if !strings.Contains(caller, ":") { // the header ends with the time
		r.label = trimSpace(after)
		return true
	}
	r.add("thread", thread)
	r.add("caller", strings.TrimSuffix(caller, "]"))
	r.label = trimSpace(label)
	return true
}

var redisLevels = map[byte]string{'.': "debug", '-': "verbose", '*': "notice", '#': "warning"}

// redis is 23338:M 05 Jan 2026 10:00:00.120 * text. The letter is the role.
func (l *layouts) redis(line string, r *record) bool {
	pid := line[:len(line)-len(strings.TrimLeft(line, digits))]
	rest := line[len(pid):]
	if pid == "" || len(rest) < len(":M ") || rest[0] != ':' || rest[2] != ' ' || strings.IndexByte("MSXC", rest[1]) < 0 {
		return false
	}
	r.add("pid", pid)
	r.add("letter", rest[1:2])
	rest, ok := l.takeStamp(rest[len(":M "):], r)
	if len(rest) >= len(" *") && redisLevels[rest[1]] != "" {
		r.add("level", redisLevels[rest[1]])
		rest = rest[len(" *"):]
	}
	r.label = strings.TrimSpace(rest)
	return ok
}

// logfmt is a line of pairs. Among dated records, one with no key that a logger adds is data that the record before printed.
func (l *layouts) logfmt(line string, r *record) bool {
	r.kind = logfmtLine
	r.label = line
	shape := logfmtShapeOf(line)
	return shape.pairs >= 2 && (shape.isLogged || shape.words == 0 && !l.dated)
}

// jsonAfterText is an object behind a prefix that has no time, as in INFO:root:{"msg":…}.
func (l *layouts) jsonAfterText(line string, r *record) bool {
	if !l.prefixedJSON || isIndented(line) {
		return false
	}
	if _, object := cutJSON(line); object == "" {
		return false
	}
	r.takeHeader(line)
	if text, _ := cutJSON(r.label); !strings.Contains(text, " ") { // a message in the object takes the place of one word
		r.add("prefix", text)
	}
	return true
}

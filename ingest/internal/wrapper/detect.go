package wrapper

import (
	"bytes"

	"github.com/causal-debug/causal/internal/base/textfile"
)

// evidence says how well a line shows that it is wrapped, and is not a program's own.
type evidence uint8

const (
	// sure counts if half of the lines are that.
	sure evidence = iota
	// likely counts only if nearly all lines are at least that.
	likely
	// doubtful does not count, but the line is opened if the others are.
	doubtful
)

// sampleLines is how many lines decide a wrapper. It is enough to get past a banner or a stack trace.
const sampleLines = 200

// sampleOf appends the first lines that say something to an empty slice.
func sampleOf(text []byte, lines [][]byte) [][]byte {
	for len(text) > 0 && len(lines) < sampleLines {
		var line []byte
		line, text = textfile.Cut(text)
		if len(bytes.TrimSpace(line)) > 0 && !isToolsRemark(line) {
			lines = append(lines, WithoutColours(line))
		}
	}
	return lines
}

// isBareJSON is a quick look at the commonest kind of file. It is true only where no kind could fit:
// every line of the sample starts an object, and none has the key that Docker or journald would give it.
func isBareJSON(text []byte) bool {
	rest := text
	for n := 0; n < sampleLines && len(rest) > 0; n++ {
		if rest[0] != '{' {
			return false
		}
		_, rest = textfile.Cut(rest)
	}
	head := text[:len(text)-len(rest)]
	return !bytes.Contains(head, []byte("stream")) && !bytes.Contains(head, []byte("__REALTIME_TIMESTAMP"))
}

// isToolsRemark knows the lines that journalctl adds of itself, such as "-- Boot 1f3c… --".
func isToolsRemark(line []byte) bool {
	return bytes.HasPrefix(line, []byte("-- ")) && bytes.HasSuffix(line, []byte(" --"))
}

// fits reports whether a sample of a file is so wrapped. A wrapper that the user's
// own rule describes is left on, unless the rule fits what is inside as well.
func (k kind) fits(sample [][]byte, claims func([]byte) bool) bool {
	c := k.census(sample, claims)
	isUsersLayout := c.claimed > 0 && 2*c.claimedInside <= c.claimed
	return c.isMostlyWrapped() && !c.containersAreIDs() && !isUsersLayout
}

// census counts the lines of a sample, as one kind of wrapper sees them.
type census struct {
	// unindented is what the others are measured against. journalctl indents
	// the further lines of a message, and so they do not count against it.
	unindented    int
	sure, likely  int // lines that open, by their evidence
	claimed       int // that open, and that the user's rule describes as they stand
	claimedInside int // that the rule describes once they are open
	containers    map[string]bool
}

func (k kind) census(sample [][]byte, claims func([]byte) bool) census {
	c := census{containers: map[string]bool{}}
	for _, line := range sample {
		if !isIndented(line) {
			c.unindented++
		}
		if bytes.HasPrefix(line, []byte{'{'}) != k.isJSON { // much quicker than failing to open it
			continue
		}
		o, ok := k.open(line)
		if !ok {
			continue
		}
		switch o.evidence {
		case sure:
			c.sure++
		case likely:
			c.likely++
		}
		c.containers[o.container] = true
		if claims(line) && !isIndented(o.text) {
			c.claimed++
		}
		if claims(o.text) {
			c.claimedInside++
		}
	}
	return c
}

// isMostlyWrapped reports whether half of the lines are surely wrapped, or nine tenths at least likely so.
func (c census) isMostlyWrapped() bool {
	halfAreSure := c.sure > 0 && 2*c.sure >= c.unindented
	nearlyAllAreLikely := c.likely > 0 && 10*(c.sure+c.likely) >= 9*c.unindented
	return halfAreSure || nearlyAllAreLikely
}

// containersAreIDs reports whether the name differs on nearly every line, as a request's id does.
func (c census) containersAreIDs() bool {
	const fewLines = 20 // in so few, each container may have logged only once
	return c.sure > fewLines && len(c.containers) > c.sure*9/10
}

func isIndented(line []byte) bool { return len(line) > 0 && (line[0] == ' ' || line[0] == '\t') }

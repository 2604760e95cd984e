// Package native reads JSON logs: causal's own format, and any other whose keys
// can be mapped onto it.
//
// Begin at Format.Open in reader.go, which looks at a file's first records to settle which keys
// hold the time (times.go) and the process (process.go), and which go by other names
// (aliases.go, bags.go). Each record is then read in two steps. record.go holds back the keys that
// may have a meaning, and meaning.go and messages.go take those whose values fit it. What is not taken
// becomes a variable, so a log that uses a key for something else loses nothing.
package native

import (
	"slices"
	"strings"
	"sync/atomic"

	"github.com/causal-debug/causal/internal/base/diag"
	"github.com/causal-debug/causal/internal/base/textfmt"
)

// key is a key with a meaning in the format.
type key uint8

const (
	keyNone key = iota
	keyProcess
	keyState
	keySend
	keyReceive
	keyRecv
	keyTo
	keyFrom
	keyPayload
	keyID
	keyLabel
	keyMsg
	keyMessage
	keyTime
	keySeq
	keyClock
	keyLamport
	keyInit
	keySnapshot
	keyRecorded
	keyChannels
	keyMarker
	keyType
	keyKind
	keyMsgID
	keyMessageID
	keyEvents
	keyLifecycle
	keyCount
)

var keyNames = [keyCount]string{
	"", "process", "state", "send", "receive", "recv", "to", "from", "payload", "id", "label", "msg", "message",
	"time", "seq", "clock", "lamport", "init", "snapshot", "recorded", "channels", "marker",
	"type", "kind", "msg_id", "message_id", "events", "lifecycle",
}

// Format is the JSON format with the user's key mappings. It is safe for
// concurrent use.
type Format struct {
	mappings []*mapping
	unmapped map[string]key
	fifo     bool // pair sends with receives by channel
}

// mapping says where a log keeps a key.
type mapping struct {
	key  key
	path string
	used atomic.Bool
}

// nowhere is the path of a key that the logs do not have, whatever their names suggest.
const nowhere = "-"

// NewFormat takes mappings written as KEY=PATH, and how to pair messages.
func NewFormat(fields []string, match string) (*Format, error) {
	f := &Format{fifo: match == "fifo"}
	if !f.fifo && match != "" && match != "id" {
		return nil, diag.Errorf("--match %s: expected id or fifo", textfmt.Safe(match))
	}
	for _, field := range fields {
		name, path, _ := strings.Cut(field, "=")
		k := slices.Index(keyNames[:], name)
		if path == "" {
			return nil, diag.Errorf("--field %s: expected KEY=PATH, as in --field process=node", textfmt.Safe(field))
		}
		if k <= 0 {
			return nil, diag.Errorf("--field %s: the format has no key %q; the nearest is %q",
				textfmt.Safe(field), name, textfmt.Nearest(name, keyNames[1:]))
		}
		if path != nowhere && slices.ContainsFunc(f.mappings, func(m *mapping) bool { return m.path == path }) {
			return nil, diag.Errorf("--field %s: that path is given twice; a path can stand for one key only", textfmt.Safe(field))
		}
		f.mappings = append(f.mappings, &mapping{key: key(k), path: path})
	}
	f.unmapped = f.unmappedKeys()
	return f, nil
}

func (f *Format) isMapped(k key) bool {
	return slices.ContainsFunc(f.mappings, func(m *mapping) bool { return m.key == k })
}

// HasMappings reports whether the user has said where any key is.
func (f *Format) HasMappings() bool { return len(f.mappings) > 0 }

// ProcessPath returns where the user says that the process is, or "".
func (f *Format) ProcessPath() string {
	for _, m := range f.mappings {
		if m.key == keyProcess && m.path != nowhere {
			return m.path
		}
	}
	return ""
}

// SettlesProcess reports whether the user has said where the process is, or that no key names it.
func (f *Format) SettlesProcess() bool { return f.isMapped(keyProcess) }

// UseProcessPath records that a line of text has that path as a field.
func (f *Format) UseProcessPath() {
	for _, m := range f.mappings {
		if m.key == keyProcess && !m.used.Load() {
			m.used.Store(true)
		}
	}
}

// Finish reports on the mappings once every file is read.
func (f *Format) Finish() error {
	for _, m := range f.mappings {
		if !m.used.Load() && m.path != nowhere {
			return diag.Errorf("--field %s=%s: no line of the logs has that path; check its spelling, with dots between nested keys",
				keyNames[m.key], textfmt.Safe(m.path))
		}
	}
	return nil
}

// misspeltKeys are those for which a slip is worth a warning.
var misspeltKeys = []key{
	keyProcess, keyState, keySend, keyReceive, keyFrom, keyPayload, keyClock, keyLamport,
	keyInit, keySnapshot, keyMarker, keyMsgID, keyMessageID, keyLabel,
}

// nearMiss returns the key that name seems to be a slip for, or "". Ordinary
// words one edit from a key, such as "lock", are left alone, and so is "sent"
// unless it holds a string, as an id would be.
func nearMiss(name string, holdsString bool) string {
	innocent := []string{"seed", "end", "spend", "stage", "stats", "start", "states", "lock", "block", "clocks", "market",
		"snapshots", "processes", "payloads", "unit", "form"}
	if !holdsString {
		innocent = append(innocent, "sent", "sends", "received", "receives", "receiver")
	}
	if slices.Contains(innocent, strings.ToLower(name)) {
		return ""
	}
	for _, k := range misspeltKeys {
		if spelled := keyNames[k]; name != spelled && textfmt.Distance(name, spelled) <= 1 {
			return spelled
		}
	}
	return ""
}

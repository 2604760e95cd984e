package journal

import (
	"encoding/binary"
	"time"
)

// In memory an entry is bytes, which the collector need not scan and the race detector need not see.
// These are the offsets of its head. The stamp follows that, and then the line's other keys as JSON.
const (
	sizeAt        = 0
	timeAt        = sizeAt + 4
	pcAt          = timeAt + 8
	kindAt        = pcAt + 8
	stampLengthAt = kindAt + 1
	headSize      = stampLengthAt + 1
)

// entry is one line of a log.
type entry struct {
	kind  Kind
	time  time.Time // the zero time is left out
	pc    uintptr
	stamp string
	keys  []byte // each after a comma
}

// appendHead begins an entry. Its size and its time are left for finishHead.
func appendHead(encoded []byte, pc uintptr, kind Kind, stamp string) []byte {
	encoded = append(encoded, make([]byte, pcAt)...)
	encoded = binary.LittleEndian.AppendUint64(encoded, uint64(pc))
	encoded = append(encoded, byte(kind), byte(len(stamp)))
	return append(encoded, stamp...)
}

func finishHead(encoded []byte, sinceStart time.Duration) {
	binary.LittleEndian.PutUint32(encoded[sizeAt:], uint32(len(encoded)))
	binary.LittleEndian.PutUint64(encoded[timeAt:], uint64(sinceStart))
}

func decodeEntries(encoded []byte, start time.Time) (entries []entry) {
	for len(encoded) > 0 {
		size := binary.LittleEndian.Uint32(encoded[sizeAt:])
		keysAt := headSize + int(encoded[stampLengthAt])
		entries = append(entries, entry{
			kind:  Kind(encoded[kindAt]),
			time:  start.Add(time.Duration(binary.LittleEndian.Uint64(encoded[timeAt:]))),
			pc:    uintptr(binary.LittleEndian.Uint64(encoded[pcAt:])),
			stamp: string(encoded[headSize:keysAt]),
			keys:  encoded[keysAt:size],
		})
		encoded = encoded[size:]
	}
	return entries
}

// lineStart begins every line.
const lineStart = `{"process":`

// unknownSender is the "from" of a receive whose stamp no send gave. A reader warns of a sender that is
// no logged process, and takes no order from it.
const unknownSender = "(an unknown sender)"

// appendLine spells the entry as a line of a native log. message is the id of what it sends or
// receives, or "" if its stamp is not known. An empty caller is left out.
func (e *entry) appendLine(line []byte, process, message, caller string) []byte {
	line = appendString(append(line, lineStart...), process)
	switch {
	case e.kind == Send:
		line = appendString(append(line, `,"send":`...), message)
	case e.kind == Receive && message != "":
		line = appendString(append(line, `,"receive":`...), message)
	case e.kind == Receive:
		line = appendString(append(line, `,"receive":`...), e.stamp)
		line = append(line, `,"from":"`+unknownSender+`"`...)
	case e.kind == Crash:
		line = append(line, `,"lifecycle":"crash"`...)
	case e.kind == Start:
		line = append(line, `,"lifecycle":"start"`...)
	case e.kind == Init && len(e.keys) == 0:
		line = append(line, `,"init":{}`...)
	}
	line = append(line, e.keys...)
	if e.kind != Init && !e.time.IsZero() {
		line = append(line, `,"time":"`...)
		line = append(e.time.UTC().AppendFormat(line, timeLayout), '"')
	}
	if e.kind != Init && caller != "" {
		line = appendString(append(line, `,"`+callerKey+`":`...), caller)
	}
	return append(line, "}\n"...)
}

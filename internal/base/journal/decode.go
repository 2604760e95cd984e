package journal

import (
	"encoding/binary"
	"math"
	"strconv"
	"time"
)

// decoder reads the entries that capture.go made.
type decoder struct {
	rest  []byte
	start time.Time
}

func (d *decoder) entry() (e entry) {
	head := d.bytes(headSize)
	e.time = d.start.Add(time.Duration(binary.LittleEndian.Uint64(head[timeAt:])))
	e.pc = uintptr(binary.LittleEndian.Uint64(head[pcAt:]))
	e.kind = Kind(head[kindAt])
	for {
		switch t := d.bytes(1)[0]; {
		case t == tagEnd:
			return e
		case t == tagSent:
			e.stamp = stampOf(d.word())
		case t == tagReceived:
			e.stamp = d.text()
		case t == tagTo:
			e.to = append(e.to, d.text())
		case t == tagLabel:
			e.label = d.text()
		case t&inPayload != 0:
			e.payload = d.appendMember(e.payload, t&^inPayload)
		default:
			e.variables = d.appendMember(e.variables, t)
		}
	}
}

// appendMember spells a name and its value as JSON, with a comma after them.
func (d *decoder) appendMember(members []byte, t tag) []byte {
	if t == tagSpelled {
		return append(members, d.text()...)
	}
	members = append(appendString(members, d.text()), ':')
	switch t {
	case tagFalse, tagTrue:
		members = strconv.AppendBool(members, t == tagTrue)
	case tagInt:
		value, size := binary.Varint(d.rest)
		d.bytes(size)
		members = strconv.AppendInt(members, value, 10)
	case tagUint:
		members = strconv.AppendUint(members, d.number(), 10)
	case tagFloat:
		members = appendFloat(members, math.Float64frombits(d.word()), 64)
	case tagString:
		members = appendString(members, d.text())
	}
	return append(members, ',')
}

func (d *decoder) bytes(n int) []byte {
	bytes := d.rest[:n]
	d.rest = d.rest[n:]
	return bytes
}

func (d *decoder) word() uint64 { return binary.LittleEndian.Uint64(d.bytes(8)) }

func (d *decoder) number() uint64 {
	value, size := binary.Uvarint(d.rest)
	d.bytes(size)
	return value
}

func (d *decoder) text() string { return string(d.bytes(int(d.number()))) }

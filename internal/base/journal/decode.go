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
			e.payload = append(e.payload, d.member(t&^inPayload))
		default:
			e.variables = append(e.variables, d.member(t))
		}
	}
}

// member reads a name, and spells its value as JSON.
func (d *decoder) member(t tag) member {
	m := member{name: d.text(), isNested: t == tagNested}
	switch t {
	case tagFalse, tagTrue:
		m.json = strconv.FormatBool(t == tagTrue)
	case tagInt:
		value, size := binary.Varint(d.rest)
		d.bytes(size)
		m.json = strconv.FormatInt(value, 10)
	case tagUint:
		m.json = strconv.FormatUint(d.number(), 10)
	case tagFloat:
		m.json = string(appendFloat(nil, math.Float64frombits(d.word()), 64))
	case tagString:
		m.json = string(appendString(nil, d.text()))
	case tagSpelled, tagNested:
		m.json = d.text()
	}
	return m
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

package jsonval

import (
	"encoding/binary"
	"math/bits"

	"github.com/go-faster/jx"

	"github.com/causal-debug/causal/internal/model/value"
)

// Outline says where the members of a JSON value lie, and those of the objects nested in it.
//
// It exists for speed. Nearly all of a log is objects, whole numbers and strings with no escape.
// One loop finds those, with no call for each token and no allocation, which takes a
// third of jx's time. Any other value goes to jx, which so remains the judge of what is JSON.
//
// The entries are in the order of the text. Entry 0 is the whole value, an object's first member
// is the entry after it, and After leads from one member to the next. Lists are not entered.
type Outline struct {
	text    []byte
	entries []entry
	decoder jx.Decoder
}

// entry holds offsets, not slices, so that the garbage collector need not watch it.
type entry struct {
	name, value extent // the name without its quotes
	isEscaped   bool   // of the name
	after       int    // the first entry that is not inside this one
}

type extent struct{ start, end int }

// deepestListed bounds the recursion. A record's members may each nest value.MaxDepth deep.
const deepestListed = value.MaxDepth + 1

// broken stands for the offset at which a value ends, if it is no JSON.
const broken = -1

// Read outlines text, and reports whether it is one JSON value and no more.
func (o *Outline) Read(text []byte) bool {
	o.text = text
	o.entries = append(o.entries[:0], entry{})
	end := o.readValue(o.skipSpace(0), 0)
	return end != broken && o.skipSpace(end) == len(text)
}

// ReadObject is Read for a text that must be an object. It spends no time on any other.
func (o *Outline) ReadObject(text []byte) bool {
	o.text = text
	return o.at(o.skipSpace(0)) == '{' && o.Read(text)
}

// Reset lets go of the text, and keeps the storage.
func (o *Outline) Reset() { *o = Outline{entries: o.entries[:0]} }

// AppendMembers appends those of the whole value, which must be an object.
func (o *Outline) AppendMembers(members []Member) []Member {
	for i := 1; i < len(o.entries); i = o.After(i) {
		members = append(members, Member{string(o.Name(i)), o.Raw(i)})
	}
	return members
}

// Name returns the name of a member.
func (o *Outline) Name(i int) []byte {
	e := &o.entries[i]
	if e.isEscaped {
		name, _, _ := Scalar(o.text[e.name.start-1 : e.name.end+1])
		return name
	}
	return o.text[e.name.start:e.name.end]
}

// Raw returns an entry's value, as a slice of the text.
func (o *Outline) Raw(i int) jx.Raw {
	e := &o.entries[i]
	return o.text[e.value.start:e.value.end]
}

// IsObject reports whether an entry is one. Past deepestListed, an object's members are not listed.
func (o *Outline) IsObject(i int) bool { return o.text[o.entries[i].value.start] == '{' }

// After returns the first entry that is neither i nor inside it.
func (o *Outline) After(i int) int { return o.entries[i].after }

// readValue completes the last entry with the value that starts at an offset, and returns where that ends.
func (o *Outline) readValue(start, depth int) (end int) {
	i := len(o.entries) - 1
	switch first := o.at(start); {
	case first == '"':
		end, _ = o.readString(start)
	case first == '{' && depth <= deepestListed:
		end = o.readObject(start, depth)
	case first == '-' || isDigit(first):
		end = o.readNumber(start)
	default:
		end = o.readOther(start)
	}
	o.entries[i].value = extent{start, end}
	o.entries[i].after = len(o.entries)
	return end
}

func (o *Outline) readObject(start, depth int) (end int) {
	at := o.skipSpace(start + 1)
	if o.at(at) == '}' {
		return at + 1
	}
	for o.at(at) == '"' {
		nameEnd, isEscaped := o.readString(at)
		if nameEnd == broken {
			return broken
		}
		o.entries = append(o.entries, entry{name: extent{at + 1, nameEnd - 1}, isEscaped: isEscaped})
		at = o.skipSpace(nameEnd)
		if o.at(at) != ':' {
			return broken
		}
		at = o.readValue(o.skipSpace(at+1), depth+1)
		if at == broken {
			return broken
		}
		at = o.skipSpace(at)
		if o.at(at) == '}' {
			return at + 1
		}
		if o.at(at) != ',' {
			return broken
		}
		at = o.skipSpace(at + 1)
	}
	return broken
}

func (o *Outline) readString(start int) (end int, isEscaped bool) {
	end = endOfPlainText(o.text, start+1)
	if o.at(end) == '"' {
		return end + 1, false
	}
	return o.readOther(start), true
}

// endOfPlainText returns the offset of the next quote, backslash or control character, or the text's length.
// It tests eight bytes at once: subtracting n from each sets the top bit of the first that is below n.
func endOfPlainText(text []byte, at int) int {
	const each, topBits = 0x0101010101010101, 0x8080808080808080
	for ; at+8 <= len(text); at += 8 {
		word := binary.LittleEndian.Uint64(text[at:])
		quotes := (word ^ '"'*each) - each
		backslashes := (word ^ '\\'*each) - each
		controls := word - ' '*each
		if found := (quotes | backslashes | controls) &^ word & topBits; found != 0 {
			return at + bits.TrailingZeros64(found)/8
		}
	}
	for at < len(text) && text[at] != '"' && text[at] != '\\' && text[at] >= ' ' {
		at++
	}
	return at
}

func (o *Outline) readNumber(start int) (end int) {
	digits := start
	if o.at(start) == '-' {
		digits++
	}
	end = digits
	for isDigit(o.at(end)) {
		end++
	}
	isWhole := end > digits && (o.at(end) == ',' || o.at(end) == '}')
	hasLeadingZero := o.at(digits) == '0' && end > digits+1
	if isWhole && !hasLeadingZero {
		return end
	}
	return o.readOther(start)
}

// readOther leaves a value to jx.
func (o *Outline) readOther(start int) (end int) {
	o.decoder.ResetBytes(o.text[start:])
	raw, err := o.decoder.Raw()
	if err != nil {
		return broken
	}
	return start + len(raw)
}

// at returns the byte at an offset, or past the end 0, which JSON has nowhere.
func (o *Outline) at(offset int) byte {
	if offset < len(o.text) {
		return o.text[offset]
	}
	return 0
}

func (o *Outline) skipSpace(at int) int {
	for at < len(o.text) && isSpace(o.text[at]) {
		at++
	}
	return at
}

func isSpace(c byte) bool { return c <= ' ' && (c == ' ' || c == '\t' || c == '\n' || c == '\r') }

func isDigit(c byte) bool { return '0' <= c && c <= '9' }

package journal

import (
	"encoding/binary"
	"errors"
	"math"
	"reflect"
	"strconv"
)

// Detail is an argument that stands for no name and value. Package record embeds it in a type of its own.
type Detail struct {
	label     string
	payload   []any // names and values in turn
	isPayload bool
}

func (d Detail) detail() Detail { return d }

// Label gives an event its text.
func Label(text string) Detail { return Detail{label: text} }

// Payload gives a message its fields, as names and values in turn.
func Payload(fields []any) Detail { return Detail{payload: fields, isPayload: true} }

// frozen is an argument that stands for a name and its value.
type frozen struct {
	captured []byte
	err      error
}

// Freeze returns an argument that sets a variable to the value that an attribute of a log call has now, in
// whichever later call it is given.
func Freeze(name string, value any) any {
	if name == callerKey {
		return frozen{err: badPair(name)}
	}
	captured, err := captureValue(nil, 0, name, value, true)
	return frozen{captured, err}
}

// A call is captured as bytes: that copies its values, gives the collector nothing to scan, and leaves the
// cost of JSON to whoever asks for the log. A head comes first, and then items, each after its tag.

// These are the offsets in a head.
const (
	timeAt   = 0 // since the run began
	pcAt     = timeAt + 8
	kindAt   = pcAt + 8
	headSize = kindAt + 1
)

// tag says what follows it. A number is a varint, and a text is its length and then its bytes.
type tag = byte

const (
	tagEnd      tag = iota // of the entry
	tagSent                // the eight random bytes of a stamp
	tagReceived            // a stamp, as a text
	tagTo                  // an addressee, as a text
	tagLabel               // a text

	// These have a name, as a text, and then their value.
	tagFalse
	tagTrue
	tagInt
	tagUint
	tagFloat // its eight bytes
	tagString
	tagSpelled // JSON, as a text
	tagNested  // likewise, for a part of the value before

	inPayload tag = 0x80 // added to the tag of a message's field, to tell it from a variable
)

// usualEntry is the room on the stack for an entry. A larger one costs an allocation.
const usualEntry = 192

// beginEntry leaves the time to be set when the entry is kept.
func beginEntry(room *[usualEntry]byte, pc uintptr, kind Kind) []byte {
	binary.LittleEndian.PutUint64(room[pcAt:], uint64(pc))
	room[kindAt] = byte(kind)
	return room[:headSize]
}

func captureText(captured []byte, t tag, text string) []byte {
	return append(binary.AppendUvarint(append(captured, t), uint64(len(text))), text...)
}

func appendText(captured []byte, text string) []byte {
	return append(binary.AppendUvarint(captured, uint64(len(text))), text...)
}

// captureArguments ends an entry with the arguments of its call. After a mistake, it has those that came before.
//
//go:norace
func captureArguments(captured []byte, kind Kind, arguments []any) (_ []byte, err error) {
	for len(arguments) > 0 && err == nil {
		if _, isName := arguments[0].(string); isName {
			captured, err = capturePair(captured, 0, arguments)
			arguments = arguments[min(2, len(arguments)):]
		} else {
			captured, err = captureSingle(captured, kind, arguments[0])
			arguments = arguments[1:]
		}
	}
	return append(captured, tagEnd), err
}

// captureSingle captures an argument that is no name.
func captureSingle(captured []byte, kind Kind, argument any) ([]byte, error) {
	switch argument := argument.(type) {
	case frozen:
		return append(captured, argument.captured...), argument.err
	case interface{ detail() Detail }:
		d := argument.detail()
		if d.isPayload {
			return capturePayload(captured, kind, d.payload)
		}
		return captureText(captured, tagLabel, d.label), nil
	}
	return captured, badPair(argument)
}

func capturePayload(captured []byte, kind Kind, fields []any) (_ []byte, err error) {
	if kind != Send {
		return captured, errors.New("only a send has a payload; give it to Send, or set a variable instead")
	}
	for i := 0; i < len(fields) && err == nil; i += 2 {
		captured, err = capturePair(captured, inPayload, fields[i:])
	}
	return captured, err
}

// capturePair captures the name and the value that come first. where is inPayload or 0.
//
//go:norace
func capturePair(captured []byte, where tag, arguments []any) ([]byte, error) {
	name, _ := arguments[0].(string)
	if name == "" || name == callerKey || len(arguments) == 1 {
		return captured, badPair(arguments[0])
	}
	tagAt := len(captured)
	captured = captureText(captured, where, name)
	// The commonest types need no reflection and no allocation.
	switch value := arguments[1].(type) {
	case bool:
		captured[tagAt] |= tagOfBool(value)
	case int:
		captured[tagAt] |= tagInt
		captured = binary.AppendVarint(captured, int64(value))
	case int64:
		captured[tagAt] |= tagInt
		captured = binary.AppendVarint(captured, value)
	case uint64:
		captured[tagAt] |= tagUint
		captured = binary.AppendUvarint(captured, value)
	case float64:
		captured[tagAt] |= tagFloat
		captured = binary.LittleEndian.AppendUint64(captured, math.Float64bits(value))
	case string:
		captured[tagAt] |= tagString
		captured = appendText(captured, value)
	default:
		return captureValue(captured[:tagAt], where, name, value, false)
	}
	return captured, nil
}

func tagOfBool(value bool) tag {
	if value {
		return tagTrue
	}
	return tagFalse
}

// badPair says what is wrong with a pair that begins with this argument.
func badPair(first any) error {
	const remedy = `; give names and values in turn, as in "term", 3`
	name, isName := first.(string)
	switch {
	case first == nil:
		return errors.New("nil stands where a name should" + remedy)
	case !isName:
		return errors.New("a value of type " + reflect.TypeOf(first).String() + " stands where a name should" + remedy)
	case name == "" || name == callerKey:
		return errors.New(strconv.Quote(name) + " cannot name a variable; choose another name")
	}
	return errors.New(strconv.Quote(name) + " has no value" + remedy)
}

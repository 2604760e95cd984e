package jsonval

import (
	"bytes"
	"errors"
	"fmt"
	"io"
	"math"

	"github.com/go-faster/jx"

	"github.com/causal-debug/causal/internal/model/assemble"
	"github.com/causal-debug/causal/internal/model/trace"
	"github.com/causal-debug/causal/internal/model/value"
	"github.com/causal-debug/causal/internal/model/walltime"
)

// Member is one key of an object, with its value still as text.
type Member struct {
	Key string
	Raw jx.Raw
}

// Members returns the members of raw, in order, if it is one object and no more.
func Members(raw []byte) (members []Member, ok bool) {
	const usual = 8 // room for so many spares most objects the slice's growth
	members = make([]Member, 0, usual)
	d := jx.DecodeBytes(raw)
	err := d.Obj(func(d *jx.Decoder, key string) error {
		d.Next() // past white space
		item, err := d.Raw()
		members = append(members, Member{key, item})
		return err
	})
	return members, err == nil && AtEnd(d)
}

// Get returns the value of the first of the keys that members has, or nil.
func Get(members []Member, keys ...string) jx.Raw {
	for _, key := range keys {
		for _, m := range members {
			if m.Key == key {
				return m.Raw
			}
		}
	}
	return nil
}

// Text returns raw's text if it is a string or a number, and otherwise "".
func Text(raw []byte) string {
	text, _, _ := Scalar(raw)
	return string(text)
}

// Elements returns the elements of raw if it is an array.
func Elements(raw []byte) (elements []jx.Raw, ok bool) {
	err := jx.DecodeBytes(raw).Arr(func(d *jx.Decoder) error {
		d.Next() // past white space
		item, err := d.Raw()
		elements = append(elements, item)
		return err
	})
	return elements, err == nil
}

// Scalar returns the text of raw if it is a string or a number. The text may be
// a slice of raw.
func Scalar(raw []byte) (text []byte, numeric, ok bool) {
	switch {
	case len(raw) == 0:
		return nil, false, false
	case raw[0] == '-' || raw[0] >= '0' && raw[0] <= '9':
		return raw, true, true
	case raw[0] != '"':
		return nil, false, false
	case bytes.IndexByte(raw, '\\') < 0:
		return raw[1 : len(raw)-1], false, true
	}
	text, err := jx.DecodeBytes(raw).StrBytes()
	return text, false, err == nil
}

// Token reads an id: a string that is not empty, or a number with all its digits.
func Token(raw []byte) (trace.Token, bool) {
	text, numeric, ok := Scalar(raw)
	if numeric && bytes.ContainsAny(text, ".eE") { // 1.0 and 1 are one id
		if v, err := value.ParseNumber(text); err == nil {
			text = []byte(v.String())
		}
	}
	return trace.Token{Text: string(text), Numeric: numeric}, ok && len(text) > 0
}

// Integer reads a whole number, which may be written as a string.
func Integer(raw []byte) (int64, bool) {
	text, _, ok := Scalar(raw)
	if !ok {
		return 0, false
	}
	v, err := value.ParseNumber(text)
	if err != nil {
		return 0, false
	}
	return v.Int64()
}

// Clock appends the entries of a vector clock: an object from host to count, or
// an array of counts.
func Clock(ticks []trace.Tick, raw []byte, source *assemble.Source) ([]trace.Tick, error) {
	var err, fault error
	d := jx.GetDecoder()
	defer jx.PutDecoder(d)
	entry := func(d *jx.Decoder, host []byte) error {
		d.Next() // past white space
		count, err := d.Raw()
		n, ok := Integer(count)
		if err == nil && (!ok || n < 0 || n > math.MaxInt32) {
			fault = fmt.Errorf("it has the entry %.40s, not a count from 0 to %d", count, math.MaxInt32)
			return fault
		}
		ticks = append(ticks, trace.Tick{Host: source.Host(host), N: int32(n)})
		return err
	}
	d.ResetBytes(raw)
	if d.Next() == jx.Array {
		var name [16]byte
		first := len(ticks)
		err = d.Arr(func(d *jx.Decoder) error { return entry(d, assemble.AppendColumn(name[:0], len(ticks)-first)) })
	} else {
		err = d.ObjBytes(entry)
	}
	if fault == nil && (err != nil || !AtEnd(d)) {
		fault = errors.New("it is neither a JSON object nor an array")
	}
	return ticks, fault
}

// AtEnd reports whether only white space is left in d.
func AtEnd(d *jx.Decoder) bool { return d.Skip() == io.EOF } //nolint:errorlint // wrapped, it means a value cut short

// Time reads a wall-clock time, given as a JSON string or number.
func Time(raw []byte) walltime.Time {
	text, _, ok := Scalar(raw)
	if !ok {
		return walltime.Time{}
	}
	return walltime.Read(text)
}

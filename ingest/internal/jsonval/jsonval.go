// Package jsonval turns JSON into exact values, ids and clocks, and explains
// JSON that is broken.
//
// Begin at Decoder, which makes values. raw.go and outline.go take apart JSON that is still text,
// fault.go says why a text is no JSON, and nonfinite.go mends NaN and Infinity.
package jsonval

import (
	"errors"
	"fmt"

	"github.com/go-faster/jx"

	"github.com/causal-debug/causal/internal/base/diag"
	"github.com/causal-debug/causal/internal/model/value"
)

// LimitError is valid JSON that passes a limit.
type LimitError struct{ Cause error }

func (e *LimitError) Error() string { return e.Cause.Error() }

// At returns the error for a user, with its place and its remedy.
func (e *LimitError) At(pos diag.Pos) error {
	return diag.At(pos, "%v; shorten it, or log it as a string", e.Cause)
}

// ErrTooDeep is the error for nesting past value.MaxDepth.
var ErrTooDeep = &LimitError{fmt.Errorf("a value nests more than %d deep, which is the limit", value.MaxDepth)}

// Decoder reads values, and stores each string that repeats only once.
type Decoder struct {
	// Untyped says that the JSON was made of a text log, so that its numbers keep their spelling.
	Untyped bool

	strings map[string]value.Value
	nested  jx.Decoder
}

// maxShared bounds the table, which starts afresh when it is full, for logs whose strings are all different.
const maxShared = 1 << 14

// String returns text as a value.
func (c *Decoder) String(text []byte) value.Value {
	v, ok := c.strings[string(text)]
	if !ok {
		if c.strings == nil || len(c.strings) == maxShared {
			c.strings = map[string]value.Value{}
		}
		v = value.String(string(text))
		c.strings[v.Text()] = v
	}
	return v
}

// FromRaw is Value for a text that is known to be one JSON value.
func (c *Decoder) FromRaw(raw jx.Raw, depth int) (value.Value, error) {
	switch {
	case depth > value.MaxDepth:
		return value.Unknown, ErrTooDeep
	case raw[0] == '-' || isDigit(raw[0]):
		return c.number(raw)
	case raw[0] == '"':
		text, _, _ := Scalar(raw)
		return c.String(text), nil
	}
	c.nested.ResetBytes(raw)
	return c.Value(&c.nested, depth)
}

func (c *Decoder) number(raw jx.Raw) (value.Value, error) {
	v, err := value.ParseNumber(raw)
	if err != nil {
		return v, &LimitError{err}
	}
	if c.Untyped {
		return value.Untyped(string(raw)), nil
	}
	return v, nil
}

// Value reads d's next value, which stands at the given depth.
func (c *Decoder) Value(d *jx.Decoder, depth int) (value.Value, error) {
	if depth > value.MaxDepth {
		return value.Unknown, ErrTooDeep
	}
	switch d.Next() {
	case jx.Number:
		raw, err := d.Raw()
		if err != nil {
			return value.Unknown, err
		}
		return c.number(raw)
	case jx.String:
		text, err := d.StrBytes()
		return c.String(text), err
	case jx.Bool:
		b, err := d.Bool()
		return value.Bool(b), err
	case jx.Array:
		defer func(untyped bool) { c.Untyped = untyped }(c.Untyped)
		c.Untyped = false // a list was logged as JSON
		var items []value.Value
		err := d.Arr(func(d *jx.Decoder) error {
			item, err := c.Value(d, depth+1)
			items = append(items, item)
			return err
		})
		return value.List(items), err
	case jx.Object:
		var fields []value.Field
		err := d.ObjBytes(func(d *jx.Decoder, key []byte) error {
			item, err := c.Value(d, depth+1)
			fields = append(fields, value.Field{Name: c.String(key).Text(), Value: item})
			return err
		})
		return value.Object(fields), err
	default:
		return value.Unknown, d.Null()
	}
}

// Parse reads text if it is one JSON value.
func Parse(text []byte) (v value.Value, isJSON bool, err error) {
	if !jx.Valid(text) {
		return value.Unknown, false, nil
	}
	v, err = new(Decoder).Value(jx.DecodeBytes(text), 0)
	if limit, isLimit := errors.AsType[*LimitError](err); isLimit {
		err = limit // jx has put a word before it for each level of nesting
	}
	return v, true, err
}

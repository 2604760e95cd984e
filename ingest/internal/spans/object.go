package spans

import (
	"encoding/base64"
	"encoding/hex"
	"strings"

	"github.com/go-faster/jx"

	"github.com/causal-debug/causal/ingest/internal/jsonval"
)

// object is JSON that is read leniently: a key may be absent, or in snake case.
type object []member

type member struct{ key, raw []byte }

// objectOf returns nil for what is no object. It copies nothing, since spans have many.
func objectOf(raw []byte) object {
	if len(raw) == 0 || raw[0] != '{' {
		return nil
	}
	const bytesPerMember, usualMembers = 24, 12 // as in a span, so that the slice seldom grows
	o := make(object, 0, min(len(raw)/bytesPerMember+1, usualMembers))
	d := jx.GetDecoder()
	defer jx.PutDecoder(d)
	d.ResetBytes(raw)
	_ = d.ObjBytes(func(d *jx.Decoder, key []byte) error { // the whole record is valid
		d.Next() // past white space
		item, err := d.Raw()
		o = append(o, member{key, item})
		return err
	})
	return o
}

// get takes keys in lower case, and returns the value of the first that o has.
func (o object) get(keys ...string) jx.Raw {
	for _, key := range keys {
		for _, m := range o {
			if m.is(key) {
				return m.raw
			}
		}
	}
	return nil
}

// is reports whether the member's key is the given one, but for letter case and underscores.
func (m member) is(key string) bool {
	for _, c := range m.key {
		if c == '_' {
			continue
		}
		if key == "" || c|0x20 != key[0] {
			return false
		}
		key = key[1:]
	}
	return key == ""
}

func (o object) has(keys ...string) bool      { return o.get(keys...) != nil }
func (o object) text(keys ...string) string   { return jsonval.Text(o.get(keys...)) }
func (o object) object(keys ...string) object { return objectOf(o.get(keys...)) }

// each returns an array's elements, or an object as the only one.
func (o object) each(keys ...string) []jx.Raw {
	raw := o.get(keys...)
	switch {
	case len(raw) > 0 && raw[0] == '{':
		return []jx.Raw{raw}
	case len(raw) == 0 || raw[0] != '[': // a failure to decode costs more than a span
		return nil
	}
	elements, _ := jsonval.Elements(raw)
	return elements
}

// id reads hex, with or without 0x, or the base64 that protobuf's own JSON mapping writes.
func (o object) id(keys ...string) string {
	text := o.text(keys...)
	if strings.HasSuffix(text, "=") {
		if raw, err := base64.StdEncoding.DecodeString(strings.NewReplacer("-", "+", "_", "/").Replace(text)); err == nil {
			return hex.EncodeToString(raw)
		}
	}
	return strings.TrimPrefix(strings.ToLower(text), "0x")
}

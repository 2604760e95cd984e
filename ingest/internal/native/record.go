package native

import (
	"cmp"
	"errors"
	"regexp"

	"github.com/go-faster/jx"

	"github.com/causal-debug/causal/ingest/internal/jsonval"
	"github.com/causal-debug/causal/ingest/internal/records"
	"github.com/causal-debug/causal/ingest/internal/skipped"
	"github.com/causal-debug/causal/ingest/internal/stamp"
	"github.com/causal-debug/causal/internal/base/diag"
	"github.com/causal-debug/causal/internal/model/assemble"
	"github.com/causal-debug/causal/internal/model/trace"
	"github.com/causal-debug/causal/internal/model/value"
)

// fileReader reads one file's records.
type fileReader struct {
	*records.Scanner
	*Format
	text           []byte
	strays         skipped.Lines // records that name no process, in a log that does
	aliases        []*node
	top            []string // the keys of the first records
	ownKeys        [keyCount]presence
	byPeer         bool     // only "to" and "from" show which lines send and receive
	namesProcess   bool     // by a mapping or an alias
	processKey     string   // the key that does, or "process"; "" if none
	textAliases    []string // nil unless the first records have one of them
	hasOwnTimes    bool
	timeIsVariable bool // another key than "time" is the wall clock
	fromText       bool
	clock          *stamp.Clock
	aroundLine     func(line int) Around // may be nil
	source         *assemble.Source
	fallback       string // the process of a line that names none
	keys           *node  // the paths from a record's top
	names          *node  // the paths from the top of state, init and payload
	values         jsonval.Decoder
	outer, inner   jsonval.Outline // of the record, and of a held value
	lane           *assemble.Lane  // of the latest record
	origin         *origin         // likewise
	origins        map[string]*origin

	// The record at hand.
	pos      diag.Pos
	around   Around
	held     [keyCount]held
	present  uint32 // a bit for each key held that has not been given a meaning yet
	loose    []value.Field
	hasState bool
	event    assemble.Record
}

// marksMessages finds a log that says in words which lines send and receive.
var marksMessages = regexp.MustCompile(`(?i)"(?:sen[dt]|recv|received?)"`)

// held is a key's value, kept as text until the whole record shows what it means.
type held struct {
	raw  jx.Raw
	node *node
}

func (r *fileReader) readRecord(record []byte, prefix string) error {
	r.pos = r.Lines.Pos(record)
	r.present = 0
	r.hasState = false
	if r.aroundLine != nil {
		r.around = r.aroundLine(r.pos.Line)
	}
	prefix = cmp.Or(prefix, r.around.Process)
	r.loose = append(r.loose[:0], r.around.Fields...)
	r.event.Reset()
	if !r.outer.ReadObject(record) {
		return records.ErrSyntax
	}
	err := r.split(&r.outer, 0, r.keys, 0)
	if err == nil {
		err = r.interpret(record, prefix)
	}
	if err == nil {
		return nil
	}
	if limit, ok := errors.AsType[*jsonval.LimitError](err); ok {
		return limit.At(r.pos)
	}
	return err
}

// split sorts the members of an object, which is an entry of o, into held keys and loose variables.
func (r *fileReader) split(o *jsonval.Outline, object int, parent *node, depth int) (err error) {
	for i := object + 1; i < o.After(object) && err == nil; i = o.After(i) {
		n := parent.child(o.Name(i))
		raw := o.Raw(i)
		if !n.vetted && parent == r.keys && n.key == keyNone && !n.leadsOn {
			r.vet(n, raw)
		}
		switch {
		case n.key == keyState && n.mapping == nil && !n.leadsOn && o.IsObject(i):
			r.hasState, n.taken = true, true
			r.event.State, err = r.flatten(r.event.State, o, i, r.names, depth)
		case n.key != keyNone:
			r.holdRaw(raw, n)
		case depth == 0 && n.name == pairList && raw[0] == '[':
			err = r.splitPairList(raw)
		case n.leadsOn && o.IsObject(i):
			err = r.split(o, i, n, depth+1)
		default:
			r.loose, err = r.flatten(r.loose, o, i, n, depth)
		}
	}
	return err
}

// holdRaw keeps a key's value, and those of the keys that are mapped inside it.
func (r *fileReader) holdRaw(raw jx.Raw, n *node) {
	if n.key != keyNone {
		r.held[n.key] = held{raw, n}
		r.present |= 1 << n.key
	}
	if n.mapping != nil && !n.vetted {
		n.vetted = true
		n.mapping.used.Store(true)
	}
	if n.leadsOn {
		members, _ := jsonval.Members(raw)
		for _, member := range members {
			r.holdRaw(member.Raw, n.child([]byte(member.Key)))
		}
	}
}

// vet looks once at a top-level key with no meaning: it may be an alias, or a slip.
func (r *fileReader) vet(n *node, raw jx.Raw) {
	n.vetted = true
	if r.adopt(n) {
		return
	}
	if meant := nearMiss(n.name, raw[0] == '"'); meant != "" {
		r.source.Remarks.Warnings.Add(r.pos, "%q is read as a variable; if you meant %q, correct it or pass --field %[2]s=%[1]q", n.name, meant)
	}
}

// flatten appends an entry of o to fields under n's name, or an object's values under dotted names.
func (r *fileReader) flatten(fields []value.Field, o *jsonval.Outline, entry int, n *node, depth int) (_ []value.Field, err error) {
	if !o.IsObject(entry) {
		v, err := r.values.FromRaw(o.Raw(entry), depth)
		return append(fields, value.Field{Name: n.name, Value: v}), err
	}
	if depth > value.MaxDepth {
		return fields, jsonval.ErrTooDeep
	}
	for i := entry + 1; i < o.After(entry) && err == nil; i = o.After(i) {
		fields, err = r.flatten(fields, o, i, n.child(o.Name(i)), depth+1)
	}
	return fields, err
}

// flattenRaw is flatten for a held value.
func (r *fileReader) flattenRaw(fields []value.Field, raw jx.Raw, n *node) ([]value.Field, error) {
	r.inner.Read(raw) // it is JSON, since its record is
	return r.flatten(fields, &r.inner, 0, n, 0)
}

// peek returns a key's value, or nil if the record lacks the key or it was taken.
func (r *fileReader) peek(k key) jx.Raw {
	if r.present&(1<<k) == 0 {
		return nil
	}
	return r.held[k].raw
}

// take marks a key as understood. The keys never taken become variables.
func (r *fileReader) take(k key) {
	r.present &^= 1 << k
	h := r.held[k]
	h.node.taken = true
	if h.node.staysVariable {
		r.loose, _ = r.flattenRaw(r.loose, h.raw, h.node) // one past a limit is no variable
	}
}

// takeObject takes a key if its value is an object.
func (r *fileReader) takeObject(k key) jx.Raw {
	raw := r.peek(k)
	if raw == nil || raw[0] != '{' {
		return nil
	}
	r.take(k)
	return raw
}

// takeText takes a key if its value is a string or a number, and not empty.
func (r *fileReader) takeText(k key) string {
	text, _, _ := jsonval.Scalar(r.peek(k))
	if len(text) == 0 {
		return ""
	}
	r.take(k)
	return r.values.String(text).Text()
}

// takeInteger takes a key if its value is a whole number.
func (r *fileReader) takeInteger(k key) trace.OptionalInt {
	n, ok := jsonval.Integer(r.peek(k))
	if ok {
		r.take(k)
	}
	return trace.OptionalInt{N: n, OK: ok}
}

// takeIDs takes a key if its value is an id or a list of them, and appends them.
func (r *fileReader) takeIDs(ids []trace.Token, k key) []trace.Token {
	ids, ok := appendIDs(ids, r.peek(k))
	if ok {
		r.take(k)
	}
	return ids
}

// appendIDs takes null and "" for no id, as loggers write an unset field.
func appendIDs(ids []trace.Token, raw jx.Raw) (_ []trace.Token, ok bool) {
	switch {
	case raw == nil:
		return ids, false
	case string(raw) == "null" || string(raw) == `""`:
		return ids, true
	case raw[0] != '[':
		id, ok := jsonval.Token(raw)
		if ok {
			ids = append(ids, id)
		}
		return ids, ok
	}
	elements, _ := jsonval.Elements(raw)
	before := len(ids)
	for _, element := range elements {
		id, ok := jsonval.Token(element)
		if !ok {
			return ids[:before], false
		}
		ids = append(ids, id)
	}
	return ids, true
}

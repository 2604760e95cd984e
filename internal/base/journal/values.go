package journal

import (
	"errors"
	"log/slog"
	"math/big"
	"reflect"
	"slices"
	"strconv"
	"time"
	"unsafe"
)

// These keep a value within what the readers accept, and bound the work on one that shares much of itself.
const (
	deepestValue = 90       // of their 100 levels, the line takes a few
	largestValue = 16 << 20 // bytes, of their 64 MiB for a line
	mostVisits   = 1 << 20  // to parts of the value, which need not add a byte
	widestNumber = 6000     // bits, which is under their 2,000 digits
)

var errTooLarge = errors.New("is too large or too deep to record; record the part that matters")

// timeLayout has a fixed width, so that times compare as text, and none seems logged in whole seconds.
const timeLayout = "2006-01-02T15:04:05.000000000Z"

// copier copies a Go value into a tree of nodes, which spell.go turns into variables. The two stand in for
// encoding/json, whose pools and caches would order the goroutines that use it; see the package's comment.
type copier struct {
	// isLogged says that the value comes from a log call, which was not written with recording in mind. Like fmt,
	// the copier then follows no unexported pointer, which may lead to what another goroutine is changing.
	isLogged bool

	holders      []holder // of the value at hand, outermost first
	visits, size int
	err          error
}

// holder identifies a pointer, map or slice, to notice one that holds itself.
type holder struct {
	reflect.Type
	address uintptr
	length  int
}

// place is where a part lies in the whole value.
type place struct {
	depth        int
	isUnexported bool // some field on the way to it is
}

func (at place) deeper(levels int) place { return place{at.depth + levels, at.isUnexported} }

// copy returns null for a value inside itself, and after an error.
func (c *copier) copy(v reflect.Value, at place) node {
	c.visits++
	if at.depth > deepestValue || len(c.holders) > 2*deepestValue || c.size > largestValue || c.visits > mostVisits {
		c.fail(errTooLarge)
	}
	if c.err != nil || !v.IsValid() || v.Kind() == reflect.Pointer && v.IsNil() {
		return null
	}
	v = accessible(v)
	switch {
	case v.Kind() == reflect.Interface:
		return c.copy(v.Elem(), at)
	case v.Kind() == reflect.Pointer && at.isUnexported && c.isLogged:
		return c.opaque(v)
	}
	if n, ok := c.byMethod(v, at); ok {
		return n
	}
	if h, canHold := holderOf(v); canHold {
		if slices.Contains(c.holders, h) {
			return null
		}
		c.holders = append(c.holders, h)
		defer func() { c.holders = c.holders[:len(c.holders)-1] }()
	}
	return c.byKind(v, at)
}

func (c *copier) fail(err error) {
	if c.err == nil {
		c.err = err
	}
}

func holderOf(v reflect.Value) (_ holder, ok bool) {
	switch v.Kind() {
	case reflect.Pointer, reflect.Map:
		return holder{v.Type(), v.Pointer(), 0}, true
	case reflect.Slice:
		return holder{v.Type(), v.Pointer(), v.Len()}, true
	}
	return holder{}, false
}

// accessible lifts the limits that reflect puts on an unexported field, and gives a struct an address, which its
// fields need for that. It makes a pointer type only where it must: reflect keeps new ones in a sync.Map.
func accessible(v reflect.Value) reflect.Value {
	switch kind := v.Kind(); {
	case kind == reflect.Struct && !v.CanAddr():
		addressable := reflect.New(v.Type()).Elem()
		addressable.Set(v)
		return addressable
	case v.CanInterface(), kind == reflect.Slice && v.Type().NumMethod() == 0:
		return v
	case kind == reflect.Pointer:
		return reflect.NewAt(v.Type().Elem(), v.UnsafePointer())
	}
	return reflect.NewAt(v.Type(), unsafe.Pointer(v.UnsafeAddr())).Elem()
}

// byMethod copies a value that says for itself what it is.
func (c *copier) byMethod(v reflect.Value, at place) (_ node, ok bool) {
	if v.Type().NumMethod() == 0 {
		return null, false // This saves copying it to the heap.
	}
	switch value := v.Interface().(type) {
	case slog.LogValuer:
		return c.fromSlog(value.LogValue(), at.deeper(1)), true
	case *time.Time, *time.Duration, *big.Int:
		return null, false // What they point to is known.
	case time.Duration:
		return literal(strconv.FormatInt(int64(value), 10)), true
	case time.Time:
		return c.text(value.UTC().Format(timeLayout)), true
	case error:
		return c.text(value.Error()), true
	case interface{ String() string }:
		text := value.String()
		if isNumber := v.CanInt() || v.CanUint() || v.Type().String() == "json.Number"; isNumber && isDecimal(text) {
			return literal(text), true // As text, 10 would come before 9.
		}
		return c.text(text), true
	}
	return null, false
}

// fromSlog takes a group for a struct.
func (c *copier) fromSlog(v slog.Value, at place) node {
	if v.Kind() != slog.KindGroup {
		return c.copy(reflect.ValueOf(v.Any()), at)
	}
	group := node{shape: structShape}
	for _, attr := range v.Group() {
		value := c.fromSlog(attr.Value, at.deeper(1))
		group.parts = append(group.parts, part{node: value, name: attr.Key, isVariable: attr.Key != "", isEmbedded: attr.Key == ""})
	}
	return group
}

func (c *copier) byKind(v reflect.Value, at place) node {
	switch kind := v.Kind(); {
	case kind == reflect.Pointer:
		return c.copy(v.Elem(), at)
	case kind == reflect.Bool:
		return literal(strconv.FormatBool(v.Bool()))
	case v.CanInt():
		return literal(strconv.FormatInt(v.Int(), 10))
	case v.CanUint():
		return literal(strconv.FormatUint(v.Uint(), 10))
	case v.CanFloat():
		return literal(string(appendFloat(nil, v.Float(), v.Type().Bits())))
	case v.CanComplex():
		return c.text(strconv.FormatComplex(v.Complex(), 'g', -1, v.Type().Bits()))
	case kind == reflect.String:
		return c.text(v.String())
	case kind == reflect.Slice && v.Type().Elem() == reflect.TypeFor[byte]():
		return c.text(string(v.Bytes()))
	case kind == reflect.Slice || kind == reflect.Array:
		list := node{shape: listShape}
		for i := 0; i < v.Len() && c.err == nil; i++ {
			list.parts = append(list.parts, part{node: c.copy(v.Index(i), at.deeper(1))})
		}
		return list
	case kind == reflect.Map:
		return c.copyMap(v, at)
	case kind == reflect.Struct:
		return c.copyStruct(v, at)
	case v.IsZero():
		return null
	}
	return c.opaque(v)
}

func (c *copier) text(s string) node {
	c.size += len(s)
	return node{shape: stringShape, text: s}
}

// opaque stands for a pointer, a channel or a function, whose content is out of reach. An address may be used
// again for another value, so it will do only for a log call, where a mistake would be none of the caller's making.
func (c *copier) opaque(v reflect.Value) node {
	if !c.isLogged {
		c.fail(errors.New("holds a " + v.Type().String() + `, which cannot be recorded; leave it out, or tag its field json:"-"`))
	}
	return c.text("(" + v.Type().String() + ")(0x" + strconv.FormatUint(uint64(v.Pointer()), 16) + ")")
}

func (c *copier) copyMap(v reflect.Value, at place) node {
	m := node{shape: mapShape}
	element := v.Type().Elem()
	isBare := element.Kind() == reflect.Struct && element.NumField() == 0
	if isBare || element.Kind() == reflect.Bool {
		m.shape = setShape
	}
	inside := at.deeper(2) // An entry is an object in a list.
	for key, value := range v.Seq2() {
		entry := part{key: new(c.copy(key, inside))}
		if m.shape == setShape {
			entry.node = literal(strconv.FormatBool(isBare || value.Bool()))
		} else {
			entry.node = c.copy(value, inside)
		}
		entry.name = entry.key.asName()
		m.parts = append(m.parts, entry)
	}
	slices.SortFunc(m.parts, compareEntries)
	return m
}

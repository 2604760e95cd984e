package journal

import (
	"cmp"
	"errors"
	"math/big"
	"reflect"
	"strings"
	"sync/atomic"
)

// copyStruct copies the unexported fields too, since structs that differ in one are not equal.
func (c *copier) copyStruct(v reflect.Value, at place) node {
	t := v.Type()
	switch t.PkgPath() {
	case "sync":
		return c.opaque(v.Addr())
	case "sync/atomic":
		return c.copy(load(v), at.deeper(1))
	case "math/big":
		if n, isInteger := v.Addr().Interface().(*big.Int); isInteger {
			return c.integer(n)
		}
	}
	s := node{shape: structShape}
	if t.Name() != "" {
		s.text = t.String()
	}
	for i := range t.NumField() {
		field := t.Field(i)
		tag := field.Tag.Get("json")
		if tag == "-" || field.Name == "_" || isLock(field.Type) {
			continue
		}
		name, _, _ := strings.Cut(tag, ",")
		isPublic := field.IsExported() || field.Anonymous && pointee(field.Type).Kind() == reflect.Struct
		p := part{name: cmp.Or(name, field.Name), isTagged: name != ""}
		p.node = c.copy(v.Field(i), place{at.depth + 1, at.isUnexported || !isPublic})
		// An embedded struct that is copied as one value, such as a time, keeps its name. A nil one has no fields.
		p.isEmbedded = field.Anonymous && !p.isTagged && pointee(field.Type).Kind() == reflect.Struct &&
			(p.shape == structShape || p.isNull())
		p.isVariable = isPublic && !p.isEmbedded
		s.parts = append(s.parts, p)
	}
	return s
}

func pointee(t reflect.Type) reflect.Type {
	if t.Kind() == reflect.Pointer {
		return t.Elem()
	}
	return t
}

// isLock reports whether a field only guards or serves the others, and so is no part of the value.
func isLock(t reflect.Type) bool { return pointee(t).PkgPath() == "sync" && pointee(t).Name() != "Map" }

func (c *copier) integer(n *big.Int) node {
	if n.BitLen() > widestNumber {
		c.fail(errors.New("has too many digits to record; record a remainder or a hash"))
		return null
	}
	digits := decimal(n)
	c.size += len(digits)
	return literal(digits)
}

// load returns what a type of sync/atomic holds.
func load(v reflect.Value) reflect.Value {
	if number := loadNumber(v.Addr().Interface()); number != nil {
		return reflect.ValueOf(number)
	}
	// What a Value or a Pointer leads to was published through it. So the race detector must see this load, or it
	// would report a race.
	if value, ok := v.Addr().Interface().(*atomic.Value); ok {
		return reflect.ValueOf(value.Load())
	}
	return v.Addr().MethodByName("Load").Call(nil)[0]
}

// loadNumber returns nil for what is no atomic number or truth value. The race detector would take the load
// for a link between goroutines.
func loadNumber(address any) any {
	hideSync()
	defer showSync()
	switch a := address.(type) {
	case *atomic.Bool:
		return a.Load()
	case *atomic.Int32:
		return a.Load()
	case *atomic.Int64:
		return a.Load()
	case *atomic.Uint32:
		return a.Load()
	case *atomic.Uint64:
		return a.Load()
	case *atomic.Uintptr:
		return a.Load()
	}
	return nil
}

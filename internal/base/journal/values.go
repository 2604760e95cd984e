package journal

import (
	"cmp"
	"errors"
	"log/slog"
	"math/big"
	"reflect"
	"slices"
	"strconv"
	"strings"
	"time"
)

// These keep a value within what the readers accept, and bound the work on one that shares much of itself.
const (
	deepestValue = 90       // of their 100 levels, the line takes a few
	largestValue = 16 << 20 // bytes, of their 64 MiB for a line
	mostVisits   = 4 << 20  // to parts of the value, which need not add a byte
	widestNumber = 6000     // bits, which is under their 2,000 digits
)

// timeLayout has a fixed width, so that times compare as text, and none seems logged in whole seconds.
const timeLayout = "2006-01-02T15:04:05.000000000Z"

// speller spells Go values as JSON. It stands in for encoding/json, whose pools and caches would
// order the goroutines that use it; see the package's comment.
type speller struct {
	text    []byte
	holders []holder // of the value at hand, outermost first
	visits  int
	err     error
}

// holder identifies a pointer, map or slice, to notice one that holds itself.
type holder struct {
	reflect.Type
	address uintptr
	length  int
}

// member is a field of a struct, or an entry of a map.
type member struct {
	name  string
	value reflect.Value
}

// spellVariables spells the variables that a value sets, each with a comma after it. A value that cannot be
// spelled unsets its variable.
func spellVariables(name string, value any) (text []byte, err error) {
	s := speller{text: make([]byte, 0, 64)}
	defer func() {
		if recover() != nil {
			s.err = errors.New("has a method that panicked when asked for its text; correct that method")
		}
		text = s.text
		if s.err != nil {
			text = append(appendString(nil, name), ":null,"...)
			err = errors.New("the value of " + strconv.Quote(name) + " " + s.err.Error())
		}
	}()
	s.variables(name, reflect.ValueOf(value), 0)
	return
}

// variables gives each member of a struct or a map a dotted name of its own.
func (s *speller) variables(name string, v reflect.Value, depth int) {
	defer s.leave(len(s.holders))
	v = s.enter(v, depth)
	if v.Kind() == reflect.Struct {
		for _, m := range s.members(v) {
			s.variables(name+"."+m.name, m.value, depth+1)
		}
		return
	}
	s.text = append(appendString(s.text, name), ':')
	if v.Kind() != reflect.Map {
		s.plain(v, depth)
		s.text = append(s.text, ',')
		return
	}
	// The null unsets the entries that the map had before. The name is then set again, to
	// the list of keys, so that len and in work on a map as they do in Go.
	entries := s.members(v)
	keys := make([]any, len(entries))
	for i, m := range entries {
		keys[i] = m.name
		if kind := v.Type().Key().Kind(); kind != reflect.String && isDecimal(m.name) {
			keys[i] = numeral(m.name)
		}
	}
	s.text = append(s.text, "null,"...)
	s.variables(name, reflect.ValueOf(keys), depth)
	for _, m := range entries {
		s.variables(name+"."+m.name, m.value, depth+1)
	}
}

func (s *speller) value(v reflect.Value, depth int) {
	defer s.leave(len(s.holders))
	s.plain(s.enter(v, depth), depth)
}

// enter follows pointers and interfaces, and replaces a value that has a text by that text. It returns the
// zero Value for nil, for a value inside itself, and after an error. Its caller must leave.
func (s *speller) enter(v reflect.Value, depth int) reflect.Value {
	for s.err == nil && v.IsValid() {
		s.visits++
		kind := v.Kind()
		switch {
		case depth > deepestValue || len(s.holders) > 2*deepestValue || len(s.text) > largestValue || s.visits > mostVisits:
			s.err = errors.New("is too large or too deep to record; record the part that matters")
		case kind == reflect.Interface:
			v = v.Elem()
		case kind == reflect.Pointer && v.IsNil():
			return reflect.Value{}
		default:
			if simple, ok := s.simplify(v); ok {
				return simple
			}
			if valuer, ok := asInterface(v).(slog.LogValuer); ok {
				v = reflect.ValueOf(fromSlog(valuer.LogValue()))
				depth++
				continue
			}
			if !s.hold(v) {
				return reflect.Value{}
			}
			if kind != reflect.Pointer {
				return v
			}
			v = v.Elem()
		}
	}
	return reflect.Value{}
}

// hold reports false if v is already being spelled.
func (s *speller) hold(v reflect.Value) bool {
	h := holder{Type: v.Type()}
	switch v.Kind() {
	case reflect.Pointer, reflect.Map:
		h.address = v.Pointer()
	case reflect.Slice:
		h.address, h.length = v.Pointer(), v.Len()
	default:
		return true
	}
	if slices.Contains(s.holders, h) {
		return false
	}
	s.holders = append(s.holders, h)
	return true
}

func (s *speller) leave(holders int) { s.holders = s.holders[:holders] }

func asInterface(v reflect.Value) any {
	if v.Type().NumMethod() == 0 || !v.CanInterface() {
		return nil // This saves copying it to the heap.
	}
	return v.Interface()
}

// simplify returns the number or the text that stands for a value, if there is one.
func (s *speller) simplify(v reflect.Value) (_ reflect.Value, ok bool) {
	var simple any
	switch value := asInterface(v).(type) {
	case nil, slog.LogValuer, *time.Time, *time.Duration:
		return v, false
	case time.Duration:
		simple = int64(value)
	case time.Time:
		simple = value.UTC().Format(timeLayout)
	case *big.Int:
		if value.BitLen() > widestNumber {
			s.err = errors.New("has too many digits to record; record a remainder or a hash")
			return reflect.Value{}, true
		}
		simple = decimal(value)
	case error:
		simple = value.Error()
	case interface{ String() string }:
		text := value.String()
		simple = text
		if isNumber := v.CanInt() || v.CanUint() || v.Type().String() == "json.Number"; isNumber && isDecimal(text) {
			simple = numeral(text) // As text, 10 would come before 9.
		}
	default:
		return v, false
	}
	return reflect.ValueOf(simple), true
}

// fromSlog turns a group into a map.
func fromSlog(v slog.Value) any {
	if v.Kind() != slog.KindGroup {
		return v.Any()
	}
	group := map[string]any{}
	for _, attr := range v.Group() {
		group[attr.Key] = fromSlog(attr.Value)
	}
	return group
}

// plain spells a value that enter returned.
func (s *speller) plain(v reflect.Value, depth int) {
	switch kind := v.Kind(); {
	case kind == reflect.Invalid:
		s.text = append(s.text, "null"...)
	case kind == reflect.Bool:
		s.text = strconv.AppendBool(s.text, v.Bool())
	case v.CanInt():
		s.text = strconv.AppendInt(s.text, v.Int(), 10)
	case v.CanUint():
		s.text = strconv.AppendUint(s.text, v.Uint(), 10)
	case v.CanFloat():
		s.text = appendFloat(s.text, v.Float(), v.Type().Bits())
	case v.CanComplex():
		s.text = appendString(s.text, strconv.FormatComplex(v.Complex(), 'g', -1, v.Type().Bits()))
	case v.Type() == reflect.TypeFor[numeral]():
		s.text = append(s.text, v.String()...)
	case kind == reflect.String:
		s.text = appendString(s.text, v.String())
	case kind == reflect.Slice && v.Type().Elem() == reflect.TypeFor[byte]():
		s.text = appendString(s.text, string(v.Bytes()))
	case kind == reflect.Slice || kind == reflect.Array:
		s.text = append(s.text, '[')
		for i := 0; i < v.Len() && s.err == nil; i++ {
			s.separate(i)
			s.value(v.Index(i), depth+1)
		}
		s.text = append(s.text, ']')
	case kind == reflect.Struct || kind == reflect.Map:
		s.text = append(s.text, '{')
		for i, m := range s.members(v) {
			s.separate(i)
			s.text = append(appendString(s.text, m.name), ':')
			s.value(m.value, depth+1)
		}
		s.text = append(s.text, '}')
	case v.IsZero():
		s.text = append(s.text, "null"...)
	default: // A function or a channel has only its type to show.
		s.text = appendString(s.text, v.Type().String())
	}
}

func (s *speller) separate(i int) {
	if i > 0 {
		s.text = append(s.text, ',')
	}
}

// members returns a struct's exported fields, or a map's entries in the order of their keys.
func (s *speller) members(v reflect.Value) (members []member) {
	if v.Kind() == reflect.Map {
		for key, value := range v.Seq2() {
			members = append(members, member{s.keyName(key), value})
		}
		slices.SortFunc(members, func(a, b member) int { return cmp.Compare(a.name, b.name) })
		return members
	}
	for i := range v.NumField() {
		field := v.Type().Field(i)
		name, _, _ := strings.Cut(field.Tag.Get("json"), ",")
		if field.IsExported() && name != "-" {
			members = append(members, member{cmp.Or(name, field.Name), v.Field(i)})
		}
	}
	return members
}

func (s *speller) keyName(key reflect.Value) string {
	defer s.leave(len(s.holders))
	key = s.enter(key, 0)
	if key.Kind() == reflect.String {
		return key.String()
	}
	start := len(s.text)
	s.plain(key, 0)
	name := string(s.text[start:])
	s.text = s.text[:start]
	return name
}

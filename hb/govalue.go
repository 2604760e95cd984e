package hb

import (
	"encoding/json"
	"fmt"
	"math/big"
	"reflect"
	"strconv"
	"strings"

	"github.com/causal-debug/causal/internal/model/value"
)

// toValue converts one of the Go values that a [Step] may hold. depth is how many
// slices and maps enclose it, and its limit also stops one that contains itself.
func toValue(item any, depth int) (value.Value, error) {
	v := reflect.ValueOf(item)
	if item == nil || v.Kind() == reflect.Pointer && v.IsNil() {
		return value.Unknown, nil
	}
	switch item := item.(type) {
	case *big.Int:
		return value.FromRat(new(big.Rat).SetInt(item)), nil
	case *big.Rat:
		return value.FromRat(new(big.Rat).Set(item)), nil
	case json.Number:
		return value.ParseNumber([]byte(item))
	}
	switch {
	case depth > value.MaxDepth:
		return value.Unknown, fmt.Errorf("the value nests more than %d deep", value.MaxDepth)
	case v.Kind() == reflect.Bool:
		return value.Bool(v.Bool()), nil
	case v.Kind() == reflect.String:
		return value.String(v.String()), nil
	case v.CanInt():
		return value.Int(v.Int()), nil
	case v.CanUint():
		return value.ParseNumber(strconv.AppendUint(nil, v.Uint(), 10))
	case v.CanFloat():
		return value.ParseNumber(strconv.AppendFloat(nil, v.Float(), 'g', -1, v.Type().Bits()))
	case v.Kind() == reflect.Slice:
		return toList(v, depth)
	case v.Kind() == reflect.Map && v.Type().Key().Kind() == reflect.String:
		return toObject(v, depth)
	}
	return value.Unknown, fmt.Errorf("a %T cannot be a value; use a bool, number, string, slice or map", item)
}

func toList(slice reflect.Value, depth int) (value.Value, error) {
	items := make([]value.Value, slice.Len())
	for i := range items {
		item, err := toValue(slice.Index(i).Interface(), depth+1)
		if err != nil {
			return value.Unknown, err
		}
		items[i] = item
	}
	return value.List(items), nil
}

func toObject(members reflect.Value, depth int) (value.Value, error) {
	var fields []value.Field
	for _, key := range members.MapKeys() {
		field, err := toValue(members.MapIndex(key).Interface(), depth+1)
		if err != nil {
			return value.Unknown, err
		}
		fields = append(fields, value.Field{Name: key.String(), Value: field})
	}
	return value.Object(fields), nil
}

// fromValue is the inverse of toValue.
func fromValue(v value.Value) any {
	if v.IsUntyped() { // It is a number wherever it is shown, spelled as it was logged.
		return json.Number(v.Text())
	}
	switch v.Kind() {
	case value.KindBool:
		return v.IsTrue()
	case value.KindString:
		return v.Text()
	case value.KindNumber:
		if text := v.String(); !strings.Contains(text, "/") {
			return json.Number(text)
		}
		return new(big.Rat).Set(v.Rat())
	case value.KindList:
		items := make([]any, len(v.Items()))
		for i, item := range v.Items() {
			items[i] = fromValue(item)
		}
		return items
	case value.KindObject:
		return addFields(map[string]any{}, v.Fields())
	default:
		return nil
	}
}

// fromFields returns nil for no fields.
func fromFields(fields []value.Field) map[string]any {
	if len(fields) == 0 {
		return nil
	}
	return addFields(make(map[string]any, len(fields)), fields)
}

func addFields(members map[string]any, fields []value.Field) map[string]any {
	for _, f := range fields {
		members[f.Name] = fromValue(f.Value)
	}
	return members
}

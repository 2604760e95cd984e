package assemble

import (
	"slices"
	"strings"

	"github.com/causal-debug/causal/internal/base/diag"
	"github.com/causal-debug/causal/internal/base/textfmt"
	"github.com/causal-debug/causal/internal/model/value"
)

// applyDefaults fills initial values that the logs leave unset. One for a
// single process goes before one for all.
func (b *builder) applyDefaults() error {
	given := map[string]value.Value{}
	for _, d := range slices.Backward(b.Defaults) {
		name := strings.ReplaceAll(d.Name, "`", "")
		if other, twice := given[name]; twice && !value.Same(other, d.Value) {
			return diag.Errorf("--init %s is given twice, as %s and as %s; choose one",
				textfmt.Safe(name), showValue(d.Value), showValue(other))
		}
		given[name] = d.Value
		if p, variable, ok := b.splitQualified(name); ok {
			b.defaultTo(b.lanes[p].variable(variable), d)
			b.OwnDefaults = append(b.OwnDefaults, value.Field{Name: name, Value: d.Value})
		} else {
			forAll := value.Field{Name: strings.Trim(d.Name, "`"), Value: d.Value}
			b.Execution.Defaults = append(b.Execution.Defaults, forAll)
		}
	}
	for _, d := range b.Execution.Defaults {
		if err := b.applyToAll(d); err != nil {
			return err
		}
	}
	return nil
}

// applyToAll gives a default to every process that has the variable.
func (b *builder) applyToAll(d value.Field) error {
	found := false
	for _, lane := range b.lanes {
		if v := lane.variableIndex[d.Name]; v != nil {
			v.OnlyDefault = v.OnlyDefault || v.Kinds() == value.KindUnknown
			b.defaultTo(v, d)
			found = true
		}
	}
	if !found && b.Tolerance&UnknownDefaults == 0 {
		return b.unknownDefault(d.Name)
	}
	return nil
}

func (b *builder) unknownDefault(name string) error {
	var names []string
	for _, lane := range b.lanes {
		for _, v := range lane.variables {
			names = append(names, v.Name, lane.name+"."+v.Name)
		}
	}
	if len(names) == 0 {
		return diag.Errorf("--init %s: the logs set no variable; name its process too, as in %s.%[1]s",
			textfmt.Safe(name), textfmt.Safe(b.lanes[0].name))
	}
	return diag.Errorf("--init %s: no log has a variable of that name; the nearest is %q",
		textfmt.Safe(name), textfmt.Nearest(name, names))
}

// splitQualified splits a name such as "p1.x" after the longest process name.
func (b *builder) splitQualified(name string) (p int, variable string, ok bool) {
	for dot := strings.LastIndexByte(name, '.'); dot > 0; dot = strings.LastIndexByte(name[:dot], '.') {
		if p, ok := b.Process(name[:dot]); ok && dot+1 < len(name) {
			return p, name[dot+1:], true
		}
	}
	return 0, "", false
}

// defaultTo sets v's initial value if it has none, and warns if the logs give v another type.
func (b *builder) defaultTo(v *assignments, initial value.Field) {
	if v.Values[0].Known() {
		return
	}
	if kinds := v.Kinds(); kinds != value.KindUnknown && initial.Value.Known() && !fits(initial.Value, &v.Series) {
		b.Remarks.Warnings.Once("--init %s: %s is %s, but the logs make it %s; write the value as JSON, such as false or 0",
			textfmt.Safe(initial.Name), showValue(initial.Value), initial.Value.Kind(), kinds)
	}
	v.Values[0] = initial.Value
}

// fits reports whether a series takes a value of v's type, counting numerals as numbers too.
func fits(v value.Value, s *value.Series) bool {
	return slices.ContainsFunc(s.Values, func(other value.Value) bool {
		return other.Kind() == v.Kind() || other.AsNumber().Kind() == v.Kind()
	})
}

package oracle

import (
	"slices"
	"testing"

	"github.com/stretchr/testify/require"
)

// pathsFrom lists every path from a state to the final one or, for the past, to the initial one.
func pathsFrom(x *Execution, cut []int, past bool) (paths [][][]int) {
	for _, run := range x.Runs() {
		states := x.StatesOf(run)
		if past {
			slices.Reverse(states)
		}
		if i := slices.IndexFunc(states, func(state []int) bool { return slices.Equal(state, cut) }); i >= 0 {
			paths = append(paths, states[i:])
		}
	}
	return paths
}

// holdsOn is the definition of an operator on one path.
func holdsOn(path [][]int, operator string, first, last Condition) bool {
	fails := func(c Condition) Condition { return func(cut []int) bool { return !c(cut) } }
	switch operator[1] {
	case 'F', 'P':
		return slices.ContainsFunc(path, last)
	case 'G', 'H':
		return !slices.ContainsFunc(path, fails(last))
	case 'U', 'S':
		i := slices.IndexFunc(path, last)
		return i >= 0 && !slices.ContainsFunc(path[:i], fails(first))
	}
	if len(path) == 1 {
		return operator[0] == 'A'
	}
	return last(path[1])
}

// Apply remembers and stops early, so it is held against a list of all the paths.
func TestOperatorsAreTheirDefinitionsOverPaths(t *testing.T) {
	for seed := range uint64(25) {
		x := Random(seed, Shape{Processes: 3, Events: 6})
		generator := x.Generator(seed)
		first, last := generator.Operand().Holds, generator.Operand().Holds
		if seed%2 == 0 {
			first, last = func(cut []int) bool { return cut[0] != 1 }, func(cut []int) bool { return cut[0] != cut[len(cut)-1] }
		}
		for _, cut := range x.Lattice() {
			paths := map[bool][][][]int{false: pathsFrom(x, cut, false), true: pathsFrom(x, cut, true)}
			for _, operator := range Operators {
				every := operator[0] == 'A'
				settles := func(path [][]int) bool { return holdsOn(path, operator, first, last) != every }
				want := slices.ContainsFunc(paths[IsPast(operator)], settles) != every
				require.Equal(t, want, x.Apply(operator, first, last)(cut), "seed %d: %s at %v", seed, operator, cut)
			}
		}
	}
}

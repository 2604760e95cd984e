//go:build race

package journal

import "runtime"

// hideSync makes the race detector ignore this goroutine's synchronisation until showSync.
func hideSync() { runtime.RaceDisable() }

func showSync() { runtime.RaceEnable() }

// copyUnseen is copy, which the race detector does not see.
//
//go:norace
func copyUnseen[Bytes []byte | string](to []byte, from Bytes) int {
	n := min(len(to), len(from))
	for i := range n {
		to[i] = from[i]
	}
	return n
}

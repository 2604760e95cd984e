//go:build !race

package journal

// See race.go for what these do under the race detector.

func hideSync() {}

func showSync() {}

func copyUnseen[Bytes []byte | string](to []byte, from Bytes) int { return copy(to, from) }

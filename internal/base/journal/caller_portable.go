//go:build !(amd64 || arm64) || !gc || race || purego

package journal

import "runtime"

// CallerPC returns the address that its caller will return to, as runtime.Callers gives it.
func CallerPC() uintptr {
	var pc [1]uintptr
	runtime.Callers(3, pc[:])
	return pc[0]
}

//go:build (amd64 || arm64) && gc && !race && !purego

package journal

import (
	"runtime"
	"sync/atomic"
)

// CallerPC returns the address that its caller will return to, as runtime.Callers gives it.
// That caller must be marked go:noinline.
//
// runtime.Callers alone takes longer than all the rest of an event, while the frame pointer gives
// the address in two loads. But it gives that of a wrapper where the compiler has made one, as for a
// method value. So an address is trusted only once runtime.Callers has agreed with it.
//
//go:noinline
func CallerPC() uintptr {
	quick := returnAddress()
	var free *atomic.Uintptr
	for i := range uintptr(probes) {
		slot := &trusted[(quick+i)%uintptr(len(trusted))]
		held := slot.Load()
		if held == quick {
			return quick
		}
		if held == 0 {
			free = slot
			break
		}
	}
	var exact [1]uintptr
	runtime.Callers(3, exact[:])
	if exact[0] == quick && free != nil {
		free.Store(quick)
	}
	return exact[0]
}

// trusted is a hash set of addresses, with room for far more calls than a program has in its source. After
// a call's first event it is only read, so no process waits for another. A build with -race does without it.
var trusted [4093]atomic.Uintptr

// probes bounds the search of a crowded set. A call that finds no place in it is only slower.
const probes = 8

// returnAddress follows the frame pointers to the address that its caller's caller will return to.
func returnAddress() uintptr

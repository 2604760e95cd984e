//go:build gc && !race && !purego

#include "textflag.h"

// func returnAddress() uintptr
TEXT ·returnAddress(SB), NOSPLIT|NOFRAME, $0-8
	MOVQ (BP), AX  // the frame of the caller's caller
	MOVQ 8(AX), AX // its return address
	MOVQ AX, ret+0(FP)
	RET

//go:build gc && !race && !purego

#include "textflag.h"

// func returnAddress() uintptr
TEXT ·returnAddress(SB), NOSPLIT|NOFRAME, $0-8
	MOVD (R29), R0 // the frame of the caller's caller
	MOVD 8(R0), R0 // its return address
	MOVD R0, ret+0(FP)
	RET

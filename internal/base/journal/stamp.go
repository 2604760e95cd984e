package journal

import (
	"encoding/binary"
	"encoding/hex"
	"math/rand/v2"
)

// A stamp is a random number and its checksum, in hexadecimal.
//
// Chance alone makes it unique, so it needs no counter that processes share, and it repeats none of an
// earlier life or another run. A damaged stamp is no other send's either, so it cannot give a wrong order.
// The checksum lets a program that sees only its own log tell a stamp from any other text.
const (
	randomBytes = 8 // ten million stamps hold a repeat in one run of 370,000
	checkBytes  = 4
	stampLength = 2 * (randomBytes + checkBytes)
)

// newStamp shares nothing, since each thread has a generator of its own.
func newStamp() string { return stampOf(rand.Uint64()) }

// stampOf must stay as it is, since programs that were built with different releases exchange stamps.
func stampOf(number uint64) string {
	const golden = 0x9e3779b97f4a7c15 // 2⁶⁴ over the golden ratio, as in Knuth's multiplicative hashing
	var raw [randomBytes + checkBytes]byte
	binary.BigEndian.PutUint64(raw[:], number)
	binary.BigEndian.PutUint32(raw[randomBytes:], uint32((number+1)*golden>>32))
	var text [stampLength]byte
	hex.Encode(text[:], raw[:])
	return string(text[:])
}

func isStamp(text string) bool {
	raw, err := hex.DecodeString(text)
	return err == nil && len(text) == stampLength && stampOf(binary.BigEndian.Uint64(raw)) == text
}

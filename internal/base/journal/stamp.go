package journal

import (
	"encoding/binary"
	"encoding/hex"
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

// stampOf must stay as it is, since programs that were built with different releases exchange stamps.
func stampOf(number uint64) string {
	const golden = 0x9e3779b97f4a7c15 // 2⁶⁴ over the golden ratio, as in Knuth's multiplicative hashing
	var text [stampLength]byte
	binary.BigEndian.PutUint64(text[0:], hexDigits(uint32(number>>32)))
	binary.BigEndian.PutUint64(text[8:], hexDigits(uint32(number)))
	binary.BigEndian.PutUint64(text[16:], hexDigits(uint32((number+1)*golden>>32)))
	return string(text[:])
}

// hexDigits spells all eight digits at once, one to a byte. A loop over them would be a fifth of a send.
func hexDigits(number uint32) uint64 {
	const eachByte = 0x0101010101010101
	digits := uint64(number)
	digits = (digits | digits<<16) & 0x0000ffff0000ffff
	digits = (digits | digits<<8) & 0x00ff00ff00ff00ff
	digits = (digits | digits<<4) & 0x0f0f0f0f0f0f0f0f
	isLetter := (digits + 6*eachByte) >> 4 & eachByte // 10 and above carry into the fifth bit.
	return digits + '0'*eachByte + isLetter*('a'-'0'-10)
}

func isStamp(text string) bool {
	raw, err := hex.DecodeString(text)
	return err == nil && len(text) == stampLength && stampOf(binary.BigEndian.Uint64(raw)) == text
}

package spans

import (
	"encoding/binary"

	"github.com/causal-debug/causal/internal/base/diag"
	"github.com/causal-debug/causal/internal/base/textfile"
)

// lengthBytes is the size of the number before each frame.
const lengthBytes = 4

// Unframe splits what the Collector's file exporter writes: messages that may each
// be compressed, behind four bytes that give their length. Other data is one frame.
func Unframe(data []byte, name string) (frames [][]byte, err error) {
	if !startsFrame(data) || !startsExport(data[lengthBytes]) {
		return [][]byte{data}, nil
	}
	allowance := textfile.Allowance(len(data))
	for rest := data; len(rest) > 0; {
		if !startsFrame(rest) {
			return nil, diag.At(diag.Pos{File: name},
				"the data is damaged or cut short at byte %d; export it again, or cut it off there", len(data)-len(rest))
		}
		size := binary.BigEndian.Uint32(rest)
		frame, err := textfile.Decompress(rest[lengthBytes:lengthBytes+size], allowance, name)
		if err != nil {
			return nil, err
		}
		frames = append(frames, frame)
		allowance -= int64(len(frame))
		rest = rest[lengthBytes+size:]
	}
	return frames, nil
}

// startsFrame reports whether data starts with a length of four bytes, below 128 MiB, and then holds that many.
func startsFrame(data []byte) bool {
	// No text starts with a byte this low, and no frame is long enough for a higher one.
	const highestFirstByte = 7
	return len(data) > lengthBytes && data[0] <= highestFirstByte && int(binary.BigEndian.Uint32(data)) <= len(data)-lengthBytes
}

// startsExport reports whether an export can start with that byte: in protobuf, compressed with zstd, or in JSON.
func startsExport(first byte) bool {
	const zstdMagic = 0x28
	return first == firstField || first == zstdMagic || first == '{'
}

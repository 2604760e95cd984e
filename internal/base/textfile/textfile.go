// Package textfile gets from a file as someone saved it to plain UTF-8 text with
// LF line ends.
//
// That takes two steps: [Read] undoes any compression, and [Text] decodes the
// bytes. [Store.ReadText] does both, for a file on disk or in an fs.FS.
// [Lines] then finds the line of any piece of the text.
package textfile

import (
	"bytes"
	"errors"
	"io"

	"github.com/klauspost/compress/gzip"
	"github.com/klauspost/compress/zstd"

	"github.com/causal-debug/causal/internal/base/diag"
	"github.com/causal-debug/causal/internal/base/textfmt"
)

const (
	// maxSize bounds one file after decompression, since a file is held in memory whole.
	maxSize = 4 << 30
	// maxRatio refuses a decompression bomb early. Logs shrink ten to fifty times.
	maxRatio = 300
	// anyRatioUpTo is a size that does no harm, so a very repetitive log may expand to it.
	anyRatioUpTo = 128 << 20
)

var errTooLarge = errors.New("too large")

// Read returns all that r holds, decompressed. It may use the storage of spare.
// size is a hint, and may be 0.
func Read(spare []byte, r io.Reader, size int64, name string) ([]byte, error) {
	data, err := readAll(spare, r, size, maxSize)
	pos := diag.Pos{File: name}
	switch {
	case errors.Is(err, errTooLarge):
		return nil, diag.At(pos, "it holds more than %s, the limit for one file; split it", textfmt.Bytes(maxSize))
	case err != nil:
		return nil, diag.At(pos, "%w; check that it is a readable file", err)
	}
	return Decompress(data, Allowance(len(data)), name)
}

// Allowance returns how far a compressed file of that size may expand.
func Allowance(size int) int64 { return min(max(maxRatio*int64(size), anyRatioUpTo), maxSize) }

// readAll returns errTooLarge if r holds more than limit bytes.
func readAll(spare []byte, r io.Reader, size, limit int64) (data []byte, err error) {
	if size > limit {
		return nil, errTooLarge
	}
	r = io.LimitReader(r, limit+1)
	if size == 0 {
		data, err = io.ReadAll(r) // it copies once, where a buffer would at every doubling
	} else {
		if int64(cap(spare)) < size+bytes.MinRead {
			spare = make([]byte, 0, size+size/16+bytes.MinRead) // the next file is often a little longer
		}
		buffer := bytes.NewBuffer(spare[:0])
		_, err = buffer.ReadFrom(r)
		data = buffer.Bytes()
	}
	if int64(len(data)) > limit {
		return nil, errTooLarge
	}
	return data, err
}

// Decompress returns data itself unless it is gzip or zstd.
func Decompress(data []byte, limit int64, name string) (_ []byte, err error) {
	var r io.Reader
	switch {
	case bytes.HasPrefix(data, []byte{0x1f, 0x8b}):
		r, err = gzip.NewReader(bytes.NewReader(data))
	case isZstd(data):
		var decoder *zstd.Decoder
		decoder, err = zstd.NewReader(bytes.NewReader(data), zstd.WithDecoderConcurrency(1))
		if err == nil {
			defer decoder.Close()
		}
		r = decoder
	default:
		return data, nil
	}
	if err == nil {
		data, err = readAll(nil, r, 0, limit)
	}
	pos := diag.Pos{File: name}
	switch {
	case errors.Is(err, errTooLarge):
		return nil, diag.At(pos, "it expands past %s, the limit for a compressed file of its size; "+
			"if it is a log, decompress it first", textfmt.Bytes(limit))
	case err != nil:
		return nil, diag.At(pos, "%v; the compressed data is damaged or cut short, "+
			"so decompress what is left of it and read that", err)
	}
	return data, nil
}

// isZstd reports whether data begins with a Zstandard frame, or with a skippable
// one, whose magic numbers run from 0x184D2A50 to 0x184D2A5F (RFC 8878).
func isZstd(data []byte) bool {
	isSkippable := len(data) > 8 && data[0]>>4 == 5 && string(data[1:4]) == "\x2a\x4d\x18"
	return isSkippable || bytes.HasPrefix(data, []byte{0x28, 0xb5, 0x2f, 0xfd})
}

package textfile_test

import (
	"bytes"
	"compress/gzip"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"os"
	"path/filepath"
	"strings"
	"testing"
	"testing/iotest"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/causal-debug/causal/internal/base/diag"
	"github.com/causal-debug/causal/internal/base/textfile"
)

const sample = "one\ntwo\n"

func gzipped(t *testing.T, text string) []byte {
	var packed bytes.Buffer
	w := gzip.NewWriter(&packed)
	_, err := io.WriteString(w, text)
	require.NoError(t, errors.Join(err, w.Close()))
	return packed.Bytes()
}

// zstandard is sample as a frame of one raw block: the magic number, the header, and the block's header.
const zstandard = "\x28\xb5\x2f\xfd" + "\x20\x08" + "\x41\x00\x00" + sample

func TestCompressionIsFoundByContent(t *testing.T) {
	for name, data := range map[string][]byte{
		"plain":                        []byte(sample),
		"gzip":                         gzipped(t, sample),
		"two gzips joined":             append(gzipped(t, "one\n"), gzipped(t, "two\n")...),
		"zstd":                         []byte(zstandard),
		"zstd after a skippable frame": []byte("\x5f\x2a\x4d\x18\x00\x00\x00\x00" + zstandard),
	} {
		for _, hint := range []int{0, 1, len(data)} {
			text, err := textfile.Read(nil, bytes.NewReader(data), int64(hint), "f")
			require.NoError(t, err, name)
			assert.Equal(t, sample, string(text), name)
		}
	}
	text, err := textfile.Decompress([]byte("P is for plain"), 1, "f")
	require.NoError(t, err)
	assert.Equal(t, "P is for plain", string(text))
}

func TestWhatCannotBeReadIsRefusedWithARemedy(t *testing.T) {
	packed := gzipped(t, sample)
	_, err := textfile.Decompress(packed, int64(len(sample)), "f")
	assert.NoError(t, err)
	_, err = textfile.Decompress(packed, int64(len(sample))-1, "f")
	assert.ErrorContains(t, err, "f: it expands past 7 B")
	for _, damaged := range [][]byte{packed[:4], packed[:len(packed)-1], []byte(zstandard[:12])} {
		_, err = textfile.Decompress(damaged, 100, "f")
		assert.ErrorContains(t, err, "damaged or cut short")
	}
	_, err = textfile.Read(nil, strings.NewReader(""), 4<<30+1, "f")
	assert.ErrorContains(t, err, "the limit for one file; split it")
	_, err = textfile.Read(nil, iotest.ErrReader(errors.New("bad disk")), 0, "f")
	assert.EqualError(t, err, "f: bad disk; check that it is a readable file")
}

func TestHowFarAFileMayExpand(t *testing.T) {
	for size, want := range map[int]int64{1: 128 << 20, 1 << 20: 300 << 20, 1 << 30: 4 << 30} {
		assert.Equal(t, want, textfile.Allowance(size))
	}
}

func TestFilesAreReadIntoSpareStorage(t *testing.T) {
	path := filepath.Join(t.TempDir(), "f")
	require.NoError(t, os.WriteFile(path, []byte(sample), 0o600))
	spare := make([]byte, 3, len(sample)+bytes.MinRead)
	data, err := textfile.Store{}.ReadFile(spare, path)
	require.NoError(t, err)
	assert.Equal(t, sample, string(data))
	assert.Same(t, &spare[0], &data[0])
}

func TestReadingAFileThatPeopleWrite(t *testing.T) {
	path := filepath.Join(t.TempDir(), "f")
	_, err := textfile.ReadText(path)
	assert.ErrorIs(t, err, fs.ErrNotExist)
	assert.ErrorContains(t, err, "; check the path")

	require.NoError(t, os.WriteFile(path, gzipped(t, "one\r\ntwo\r\n"), 0o600))
	text, err := textfile.ReadText(path)
	require.NoError(t, err)
	assert.Equal(t, sample, string(text))

	require.NoError(t, os.WriteFile(path, []byte("\x01\x02\x03"), 0o600))
	_, err = textfile.ReadText(path)
	assert.ErrorContains(t, err, "this is binary data")

	denied := &fs.PathError{Op: "open", Path: "f", Err: fs.ErrPermission}
	assert.EqualError(t, textfile.FileError("f", denied), "f: permission denied; make it readable")
}

func TestLinesAreFoundForwardsAndBackwards(t *testing.T) {
	text := []byte("a\n\nbc\nd")
	lines := textfile.NewLines("f", text)
	for _, c := range [][2]int{{0, 1}, {1, 1}, {2, 2}, {7, 4}, {4, 3}, {4, 3}, {0, 1}, {6, 4}} {
		assert.Equal(t, diag.Pos{File: "f", Line: c[1]}, lines.Pos(text[c[0]:]), "at %d", c[0])
	}
	var cut []string
	for rest := text; len(rest) > 0; {
		var line []byte
		line, rest = textfile.Cut(rest)
		cut = append(cut, fmt.Sprintf("%s@%d, then %d", line, textfile.Offset(text, line), textfile.Offset(text, rest)))
	}
	assert.Equal(t, []string{"a@0, then 2", "@2, then 3", "bc@3, then 6", "d@6, then 7"}, cut)
}

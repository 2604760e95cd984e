package textfile_test

import (
	"io"
	"io/fs"
	"os"
	"path/filepath"
	"strings"
	"testing"
	"testing/fstest"
	"time"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/causal-debug/causal/internal/base/textfile"
)

func link(target string) *fstest.MapFile {
	return &fstest.MapFile{Data: []byte(target), Mode: fs.ModeSymlink}
}

var written = time.Date(2019, 6, 1, 0, 0, 0, 0, time.UTC)

// stores returns the same files in an fs.FS, on disk, and on disk as an fs.FS.
func stores(t *testing.T) []textfile.Store {
	folder := fstest.MapFS{
		"d/a": {Data: []byte("one\r\n"), ModTime: written}, "d/b": {Data: []byte("two")},
		"d/l": link("../e/a"), "e": link("d"), "gone": link("nothing"),
	}
	t.Chdir(t.TempDir())
	if os.CopyFS(".", folder) != nil {
		t.Skip("links cannot be made here")
	}
	require.NoError(t, os.Chtimes("d/a", written, written))
	return []textfile.Store{{FS: folder}, {}, {FS: os.DirFS(".")}}
}

func TestEveryStoreReadsAlike(t *testing.T) {
	for _, store := range stores(t) {
		store.Streams = map[string]io.Reader{"s": strings.NewReader("three"), "d/b": strings.NewReader("four")}
		read := store.Keep([]string{"./d/l", "s", "d/b", "gone"})
		for name, want := range map[string]string{"./d/l": "one\n", "s": "three", "d/b": "four"} {
			text, err := read(name)
			require.NoError(t, err)
			assert.Equal(t, want, string(text))
		}
		_, err := read("gone")
		assert.ErrorIs(t, err, fs.ErrNotExist)

		entries, err := store.ReadDir("d/")
		require.NoError(t, err)
		assert.Len(t, entries, 3)
		assert.Equal(t, []bool{true, false, false}, []bool{store.IsLink("gone"), store.IsLink("d"), store.IsLink("none")})
		assert.True(t, store.Modified("d/a").Equal(written))
		assert.True(t, store.Modified("s").After(written))
		info, err := store.Stat("s")
		require.NoError(t, err)
		assert.Equal(t, "---------- 0 0001-01-01 00:00:00 s", fs.FormatFileInfo(info))
	}
}

func TestTwoPathsToOneFileAreOneVisit(t *testing.T) {
	for _, store := range stores(t) {
		assert.True(t, store.SameFile("d/l", "e/a"))
		assert.False(t, store.SameFile("d/a", "d/b"))
		assert.False(t, store.SameFile("gone", "gone"))
		assert.Equal(t, []string{"d/l", "e", "d/b"}, firstVisits(t, store, "d/l", "e", "d/a", "d/b", "./d", "e/b"))
	}
}

func TestALinkOutOfAnFSIsKnownByItsFile(t *testing.T) {
	store := stores(t)[2]
	for _, name := range []string{"a", "b"} {
		target, err := filepath.Abs("d/" + name)
		require.NoError(t, err)
		require.NoError(t, os.Symlink(target, name))
	}
	assert.True(t, store.SameFile("a", "d/a"))
	assert.Equal(t, []string{"a", "d/b"}, firstVisits(t, store, "a", "d/a", "d/b", "b"))
}

func firstVisits(t *testing.T, store textfile.Store, names ...string) (first []string) {
	visits := textfile.Visits{Store: store}
	for _, name := range names {
		info, err := store.Stat(name)
		require.NoError(t, err)
		if visits.First(name, info) {
			first = append(first, name)
		}
	}
	return first
}

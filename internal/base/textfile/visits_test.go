package textfile

import (
	"os"
	"path/filepath"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
)

func TestAListedFileIsVisitedOnceByAnyPath(t *testing.T) {
	t.Chdir(t.TempDir())
	for _, folder := range []string{"a", "b"} {
		require.NoError(t, os.Mkdir(folder, 0o777))
		require.NoError(t, os.WriteFile(filepath.Join(folder, "log"), nil, 0o666))
	}
	if os.Symlink("a", "latest") != nil || os.Symlink("log", filepath.Join("b", "current")) != nil {
		t.Skip("this system makes no links")
	}
	var visits Visits
	isFirst := func(visit func(string, os.FileInfo) bool, path ...string) bool {
		info, err := os.Stat(filepath.Join(path...))
		require.NoError(t, err)
		return visit(filepath.Join(path...), info)
	}
	assert.True(t, isFirst(visits.FirstListed, "latest", "log"))
	assert.False(t, isFirst(visits.FirstListed, "a", "log"))
	assert.False(t, isFirst(visits.First, "a", "log"))
	assert.True(t, isFirst(visits.FirstListed, "b", "log"))
	assert.False(t, isFirst(visits.FirstListed, "b", "current"))
}

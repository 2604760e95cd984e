package ingest_test

import (
	"archive/zip"
	"bytes"
	"compress/gzip"
	"embed"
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

	"github.com/causal-debug/causal/hb"
	"github.com/causal-debug/causal/ingest"
	"github.com/causal-debug/causal/ingest/internal/loadtest"
	"github.com/causal-debug/causal/internal/analysis/check"
	"github.com/causal-debug/causal/internal/model/trace"
)

//go:embed testdata/folder
var embedded embed.FS

// loaded is all that was made of some logs.
type loaded struct {
	Events            string
	Files, Properties []string
	Remarks           []hb.Remark
	Cuts              []*hb.CutReport
}

func loadAll(t *testing.T, paths []string, options ingest.Options) loaded {
	g, err := ingest.Load(t.Context(), paths, options)
	require.NoError(t, err)
	if closer, ok := options.FS.(io.Closer); ok {
		require.NoError(t, closer.Close())
	}
	m := loaded{Events: loadtest.Transcript(trace.Of(g)), Files: trace.Of(g).Files, Remarks: g.Remarks(), Cuts: g.CheckRecorded()}
	properties, _, err := check.Usual(g)
	require.NoError(t, err)
	for _, p := range properties {
		m.Properties = append(m.Properties, p.Pos.String()+" "+p.Statement())
	}
	return m
}

func zipOf(t *testing.T, folder fs.FS) *zip.ReadCloser {
	var archive bytes.Buffer
	w := zip.NewWriter(&archive)
	require.NoError(t, w.AddFS(folder))
	require.NoError(t, w.Close())
	path := filepath.Join(t.TempDir(), "logs.zip")
	require.NoError(t, os.WriteFile(path, archive.Bytes(), 0o666))
	r, err := zip.OpenReader(path)
	require.NoError(t, err)
	return r
}

func mapOf(t *testing.T, folder fs.FS) fstest.MapFS {
	copied := fstest.MapFS{}
	require.NoError(t, fs.WalkDir(folder, ".", func(path string, entry fs.DirEntry, err error) error {
		if err == nil && !entry.IsDir() {
			copied[path] = new(fstest.MapFile)
			copied[path].Data, err = fs.ReadFile(folder, path)
		}
		return err
	}))
	return copied
}

func TestAnFSIsReadAsTheDiskIs(t *testing.T) {
	paths := []string{"./testdata/folder/"}
	want := loadAll(t, paths, ingest.Options{})
	require.Equal(t, "a @00 became leader {role=\"leader\"}\na @02 became follower {role=\"follower\"}\n"+
		"b @01 became leader {role=\"leader\"}", want.Events)
	require.Len(t, want.Cuts, 1)
	require.Len(t, want.Properties, 1)
	t.Chdir(t.TempDir()) // where the disk has none of it
	for _, folder := range []fs.FS{embedded, mapOf(t, embedded), zipOf(t, embedded)} {
		assert.Equal(t, want, loadAll(t, paths, ingest.Options{FS: folder}), "%T", folder)
	}
	assert.Equal(t, want, loadAll(t, nil, ingest.Options{FS: embedded}))

	named := map[string]io.Reader{}
	for path, file := range mapOf(t, embedded) {
		if !strings.HasSuffix(path, ".md") {
			named[filepath.FromSlash(path)] = bytes.NewReader(file.Data)
		}
	}
	want.Remarks = want.Remarks[:1] // The other is of the file that was passed over.
	assert.Equal(t, want, loadAll(t, nil, ingest.Options{Readers: named}))
}

func TestChecksOutliveTheirFolder(t *testing.T) {
	g, err := ingest.Load(t.Context(), []string{"testdata/folder"}, ingest.Options{})
	require.NoError(t, err)
	t.Chdir(t.TempDir())
	properties, _, err := check.Usual(g)
	require.NoError(t, err)
	assert.Len(t, properties, 1)

	folder := fstest.MapFS{"a.jsonl": {Data: []byte(`{"x":1}`)}, "checks.txt": {Data: bytes.Repeat([]byte{1, 0, 0, 2}, 9)}}
	g, err = ingest.Load(t.Context(), nil, ingest.Options{FS: folder})
	require.NoError(t, err)
	_, _, err = check.Usual(g)
	assert.ErrorContains(t, err, "checks.txt: this is binary data")
}

func TestRulesAndCutsComeFromWhereTheLogsDo(t *testing.T) {
	const log, rule, cuts = "2026-01-05 10:00:00 term 3", `set /term (?<term>\d)/`, `{"C":{"a":1}}`
	folder := fstest.MapFS{"a.log": {Data: []byte(log)}, "my.log": {Data: []byte(rule)}, ".cuts": {Data: []byte(cuts)}}
	named := map[string]io.Reader{"a.log": strings.NewReader(log), "my.log": strings.NewReader(rule), ".cuts": strings.NewReader(cuts)}
	for _, options := range []ingest.Options{{FS: folder}, {Readers: named}} {
		options.Rules, options.Cuts = []string{"./my.log"}, ".cuts"
		if options.FS == nil {
			options.Rules = []string{"my.log"}
		}
		options.RuleText = "set /term/ seen=true"
		got := loadAll(t, nil, options)
		assert.Equal(t, "a @00 term 3 {seen=true term=3}", got.Events)
		assert.Len(t, got.Cuts, 1)
	}
}

func TestLinksInAnFSAreFollowedOnce(t *testing.T) {
	link := func(target string) *fstest.MapFile {
		return &fstest.MapFile{Data: []byte(target), Mode: fs.ModeSymlink}
	}
	folder := fstest.MapFS{
		"logs/a.jsonl": {Data: []byte(`{"x":1}`)}, "logs/b.jsonl": link("../logs/a.jsonl"), "logs/c.jsonl": link("../more/c"),
		"logs/gone.log": link("nothing"), "logs/loop": link("."), "more/c": {Data: []byte(`{"x":1}`)},
	}
	got := loadAll(t, []string{"logs"}, ingest.Options{FS: folder})
	assert.Equal(t, "a {x=1}\nc {x=1}", got.Events)
	assert.Contains(t, got.Remarks, hb.Remark{File: filepath.Join("logs", "gone.log"), Text: "passed over, since it is a link to nothing"})

	disk := t.TempDir()
	require.NoError(t, os.WriteFile(filepath.Join(disk, "b.jsonl"), []byte(`{"x":1}`), 0o666))
	require.NoError(t, os.WriteFile(filepath.Join(disk, "d.jsonl"), []byte(`{"x":1}`), 0o666))
	links := map[string]string{"a.jsonl": filepath.Join(disk, "b.jsonl"), "e.jsonl": "../" + filepath.Base(disk) + "/d.jsonl", "f": disk}
	for name, target := range links {
		if os.Symlink(target, filepath.Join(disk, name)) != nil {
			t.Skip("links cannot be made here")
		}
	}
	assert.Equal(t, "a {x=1}\nd {x=1}", loadAll(t, nil, ingest.Options{FS: os.DirFS(disk)}).Events)
}

func TestAFileInAnFSDatesWhatHasNoYear(t *testing.T) {
	yearOf := func(written time.Time) int {
		folder := fstest.MapFS{"a.log": {Data: []byte("I0101 00:00:00.000000 1 a.go:1] up"), ModTime: written}}
		g, err := ingest.Load(t.Context(), nil, ingest.Options{FS: folder})
		require.NoError(t, err)
		return g.Step(hb.Event{Index: 1}).Time.Year()
	}
	assert.Equal(t, 2019, yearOf(time.Date(2019, 6, 1, 0, 0, 0, 0, time.UTC)))
	assert.GreaterOrEqual(t, yearOf(time.Time{}), 2026)
	assert.GreaterOrEqual(t, yearOf(time.Date(1980, 1, 1, 0, 0, 0, 0, time.UTC)), 2026)
}

func TestALoadThatFailsSaysWhere(t *testing.T) {
	var damaged bytes.Buffer
	w := gzip.NewWriter(&damaged)
	require.NoError(t, w.Close())
	folder := fstest.MapFS{
		"a.jsonl": {Data: []byte("{\"x\":1}\n{\"receive\":\"--strict\"}")}, "b.gz": {Data: damaged.Bytes()[:12]}, "empty/x.png": {},
	}
	for _, c := range []struct {
		paths   string
		options ingest.Options
		want    hb.Error
	}{
		{"a.jsonl", ingest.Options{}, hb.Error{File: "a.jsonl", Line: 2, Text: `message "--strict" is received but no log sends it; ` +
			`add the sender's log, correct the id, or use ingest.Options.Partial if the logs are incomplete`}},
		{"a.jsonl", ingest.Options{Partial: true, Strict: true}, hb.Error{File: "a.jsonl", Line: 2, Text: `message "--strict" is`}},
		{"a.jsonl", ingest.Options{RuleText: "\nsit /x/"}, hb.Error{File: "ingest.Options.RuleText", Line: 2, Text: `"sit"`}},
		{"a.jsonl", ingest.Options{Match: "--x"}, hb.Error{Text: `ingest.Options.Match "--x": expected`}},
		{"a.jsonl", ingest.Options{Readers: map[string]io.Reader{"b": nil}}, hb.Error{Text: `ingest.Options.Readers has "b"`}},
		{"b.gz", ingest.Options{}, hb.Error{File: "b.gz", Text: "unexpected EOF"}},
		{"none", ingest.Options{}, hb.Error{File: "none", Text: "file does not exist; check the path"}},
		{"empty", ingest.Options{}, hb.Error{File: "empty", Text: "no logs here"}},
		{"../a.jsonl", ingest.Options{}, hb.Error{Text: `"../a.jsonl" is no path within ingest.Options.FS`}},
	} {
		c.options.FS = folder
		_, err := ingest.Load(t.Context(), strings.Fields(c.paths), c.options)
		var fault *hb.Error
		require.ErrorAs(t, err, &fault)
		assert.EqualError(t, err, fault.Error())
		fault.Text = fault.Text[:min(len(fault.Text), len(c.want.Text))]
		assert.Equal(t, c.want, *fault, err)
	}
	_, err := ingest.Load(t.Context(), []string{"none"}, ingest.Options{FS: folder})
	assert.ErrorIs(t, err, fs.ErrNotExist)
}

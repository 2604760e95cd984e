package ingest_test

import (
	"context"
	"fmt"
	"log"
	"strings"
	"testing/fstest"

	"github.com/causal-debug/causal/ingest"
)

func ExampleLoad() {
	lines := `{"process":"p1","send":"m1"}
{"process":"p2","receive":"m1"}
{"process":"p2","state":{"x":1}}`
	g, err := ingest.Load(context.Background(), []string{"-"}, ingest.Options{Stdin: strings.NewReader(lines)})
	if err != nil {
		panic(err)
	}
	fmt.Println(g.Processes(), g.Final())
	// Output: [p1 p2] [1 2]
}

// An embed.FS, a zip.Reader or an os.DirFS would do as well.
func ExampleLoad_fs() {
	logs := fstest.MapFS{
		"run/n1.log":    {Data: []byte("2026-01-05T10:00:00Z became leader\n2026-01-05T10:00:05Z became follower")},
		"run/rules.txt": {Data: []byte("set /became (?<role>\\w+)/\ncrash /panic/")},
	}
	g, err := ingest.Load(context.Background(), []string{"run"}, ingest.Options{FS: logs})
	if err != nil {
		log.Fatal(err)
	}
	for _, remark := range g.Remarks() {
		cause, _, _ := strings.Cut(remark.Text, ";")
		fmt.Println(remark.Warning, remark.File, remark.Line, cause)
	}
	// Output: true run/rules.txt 2 this rule matches no line
}

package ingest

import (
	"fmt"
	"io"
	"io/fs"
	"maps"
	"path"
	"path/filepath"
	"slices"
	"strings"

	"github.com/causal-debug/causal/internal/base/textfile"
	"github.com/causal-debug/causal/internal/base/textfmt"
)

// ruleTextName stands for a file's name where a message is about Options.RuleText.
const ruleTextName = "ingest.Options.RuleText"

// storeOf returns where the paths lead, and all the paths to read. The readers and the rules that are
// given as text become files there, so that nothing later need tell them from files on disk.
func storeOf(paths []string, options *Options) (textfile.Store, []string, error) {
	store := textfile.Store{FS: options.FS, Streams: maps.Clone(options.Readers)}
	if store.FS != nil && len(paths) == 0 {
		paths = []string{"."}
	}
	for _, name := range paths {
		isOutside := !fs.ValidPath(path.Clean(filepath.ToSlash(name)))
		if store.FS != nil && isOutside && store.Streams[name] == nil {
			return store, nil, fmt.Errorf(`%q is no path within ingest.Options.FS; give one from its root, such as "logs"`, name)
		}
	}
	for _, name := range slices.SortedFunc(maps.Keys(store.Streams), textfmt.Natural) {
		if name == "" || name == stdinPath || store.Streams[name] == nil {
			return store, nil, fmt.Errorf(`ingest.Options.Readers has %q; give each a file's name, such as "p1.log", and a reader`, name)
		}
		if name != options.Cuts && !slices.Contains(options.Rules, name) {
			paths = append(slices.Clip(paths), name)
		}
	}
	if options.RuleText != "" {
		if store.Streams == nil {
			store.Streams = map[string]io.Reader{}
		}
		store.Streams[ruleTextName] = strings.NewReader(options.RuleText)
		options.Rules = append(slices.Clip(options.Rules), ruleTextName)
	}
	return store, paths, nil
}

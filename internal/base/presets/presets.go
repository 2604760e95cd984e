// Package presets holds the rules files that are built in. Each is a file in this folder and
// nothing else, so that no Go knows any one system. Begin at Names.
package presets

import (
	"embed"
	"slices"
	"strings"
)

//go:embed *.txt
var files embed.FS

// Names returns the names of all, in order.
func Names() (names []string) {
	entries, _ := files.ReadDir(".") // it is embedded
	for _, entry := range entries {
		names = append(names, strings.TrimSuffix(entry.Name(), ".txt"))
	}
	return names
}

// Text returns the text of one.
func Text(name string) (text string, found bool) {
	if !slices.Contains(Names(), name) {
		return "", false
	}
	data, _ := files.ReadFile(name + ".txt") // it is embedded
	return string(data), true
}

package causaltest

import (
	"context"
	"errors"
	"flag"
	"fmt"
	"io/fs"
	"os"
	"path/filepath"
	"strconv"
	"strings"

	"github.com/causal-debug/causal/internal/analysis/check"
	"github.com/causal-debug/causal/internal/analysis/input"
	"github.com/causal-debug/causal/internal/base/diag"
	"github.com/causal-debug/causal/internal/base/journal"
	"github.com/causal-debug/causal/internal/output/viewer"
)

// noRules keeps the command from choosing a preset by the labels, which the assertion did not do either.
const noRules = "# The log has its own variables and messages, so it needs no rules.\n"

// keep writes the artifacts of a failure, and returns a sentence about them.
func (a *assertion) keep() string {
	folder, err := newFolder(a.t.ArtifactDir())
	if err == nil {
		err = a.writeArtifacts(folder)
	}
	artifacts := flag.Lookup("test.artifacts")
	isTemporary := artifacts == nil || artifacts.Value.String() != "true"
	switch {
	case isTemporary && (err == nil || errors.Is(err, fs.ErrNotExist)): // A cleanup may assert after the folder has gone.
		return "go test -artifacts keeps the log and the debugger's page."
	case err != nil:
		return fmt.Sprintf("The log and the debugger's page could not be saved: %v", err)
	}
	return "The log and the debugger's page are in " + folder
}

// newFolder numbers the failures of a test, of whichever run and goroutine.
func newFolder(parent string) (string, error) {
	for n := 1; ; n++ {
		folder := filepath.Join(parent, "causal-"+strconv.Itoa(n))
		if err := os.Mkdir(folder, 0o777); !errors.Is(err, fs.ErrExist) {
			return folder, err
		}
	}
}

// writeArtifacts makes a folder on which causal check, with no flag, repeats the assertion.
func (a *assertion) writeArtifacts(folder string) error {
	page, err := a.page()
	log := a.snapshot.Log(func(c journal.Caller) string { return a.place(c).String() })
	write := func(name string, content []byte) error {
		return os.WriteFile(filepath.Join(folder, name), content, 0o666)
	}
	err = errors.Join(err, write("run.jsonl", log), write("checks.txt", checksText(a.properties)), write("rules.txt", []byte(noRules)))
	if page == nil {
		return err
	}
	return errors.Join(err, write("debugger.html", page))
}

func (a *assertion) page() ([]byte, error) {
	var warnings diag.List
	for _, warning := range a.remarks.Warnings.Lines() {
		warnings.Once("%s", a.reword(warning))
	}
	input.Remarks(a.graph).Warnings = warnings
	subject := viewer.Subject{Graph: a.graph, Title: a.t.Name(), Results: a.results}
	page, _, err := subject.File(context.Background(), viewer.Limits{}) // It has nothing left to search.
	return page, err
}

// beyondTheLog says what a test knew of a property that its log does not show.
func beyondTheLog(p *check.Property) string {
	switch {
	case p.For != nil:
		return "# The test also counted the time before the first event and after the last, which the log does not show.\n"
	case p.Kind.Name == "delivered":
		return "# The test also counted as lost a message to a party with no log.\n"
	}
	return ""
}

func checksText(properties []*check.Property) (text []byte) {
	for _, p := range properties {
		text = append(text, beyondTheLog(p)...)
		text = append(text, p.Kind.Name...)
		if p.For != nil {
			text = fmt.Appendf(text, " for %v", *p.For)
		}
		if p.Label != "" {
			text = fmt.Appendf(text, " %q", p.Label)
		}
		if p.Predicate != "" {
			text = fmt.Appendf(text, ": %s", strings.NewReplacer("\r", " ", "\n", " ").Replace(p.Predicate))
		}
		text = append(text, '\n')
	}
	return text
}

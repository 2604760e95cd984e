package group

import (
	"regexp"
	"strings"

	"github.com/causal-debug/causal/internal/base/diag"
	"github.com/causal-debug/causal/internal/base/textfmt"
)

// mostKinds is how many kinds of warning, and of note, are spelled out for all groups together.
const mostKinds = 5

// Remarks gathers the warnings and notes of many groups into a few lines. Those that differ only in their
// place, names and numbers are of one kind, which is shown for its first group and counted for the rest.
type Remarks struct {
	By              By
	warnings, notes remarkKinds
}

type remarkKinds struct {
	byShape map[string]*remarkKind
	all     []*remarkKind
}

type remarkKind struct {
	text, first, latest string // the last two are groups
	groups              int
}

// Add takes in one group.
func (r *Remarks) Add(status *Status) {
	r.warnings.add(status.Group, status.Warnings)
	r.notes.add(status.Group, status.Notes)
}

// particulars matches what two remarks of one kind may differ in: quoted text, and words with a digit or a slash.
var particulars = regexp.MustCompile(`"[^"]*"|“[^”]*”|\S*[\d/\\]\S*`)

func (k *remarkKinds) add(group string, texts []string) {
	for _, text := range texts {
		if k.byShape == nil {
			k.byShape = map[string]*remarkKind{}
		}
		kind := k.byShape[text] // Most groups repeat a text, and the expression is slow.
		if kind == nil {
			kind = k.kindOf(text, group)
		}
		if kind.groups == 0 || kind.latest != group {
			kind.groups++
			kind.latest = group
		}
	}
}

func (k *remarkKinds) kindOf(text, group string) *remarkKind {
	cause, _, _ := strings.Cut(text, " (and ")
	shape := particulars.ReplaceAllString(cause, "")
	if k.byShape[shape] == nil {
		kind := &remarkKind{text: text, first: group}
		k.byShape[shape], k.byShape[text] = kind, kind
		k.all = append(k.all, kind)
	}
	return k.byShape[shape]
}

// Gathered returns what to say of all the groups so far.
func (r *Remarks) Gathered() (all diag.Remarks) {
	r.warnings.spell(r.By, "warning", &all.Warnings)
	r.notes.spell(r.By, "note", &all.Notes)
	return all
}

func (k *remarkKinds) spell(by By, noun string, list *diag.List) {
	for _, kind := range k.all[:min(len(k.all), mostKinds)] {
		where := by.Title(kind.first)
		if kind.groups > 1 {
			where = by.Count(kind.groups) + ", such as " + textfmt.Clip(kind.first, nameWidth)
		}
		list.Once("in %s: %s", where, kind.text)
	}
	if hidden := len(k.all) - mostKinds; hidden > 0 {
		list.Once("the groups have %s of %s, which --json lists", textfmt.Count(hidden, "more kind"), noun)
	}
}

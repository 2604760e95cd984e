package diag

import (
	"fmt"
)

// shownPerKind keeps one fault, repeated on every line, from burying the others.
const shownPerKind = 3

// List collects remarks. Those made from one format are of one kind, and only
// the first few of a kind are spelled out.
type List struct {
	kinds []*kind
}

// kind is the remarks that were made from one format.
type kind struct {
	format string
	shown  []entry
	count  int  // of all its remarks, shown or not
	once   bool // it came from Once, so format is the whole text
}

// entry is one remark.
type entry struct {
	pos  Pos
	text Text
}

// Add records a remark.
func (l *List) Add(pos Pos, format string, args ...any) {
	k := l.kind(format)
	k.count++
	if len(k.shown) < shownPerKind {
		k.shown = append(k.shown, entry{pos, Textf(format, args...)})
	}
}

// kind returns the kind of a format, which it adds if it is new.
func (l *List) kind(format string) *kind {
	for _, k := range l.kinds {
		if k.format == format {
			return k
		}
	}
	l.kinds = append(l.kinds, &kind{format: format})
	return l.kinds[len(l.kinds)-1]
}

func (l *List) merge(other *List) {
	for _, from := range other.kinds {
		if from.once {
			l.addOnce(from.shown[0])
			continue
		}
		k := l.kind(from.format)
		k.count += from.count
		fitting := min(len(from.shown), shownPerKind-len(k.shown))
		k.shown = append(k.shown, from.shown[:fitting]...)
	}
}

// Once records a remark about no one place, unless it is there already.
func (l *List) Once(format string, args ...any) {
	l.addOnce(entry{text: Textf(format, args...)})
}

func (l *List) addOnce(e entry) {
	whole := e.pos.Before(e.text.Command)
	*l.kind(whole) = kind{format: whole, shown: []entry{e}, count: 1, once: true}
}

// Include is Once for each remark that another list shows, with its place.
func (l *List) Include(other *List) {
	for _, item := range other.Items() {
		text := Remark{Text: item.Text, More: item.More}.String()
		l.addOnce(entry{Pos{item.File, item.Line}, Text{text, text}})
	}
}

// Remark is one of a list, as it is shown. Its fields are those of hb.Remark.
type Remark struct {
	Warning bool
	File    string
	Line    int
	Text    string
	More    int
}

// String spells the place and the text, and counts the remarks that are left out.
func (r Remark) String() string {
	line := Pos{r.File, r.Line}.Before(r.Text)
	if r.More > 0 {
		line += fmt.Sprintf(" (and %d more like it)", r.More)
	}
	return line
}

// Items returns the remarks that are shown. A list does not know whether they are warnings.
func (l *List) Items() (items []Remark) {
	for _, k := range l.kinds {
		for _, e := range k.shown {
			items = append(items, Remark{File: e.pos.File, Line: e.pos.Line, Text: e.text.Command})
		}
		items[len(items)-1].More = k.count - len(k.shown)
	}
	return items
}

// Lines returns the remarks, never nil.
func (l *List) Lines() []string {
	lines := []string{}
	for _, item := range l.Items() {
		lines = append(lines, item.String())
	}
	return lines
}

// Remarks are what reading has to say short of an error. A warning means that
// an answer may be wrong for want of something in the logs; a note does not.
type Remarks struct {
	Warnings, Notes List
	Doubts          []Doubt // each is among the warnings too
}

// Merge adds other's remarks after r's own.
func (r *Remarks) Merge(other *Remarks) {
	r.Warnings.merge(&other.Warnings)
	r.Notes.merge(&other.Notes)
	r.Doubts = append(r.Doubts, other.Doubts...)
}

// Address is List.Address for the warnings and the notes.
func (r *Remarks) Address(a Audience) {
	r.Warnings.Address(a)
	r.Notes.Address(a)
}

// Address puts the remarks so far in an audience's terms. Until then they read as the command's.
func (l *List) Address(a Audience) {
	l.reword(func(t Text) string { return t.For(a) })
}

// reword gives each remark one wording for every audience.
func (l *List) reword(wording func(Text) string) {
	for _, k := range l.kinds {
		for i, e := range k.shown {
			text := wording(e.text)
			k.shown[i].text = Text{text, text}
		}
	}
}

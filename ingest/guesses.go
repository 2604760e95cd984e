package ingest

import (
	"cmp"
	"regexp"
	"slices"
	"strconv"

	"github.com/causal-debug/causal/ingest/internal/doubt"
	"github.com/causal-debug/causal/internal/base/diag"
	"github.com/causal-debug/causal/internal/base/textfmt"
)

// sharedKey matches the keys that may name a process, but whose value several processes can share.
var sharedKey = regexp.MustCompile(`(?i)^(host|pid|process_?id|service)`)

// reviewGuesses goes back to the files' own names where the key that was guessed
// to name the process fits the logs as a whole less well.
func reviewGuesses(files []*parsed) {
	if !slices.ContainsFunc(files, func(f *parsed) bool { return f.Guess != "" }) {
		return
	}
	mentioned, owner := map[string]bool{}, map[string]string{}
	for _, f := range files {
		f.Mentions(mentioned)
	}
	var shared string
	guessUsed, nameUsed := false, false
	for _, f := range files {
		if guess, name := f.Sole(), f.process; f.Guess != "" && guess != "" {
			guessUsed = guessUsed || mentioned[guess]
			nameUsed = nameUsed || mentioned[name]
			if other, taken := owner[guess]; taken && other != name && sharedKey.MatchString(f.Guess) {
				shared = guess
			}
			owner[guess] = name
		}
	}
	for _, f := range files {
		undo := f.Sole() != "" && !guessUsed
		switch {
		case f.Guess == "":
		case undo && nameUsed:
			f.RenameSole(f.process)
			f.Remarks.Notes.Once("processes go by their files' names, as the messages call them, and %q is left out; "+
				"--field process=%[1]s would use it", f.Guess)
		case undo && shared != "":
			f.RenameSole(f.process)
			f.Remarks.Warnings.Once("several files have the %q %s, so each is taken as a process of its own name; "+
				"if they are one, pass --field process=%[1]s", f.Guess, textfmt.Clip(shared, 40))
		case f.Sole() == "" && len(files) > 1 && sharedKey.MatchString(f.Guess):
			f.Remarks.Warnings.Add(diag.Pos{File: f.File}, `%q varies here, and each value is taken as a process of its own; `+
				`if the file is one, as after a restart, give its lines a "process"`, f.Guess)
		default:
			f.Remarks.Notes.Once(`%q is read as "process"; --field process=PATH chooses another key`, f.Guess)
		}
	}
}

// describeReading gathers what package doubt needs to know of how the files were read.
func (r *reader) describeReading(files []*parsed) doubt.Reading {
	reading := doubt.Reading{Unnamed: map[string]bool{}, IsCertain: true}
	for _, f := range files {
		reading.IsAuthored = reading.IsAuthored || f.isAuthored
		reading.TimeKey = cmp.Or(reading.TimeKey, f.TimeKey)
		isLoose := formatNamed(f.claim.format).isLoose
		reading.IsCertain = reading.IsCertain && (!isLoose || f.claim.confidence == certain)
		if !isLoose || r.json.SettlesProcess() {
			continue
		}
		for _, name := range f.Processes() {
			// Python's logger puts its pid under "process".
			_, notPid := strconv.Atoi(name)
			reading.Unnamed[name] = !f.NamesProcesses || notPid == nil
		}
	}
	return reading
}

// warnOfWeakClaim speaks up where a run is one file, which only its being JSON makes a log.
// A program that logs a line at a time does not write an array, or indent.
func warnOfWeakClaim(files []*parsed) {
	f := files[0]
	if len(files) == 1 && f.claim.format == "native" && f.claim.confidence == possible && !f.isLineByLine {
		f.Remarks.Doubt(diag.Doubt{
			Pos: diag.Pos{File: f.File}, Sign: "this may be no event log: it " + f.claim.reason,
			Remedy: diag.Textf("if it is one, say where those are with --field, or pass --format native"),
		})
	}
}

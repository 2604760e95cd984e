package native

import (
	"maps"
	"slices"
	"strconv"
	"strings"

	"github.com/causal-debug/causal/ingest/internal/jsonval"
	"github.com/causal-debug/causal/ingest/internal/records"
	"github.com/causal-debug/causal/internal/base/budget"
	"github.com/causal-debug/causal/internal/base/diag"
	"github.com/causal-debug/causal/internal/base/textfmt"
)

// candidate is a key that may name the process.
type candidate struct {
	first  string
	since  int // how many records came before it
	count  int
	varies bool
}

// processSurvey is what the records show of the keys that may name the process.
type processSurvey struct {
	candidates map[string]*candidate
	records    int
	isPrefixed bool // a container or a host stands before some line
}

// surveyProcesses finds the candidates among the first records. Only a choice among several needs the whole file.
func (r *fileReader) surveyProcesses(poll *budget.Poll, first *sample) processSurvey {
	s := processSurvey{candidates: map[string]*candidate{}, records: first.records, isPrefixed: first.isPrefixed || r.hasOrigins()}
	for _, k := range first.keys {
		if processRank(k.name) != noName {
			s.nominate(k)
		}
	}
	if len(s.candidates) > 1 && s.candidates["process"] == nil {
		s.countRest(poll, r.text)
	}
	return s
}

// nominate makes a key a candidate, if it ever holds a name.
func (s *processSurvey) nominate(k *sampledKey) {
	for _, v := range k.values {
		text := jsonval.Text(v.raw)
		if text == "" {
			continue
		}
		if s.candidates[k.name] == nil {
			s.candidates[k.name] = &candidate{first: text, since: v.record}
		}
		s.candidates[k.name].add(text)
	}
}

// countRest counts the records after the sample.
func (s *processSurvey) countRest(poll *budget.Poll, text []byte) {
	s.records = 0
	records.Sample(poll, text, func(_ []byte, members []jsonval.Member, prefix string) bool {
		s.records++
		if s.records <= sampleRecords {
			return true
		}
		for _, m := range members {
			if c := s.candidates[m.Key]; c != nil {
				c.add(jsonval.Text(m.Raw))
			}
		}
		s.isPrefixed = s.isPrefixed || prefix != ""
		return true
	})
}

func (c *candidate) add(name string) {
	if name != "" {
		c.count++
		c.varies = c.varies || name != c.first
	}
}

// isUnfit reports whether a candidate is too rare, or too like prose, to name the process.
func (s *processSurvey) isUnfit(name string, c *candidate) bool {
	lines := s.records - c.since
	isProse := strings.Contains(c.first, " ") && c.count < lines
	if 2*c.count < s.records || isProse {
		return true
	}
	// A "host" that only some lines have is a peer's, unless those without are a header.
	isPatchy := c.count < lines-lines/10 || c.count < min(2, s.records)
	return processRank(name) == weakName && (s.isPrefixed || isPatchy)
}

// findProcessKey settles which key names the process: the user's, "process", or one that stands for it.
func (r *fileReader) findProcessKey(poll *budget.Poll, first *sample) error {
	survey := r.surveyProcesses(poll, first)
	r.processKey = r.ProcessPath()
	r.namesProcess = r.processKey != ""
	if r.SettlesProcess() {
		return nil
	}
	own := survey.candidates["process"]
	if own != nil && survey.isPrefixed && r.isPythonsPid(own) {
		r.keys.child([]byte(keyNames[keyProcess])).makeVariable()
		r.source.Remarks.Notes.Once(`"process" is taken for the pid that Python's logger adds, ` +
			`since a host or a container names each line; --field process=process would use it`)
		return nil
	}
	if own != nil {
		r.processKey = keyNames[keyProcess]
		r.source.NamesProcesses = true
		r.doubtPid(survey.candidates)
		return nil
	}
	maps.DeleteFunc(survey.candidates, survey.isUnfit)
	if len(survey.candidates) == 0 {
		return nil
	}
	return r.chooseProcessKey(survey.candidates)
}

// hasOrigins reports whether wrappers name the processes of the first lines.
func (r *fileReader) hasOrigins() bool {
	for line := 1; r.aroundLine != nil && line <= sampleRecords; line++ {
		if r.aroundLine(line).Process != "" {
			return true
		}
	}
	return false
}

// isPythonsPid reports whether "process" is a number, beside other attributes of a record of Python's logger.
func (r *fileReader) isPythonsPid(process *candidate) bool {
	_, notNumber := strconv.Atoi(process.first)
	isAttribute := func(name string) bool { return slices.Contains(r.top, name) }
	return notNumber == nil && slices.ContainsFunc([]string{"levelname", "thread", "threadName", "processName"}, isAttribute)
}

// doubtPid speaks up where "process" may be the pid that Python's logger puts there.
func (r *fileReader) doubtPid(candidates map[string]*candidate) {
	if _, err := strconv.Atoi(candidates["process"].first); err != nil || candidates["process"].varies {
		return
	}
	for _, name := range slices.Sorted(maps.Keys(candidates)) {
		if processRank(name) == strongName && candidates[name].varies {
			r.source.Remarks.Warnings.Once(`"process" is one number while %q varies; if it is a pid, pass --field process=%[1]s`, name)
		}
	}
}

// The ranks of a key as the name of the process.
const (
	noName = iota
	weakName
	strongName
)

func processRank(name string) int {
	switch folded := fold(name); {
	case slices.Contains(processAliases, folded):
		return strongName
	case slices.Contains(weakProcessAliases, folded):
		return weakName
	}
	return noName
}

// chooseProcessKey takes, among the candidates of the highest rank, the only one or the only one that varies.
func (r *fileReader) chooseProcessKey(candidates map[string]*candidate) error {
	all := slices.Sorted(maps.Keys(candidates))
	rank := processRank(slices.MaxFunc(all, func(a, b string) int { return processRank(a) - processRank(b) }))
	best := slices.DeleteFunc(slices.Clone(all), func(name string) bool { return processRank(name) < rank })
	varying := slices.DeleteFunc(slices.Clone(best), func(name string) bool { return !candidates[name].varies })
	switch {
	case len(varying) > 1:
		return diag.At(diag.Pos{File: r.source.File}, "it is ambiguous which key names the process: %s; choose with --field process=%s",
			textfmt.Names(varying, 4), diag.Shell(varying[0]))
	case len(varying) == 1:
		best = varying
	case len(best) > 1:
		r.source.Remarks.Notes.Once("a file in which none of %s varies is one process, under the file's name; "+
			"to name it by one of them, pass --field process=%s", textfmt.Names(best, 4), diag.Shell(best[0]))
		return nil
	}
	for _, other := range all {
		if other != best[0] && candidates[other].varies {
			r.source.Remarks.Warnings.Once("%q is taken to name the process, but %q could too; settle it with --field process=%[1]s", best[0], other)
		}
	}
	n := r.keys.child([]byte(best[0]))
	if n.key == keyNone {
		n.key = keyProcess
		n.vetted = true
		r.aliases = append(r.aliases, n)
		r.namesProcess = true
		r.source.Guess, r.processKey = n.name, n.name
	}
	return nil
}

package group

import (
	"cmp"
	"path/filepath"
	"regexp"
	"slices"
	"strings"

	"github.com/causal-debug/causal/hb"
	"github.com/causal-debug/causal/internal/model/split"
	"github.com/causal-debug/causal/internal/model/trace"
)

// Offer is a way in which some logs can be divided.
type Offer struct {
	By     By
	Groups int
	// Process and Operation are those of a span that has the attribute, for a key of spans.
	Process, Operation string
}

// Offers returns the ways of dividing g that seem worth asking about: by run, by trace, and by the likeliest key.
func Offers(g *hb.Graph) (offers []Offer) {
	x := trace.Of(g)
	if runs := max(x.Runs, checkedFolders(x.CheckFiles)); runs > 1 && x.Part == nil {
		offers = append(offers, Offer{By: ByRun, Groups: runs})
	}
	if traces := len(split.ByTrace(x).Names); traces > 1 {
		offers = append(offers, Offer{By: ByTrace, Groups: traces})
	}
	for _, field := range keyFields(x) {
		if offer, isKey := offerOfKey(x, field); isKey {
			return append(offers, offer)
		}
	}
	return offers
}

// checkedFolders returns the most sibling folders that each have a checks.txt.
func checkedFolders(files []string) (most int) {
	siblings := map[string]int{}
	for _, file := range files {
		parent := filepath.Dir(filepath.Dir(file))
		siblings[parent]++
		most = max(most, siblings[parent])
	}
	return most
}

// HoldsRuns reports whether a path is a folder of several runs, by the checks.txt in each.
func HoldsRuns(path string) bool {
	f := &finder{}
	l, _ := f.list(path) // What cannot be listed holds none.
	return len(slices.DeleteFunc(l.folders, func(folder string) bool { return !f.hasChecks(folder) })) > 1
}

var (
	// keyWords match the end of the name of a field that tells apart what a system works on, the likeliest first.
	keyWords = []*regexp.Regexp{
		regexp.MustCompile(`(?i)(^|[._-])key$`),
		regexp.MustCompile(`(?i)(^|[._-])(account|order|txn|transaction|lock|job|request|req|session|user|tenant|shard|partition)([._-]?id)?$`),
		regexp.MustCompile(`[._-](id|ID)$|[a-z](Id|ID)$`),
	}
	// noKey matches the names of ids that stand for a span or a process.
	noKey = regexp.MustCompile(`(?i)trace|span|parent|node|member|peer|server|host|leader|cluster|instance|thread|process|msg|message`)
)

// mostTried bounds the fields that Offers tries, at a pass over the events each.
const mostTried = 3

func keyFields(x *trace.Execution) []string {
	ranks := map[string]int{}
	for _, process := range x.Processes {
		for _, v := range process.Variables {
			name := strings.TrimPrefix(v.Name, "attr.")
			if _, isRanked := ranks[name]; isRanked || len(v.Values) < 3 || strings.HasPrefix(v.Name, "open.") {
				continue // Two values, after the initial one, are the fewest that make two groups.
			}
			ranks[name] = slices.IndexFunc(keyWords, func(words *regexp.Regexp) bool { return words.MatchString(name) })
		}
	}
	var fields []string
	for name, rank := range ranks {
		if rank >= 0 && !noKey.MatchString(name) {
			fields = append(fields, name)
		}
	}
	slices.SortFunc(fields, func(a, b string) int { return cmp.Or(cmp.Compare(ranks[a], ranks[b]), strings.Compare(a, b)) })
	return fields[:min(len(fields), mostTried)]
}

// offerOfKey takes a field for a key if it has several values, and some value is in more than one record.
func offerOfKey(x *trace.Execution, field string) (offer Offer, isKey bool) {
	s := split.ByKey(x, field)
	offer = Offer{By: By(field), Groups: len(s.Names)}
	if offer.Groups < 2 {
		return offer, false
	}
	eventsInRecord := 1
	first := s.Events(0)[0]
	if span := x.SpanOf(first); span != nil && !span.Logged {
		offer.Process, offer.Operation = x.Processes[first.P].Name, span.Name
		eventsInRecord = 2
	}
	for i := range s.Names {
		isKey = isKey || len(s.Events(i)) > eventsInRecord
	}
	return offer, isKey
}

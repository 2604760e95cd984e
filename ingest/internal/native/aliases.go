package native

import (
	"bytes"
	"slices"
	"strings"

	"github.com/causal-debug/causal/internal/model/value"
)

// Other names for the keys, as fold spells them. A key's own name, in another
// letter case, is one too.
var (
	aliases = map[key][]string{
		keyTime:    {"timestamp", "ts", "datetime", "asctime"},
		keyClock:   {"vc", "vectorclock", "vclock"},
		keyLamport: {"lamportclock", "lamporttime", "lamporttimestamp", "lamportts"},
		keyType:    {"event", "eventtype"},
	}
	// These would cost a log with ids its messages if they meant something else.
	channelAliases = map[key][]string{
		keyTo:   {"dest", "dst", "destination", "receiver", "recipient"},
		keyFrom: {"src", "source", "sender"},
	}

	// These are the wall clock only where they are a date on every line. They stay variables too.
	weakTimeAliases = []string{
		"t", "date", "timemillis", "instant", "eventtime", "logtime", "timeunixnano", "unixtime",
		"timestampms", "timems", "tsms", "tsns", "timens",
	}
	// These, as they are spelled, are the label of a line that has no other. They stay variables too.
	textAliases = []string{"@m", "RenderedMessage", "formattedMessage", "short_message", "textPayload", "@mt", "MessageTemplate"}

	processAliases = []string{"process", "processname", "proc", "node", "nodeid", "nodename"}
	// Many loggers add these by themselves, and several processes can share one.
	weakProcessAliases = []string{"host", "hostname", "pid", "processid", "service"}
)

var separators = strings.NewReplacer("_", "", "-", "", "@", "")

// fold drops the letter case and the separators, in which loggers differ.
func fold(name string) string {
	isPlain := !strings.ContainsFunc(name, func(r rune) bool { return r < 'a' || r > 'z' })
	if isPlain { // as most are, and Replace would copy them
		return name
	}
	return separators.Replace(strings.ToLower(name))
}

// mentions reports whether the file has a key of that name anywhere.
func (r *fileReader) mentions(name string) bool {
	quoted := []byte(`"` + name + `"`)
	for rest := r.text; ; {
		i := bytes.Index(rest, quoted)
		if i < 0 {
			return false
		}
		rest = rest[i+len(quoted):]
		if bytes.HasPrefix(bytes.TrimLeft(rest, " \t"), []byte{':'}) {
			return true
		}
	}
}

// usualKey returns the key that a name is, or usually stands for.
func usualKey(name string) key { return keysByFoldedName[fold(name)] }

var keysByFoldedName = func() map[string]key {
	keys := map[string]key{}
	for k := keyProcess + 1; k < keyCount; k++ {
		keys[fold(keyNames[k])] = k
		for _, alias := range aliases[k] {
			keys[alias] = k
		}
	}
	return keys
}()

// IsKey reports whether a name has a meaning in a log, or usually stands for one that has.
func IsKey(name string) bool { return usualKey(name) != keyNone || processRank(name) > noName }

func (r *fileReader) aliasOf(name string) key {
	if r.timeIsVariable && name == keyNames[keyTime] {
		return keyNone
	}
	for k, names := range channelAliases {
		if r.fifo && slices.Contains(names, fold(name)) {
			return k
		}
	}
	return usualKey(name)
}

// presence is what is known of whether a file has a key under its own name.
type presence int8

const (
	notSearched presence = iota
	inFile
	notInFile
)

// hasOwnKey searches the whole file, so it does that once for a key.
func (r *fileReader) hasOwnKey(k key) bool {
	if r.ownKeys[k] == notSearched {
		r.ownKeys[k] = notInFile
		if r.mentions(keyNames[k]) {
			r.ownKeys[k] = inFile
		}
	}
	return r.ownKeys[k] == inFile
}

// adopt gives a top-level key the meaning that its name suggests, unless the file
// has another key with as good a claim.
func (r *fileReader) adopt(n *node) bool {
	k := r.aliasOf(n.name)
	if k == keyNone || r.isMapped(k) {
		return false
	}
	if r.hasOwnKey(k) {
		return false
	}
	rival := slices.IndexFunc(r.top, func(name string) bool { return name != n.name && r.aliasOf(name) == k })
	if earlier := slices.IndexFunc(r.aliases, func(other *node) bool { return other.key == k }); rival < 0 && earlier >= 0 {
		rival = len(r.top)
		r.top = append(r.top, r.aliases[earlier].name)
	}
	if rival >= 0 {
		both := []string{n.name, r.top[rival]}
		slices.Sort(both)
		if k != keyType {
			r.source.Remarks.Warnings.Once("both %q and %q could stand for %q, so that is ambiguous; choose with --field %[3]s=%[1]s",
				both[0], both[1], keyNames[k])
		}
		return true
	}
	n.key = k
	r.aliases = append(r.aliases, n)
	return true
}

// mayBeCounter keeps a "ts" that is too small for a date as a variable too.
func (r *fileReader) mayBeCounter(k key, nanoseconds int64) bool {
	n := r.held[k].node
	const surelyADate = 1e17 // nanoseconds since 1970, which is in 1973
	if nanoseconds >= surelyADate || n.name == keyNames[k] || n.mapping != nil {
		return false
	}
	n.taken = true
	return true
}

func (r *fileReader) noteAliases() {
	for _, n := range r.aliases {
		if n.taken && n.key != keyProcess {
			r.source.Remarks.Notes.Once("%q is read as %q; --field %[2]s=PATH chooses another key", n.name, keyNames[n.key])
		}
	}
}

// findTextAliases notes which of them the file has. Serilog writes one or another, line by line.
func (r *fileReader) findTextAliases() {
	isPresent := func(name string) bool { return slices.Contains(r.top, name) }
	if slices.ContainsFunc(textAliases, isPresent) {
		r.textAliases = textAliases
	}
}

// aliasedText returns the label that the record has under one of the textAliases, or "".
func (r *fileReader) aliasedText() string {
	for _, name := range r.textAliases {
		for _, f := range r.loose {
			if f.Name == name && f.Value.Kind() == value.KindString {
				return f.Value.Text()
			}
		}
	}
	return ""
}

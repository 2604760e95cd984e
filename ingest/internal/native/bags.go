package native

import (
	"slices"

	"github.com/go-faster/jx"

	"github.com/causal-debug/causal/ingest/internal/jsonval"
)

// Some loggers keep the program's own pairs apart from theirs, in a bag.

// pairList is logback's bag: a list of objects with one member each. They are
// read as if they stood at the top of the record.
const pairList = "kvpList"

// bags are objects: of Rust's tracing, of logback and log4j, of Serilog, of .NET's
// console logger, and of Google Cloud. Their members keep their dotted names as variables.
var bags = []string{"fields", "mdc", "contextMap", "Properties", "State", "jsonPayload"}

// bagKeys are those that mean the same in a bag as at the top.
var bagKeys = []key{keySend, keyReceive, keyRecv, keyTo, keyFrom, keyPayload, keyClock, keyMsg, keyMessage}

// findBag gives keys their meaning in the bag of the first records, where those do not have them at the top.
func (r *fileReader) findBag(first *sample) {
	var bag *node
	var atTop [keyCount]bool
	for _, k := range first.keys {
		atTop[usualKey(k.name)] = true
		if bag == nil && slices.Contains(bags, k.name) && k.hasObject() {
			bag = r.keys.child([]byte(k.name))
		}
	}
	if bag == nil || bag.key != keyNone || atTop[keySend] || atTop[keyReceive] || atTop[keyRecv] {
		return
	}
	bag.leadsOn = true
	for _, k := range bagKeys {
		n := bag.child([]byte(keyNames[k]))
		if n.key == keyNone && !atTop[k] && !r.isMapped(k) {
			n.key = k
			n.staysVariable = true
			r.aliases = append(r.aliases, n)
		}
	}
}

// splitPairList is split for each element of a list.
func (r *fileReader) splitPairList(list jx.Raw) error {
	pairs, _ := jsonval.Elements(list)
	for _, pair := range pairs {
		if !r.inner.ReadObject(pair) {
			continue
		}
		if err := r.split(&r.inner, 0, r.keys, 1); err != nil {
			return err
		}
	}
	return nil
}

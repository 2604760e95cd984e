package native

import "strings"

// node is a key at some path. Nodes are made once and then found without
// allocating, which also interns the names of variables.
type node struct {
	name    string // the dotted path
	last    string // its last key
	key     key
	mapping *mapping
	leadsOn bool // a path with a key goes through it
	vetted  bool // checked for being a misspelt key
	// staysVariable says that the meaning is a guess, so predicates can still read it by name.
	staysVariable bool
	taken         bool // some record has given it its meaning
	children      []*node
	index         map[string]*node // of the children, once there are more than mostScanned
	meanings      map[string]key   // by name, of the children that are yet to be made
}

// mostScanned is how many children it is quicker to compare than to hash one name.
const mostScanned = 8

func (n *node) child(name []byte) *node {
	if n.index == nil {
		for _, c := range n.children {
			if c.last == string(name) {
				return c
			}
		}
	} else if c := n.index[string(name)]; c != nil {
		return c
	}
	return n.addChild(string(name))
}

func (n *node) addChild(name string) *node {
	c := &node{name: name, last: name, key: n.meanings[name]}
	if n.name != "" {
		c.name = n.name + "." + name
	}
	n.children = append(n.children, c)
	if len(n.children) > mostScanned {
		if n.index == nil {
			n.index = map[string]*node{}
		}
		for _, unlisted := range n.children[len(n.index):] {
			n.index[unlisted.last] = unlisted
		}
	}
	return c
}

// makeVariable takes a key's meaning away, for a file that uses its name for something else.
func (n *node) makeVariable() {
	n.key = keyNone
	n.vetted = true
}

// unmappedKeys returns, by name, the keys that the user has not put elsewhere.
func (f *Format) unmappedKeys() map[string]key {
	keys := map[string]key{}
	for k := keyProcess; k < keyCount; k++ {
		if !f.isMapped(k) {
			keys[keyNames[k]] = k
		}
	}
	return keys
}

// keyTree returns the root of the paths that have a meaning. A key gets its node only when
// the file turns out to have it, so that the root has few children to search.
func (f *Format) keyTree() *node {
	root := &node{meanings: f.unmapped}
	for _, m := range f.mappings {
		if m.path == nowhere {
			root.child([]byte(keyNames[m.key])).vetted = true
			continue
		}
		nested := root
		for step := range strings.SplitSeq(m.path, ".") {
			nested.leadsOn = true
			nested = nested.child([]byte(step))
		}
		// Some loggers put the dots in the key itself.
		for _, n := range []*node{nested, root.child([]byte(m.path))} {
			n.key, n.mapping = m.key, m
		}
	}
	return root
}

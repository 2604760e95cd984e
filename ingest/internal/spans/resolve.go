package spans

import (
	"cmp"
	"maps"
	"slices"

	"github.com/causal-debug/causal/internal/base/budget"
	"github.com/causal-debug/causal/internal/base/diag"
	"github.com/causal-debug/causal/internal/base/textfmt"
)

// candidate is one description, on its way to an instance.
type candidate struct {
	*instance
	witness *Span // the first timed record that gave it, if any did

	// fits are the descriptions that may be of the same instance, and fitted is all that they say together.
	fits      []*candidate
	fitted    description
	ambiguous bool // those contradict each other
	resolved  *instance
}

// resolveInstances gives the records of one instance one *instance, though they differ
// in how much they say about it.
//
// Two descriptions fit if no facet contradicts, and either one says no more than the
// other or both give a facet that identifies an instance. Those that fit are joined,
// except for one that fits several rivals: to pick a rival would order its events
// among that one's by a guess.
func resolveInstances(poll *budget.Poll, all []*Span, remarks *diag.Remarks) error {
	splitByPort(all)
	byDescription, byInstance := map[description]*candidate{}, map[*instance]*candidate{}
	for _, s := range all {
		c := byInstance[s.instance]
		if c == nil {
			c = byDescription[s.description] // each file has instances of its own
			if c == nil {
				c = &candidate{instance: s.instance, fitted: s.description}
			}
			c.isOTel = c.isOTel || s.isOTel
			byDescription[s.description] = c
			byInstance[s.instance] = c
		}
		if c.witness == nil && (s.start.OK || s.kind == logRecord) {
			c.witness = s
		}
	}
	candidates := slices.SortedFunc(maps.Values(byDescription), func(a, b *candidate) int {
		return compareDescriptions(&a.description, &b.description)
	})
	if err := findFits(poll, candidates); err != nil {
		return err
	}
	for _, c := range candidates {
		if c.resolved == nil {
			c.gather()
		}
	}
	for _, c := range candidates {
		c.remark(remarks)
	}
	for _, s := range all {
		s.instance = byInstance[s.instance].resolved
	}
	return nil
}

// findFits joins each set of facets with each other set, on the facets that they share.
// Descriptions with the same set contradict each other, and most services have one set.
func findFits(poll *budget.Poll, candidates []*candidate) error {
	bySet := map[facetSet][]*candidate{}
	for _, c := range candidates {
		bySet[c.known()] = append(bySet[c.known()], c)
	}
	sets := slices.Sorted(maps.Keys(bySet))
	for _, set := range sets {
		for _, otherSet := range sets {
			shared := set & otherSet
			if set == otherSet || shared != set && shared != otherSet && !shared.identifies() {
				continue
			}
			if err := poll.Tick(len(bySet[set]) + len(bySet[otherSet])); err != nil {
				return err
			}
			others := map[description][]*candidate{}
			for _, other := range bySet[otherSet] {
				key := other.only(shared)
				others[key] = append(others[key], other)
			}
			for _, c := range bySet[set] {
				c.fit(others[c.only(shared)])
			}
		}
	}
	return nil
}

// fit adds descriptions that may be of the same instance, until two of them contradict each other.
func (c *candidate) fit(others []*candidate) {
	for _, other := range others {
		c.ambiguous = c.ambiguous || c.fitted.contradicts(&other.description)
		if c.ambiguous {
			return
		}
		c.fitted.add(&other.description)
		c.fits = append(c.fits, other)
	}
}

// gather makes one instance of c and all that fit it, directly or through others.
func (c *candidate) gather() {
	whole := *c.instance
	c.resolved = &whole
	for queue := []*candidate{c}; len(queue) > 0 && !c.ambiguous; queue = queue[1:] {
		for _, other := range queue[0].fits {
			if other.resolved != nil || other.ambiguous || whole.contradicts(&other.description) {
				continue
			}
			whole.add(&other.description)
			whole.isOTel = whole.isOTel || other.isOTel
			whole.streamName = cmp.Or(whole.streamName, other.streamName)
			other.resolved = &whole
			queue = append(queue, other)
		}
	}
}

// remark says what was guessed in giving the description its instance.
func (c *candidate) remark(remarks *diag.Remarks) {
	const remedy = "give every record of the service a service.instance.id"
	own, whole := c.known()&^setOf(stream, namespace), c.resolved.known()&^setOf(stream, namespace)
	service := textfmt.Clip(c.service, 60)
	switch {
	case c.witness == nil:
	case c.ambiguous:
		remarks.Warnings.Add(c.witness.pos(), "records such as this one could be of several instances of %s, "+
			"so they are taken as a process of their own; %s", service, remedy+" that no other instance has")
	case own == whole:
	case own == 0:
		remarks.Warnings.Add(c.witness.pos(), "records such as this one do not say which instance of %s they are of, "+
			"and are taken to be of the only one that others name; %s", service, remedy)
	default:
		remarks.Notes.Once("the records of %s differ in how much they say about an instance; those that agree are one process", service)
	}
}

// splitByPort tells apart the instances that serve on several ports of one address.
func splitByPort(all []*Span) {
	served, several := map[description]string{}, map[description]bool{}
	for _, s := range all {
		if s.port == "" || s.kind != server && s.parentID != "" {
			continue
		}
		if first, seen := served[s.description]; !seen {
			served[s.description] = s.port
		} else if first != s.port {
			several[s.description] = true
		}
	}
	withPorts := instances{}
	for _, s := range all {
		if s.port != "" && several[s.description] {
			d := s.description
			d.facets[port] = s.port
			s.instance = withPorts.of(d)
		}
	}
}

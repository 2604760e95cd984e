package spans

import (
	"cmp"
	"slices"
	"strings"

	"github.com/causal-debug/causal/internal/model/value"
)

// facet is one thing that may tell the instances of a service apart.
type facet int

const (
	namespace facet = iota
	instanceID
	podNamespace
	podName
	podUID
	podIP
	task
	function
	hostName
	hostID
	ipv4
	ipv6
	container
	pid
	clientUUID
	port
	program // the name that an SDK gives a service that has none
	stream  // where a console exporter printed
	facetCount
)

var facetOfAttribute = map[string]facet{
	"service.namespace": namespace, "service.instance.id": instanceID,
	"k8s.namespace.name": podNamespace, "k8s.pod.name": podName, "k8s.pod.uid": podUID, "k8s.pod.ip": podIP,
	"aws.ecs.task.arn": task, "faas.instance": function, "container.id": container, "process.pid": pid,
	"host.name": hostName, "host.id": hostID, "host.ip": ipv4,
	"hostname": hostName, "ip": ipv4, "client-uuid": clientUUID, // the process tags of Jaeger's own clients
}

// description is what one record says of its process. A facet that it leaves out is "".
type description struct {
	service string
	facets  [facetCount]string
}

// instance is a process, once resolveInstances has joined the descriptions of each.
type instance struct {
	description
	// isOTel says that OpenTelemetry recorded its spans, though they came as Jaeger's.
	isOTel bool
	// isNameless says that its service is named after a file or a container.
	isNameless bool
	streamName string
	lane       *lane
}

const unknownService = "unknown"

// describe reads the attributes of an OpenTelemetry resource, or of a Jaeger process.
func describe(attributes []value.Field) description {
	d := description{service: unknownService}
	for _, a := range slices.Backward(attributes) { // the first of a name wins
		if !a.Value.Known() || a.Value.Text() == "" {
			continue
		}
		if f, isFacet := facetOfAttribute[a.Name]; isFacet {
			d.facets[f] = a.Value.Text()
		} else if a.Name == "service.name" {
			d.service = a.Value.Text()
		}
	}
	if d.facets[instanceID] != "" {
		d.facets[ipv4] = "" // a host has many addresses, and they change
	}
	return d
}

// instances holds each description once, for all the spans that give it.
type instances map[description]*instance

func (all instances) of(d description) *instance {
	in := all[d]
	if in == nil {
		in = &instance{description: d}
		all[d] = in
	}
	return in
}

// facetSet has a bit for each facet.
type facetSet uint32

func setOf(facets ...facet) (set facetSet) {
	for _, f := range facets {
		set |= 1 << f
	}
	return set
}

func (s facetSet) covers(other facetSet) bool { return s&other == other }

// identifies reports whether records of one service that agree on s are of one instance.
func (s facetSet) identifies() bool {
	return s&setOf(instanceID, podUID, podName, task, function, container, clientUUID, stream) != 0 ||
		s.covers(setOf(hostName, pid)) || s.covers(setOf(hostID, pid))
}

func (d *description) known() (set facetSet) {
	for f, text := range d.facets {
		if text != "" {
			set |= 1 << f
		}
	}
	return set
}

// only returns d without the facets that are not in set.
func (d *description) only(set facetSet) description {
	part := *d
	for f := range part.facets {
		if set&(1<<f) == 0 {
			part.facets[f] = ""
		}
	}
	return part
}

// contradicts reports whether the two cannot be of one instance.
func (d *description) contradicts(other *description) bool {
	for f, text := range d.facets {
		if text != "" && other.facets[f] != "" && text != other.facets[f] {
			return true
		}
	}
	return d.service != other.service
}

// add fills in what only other says.
func (d *description) add(other *description) {
	for f, text := range other.facets {
		d.facets[f] = cmp.Or(d.facets[f], text)
	}
}

func compareDescriptions(a, b *description) int {
	return cmp.Or(cmp.Compare(a.service, b.service), slices.Compare(a.facets[:], b.facets[:]))
}

// sharesHost reports whether the two say that they ran on one machine, and so by one clock.
func (in *instance) sharesHost(other *instance) bool {
	if id, otherID := in.facets[hostID], other.facets[hostID]; id != "" && otherID != "" {
		return id == otherID
	}
	name := in.facets[hostName]
	return name != "" && name == other.facets[hostName] && !strings.HasPrefix(name, "localhost")
}

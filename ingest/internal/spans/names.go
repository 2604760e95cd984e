package spans

import (
	"cmp"
	"fmt"
	"path/filepath"
	"slices"
	"strings"

	"github.com/causal-debug/causal/internal/base/textfmt"
)

func joinKnown(parts ...string) string {
	return strings.Join(slices.DeleteFunc(parts, func(part string) bool { return part == "" }), "/")
}

// shortID is what mostly tells in from the other instances of its service.
func (in *instance) shortID() string {
	f := &in.facets
	id := f[instanceID]
	if id == "" {
		id = joinKnown(cmp.Or(f[podName], f[podUID], f[function]), cmp.Or(f[hostName], f[hostID]),
			cmp.Or(f[ipv4], f[ipv6]), f[container], cmp.Or(f[pid], f[clientUUID]))
	}
	if id == "" && !in.isNameless {
		id = in.streamName
	}
	return joinKnown(f[namespace], id, f[port])
}

// longID adds what shortID leaves out.
func (in *instance) longID() string {
	parts := []string{in.shortID()}
	said := strings.Split(parts[0], "/")
	for _, f := range []facet{podNamespace, podName, podUID, podIP, task, hostName, container, pid, program} {
		if !slices.Contains(said, in.facets[f]) {
			parts = append(parts, in.facets[f])
		}
	}
	return joinKnown(parts...)
}

// streamID adds where the spans were printed: the container, or the file and its folder.
func (in *instance) streamID() string {
	id, folder := in.longID(), ""
	if where := in.facets[stream]; where != in.streamName {
		folder = filepath.Base(filepath.Dir(where))
	}
	if id == in.streamName || in.isNameless {
		return joinKnown(folder, id)
	}
	return joinKnown(id, folder, in.streamName)
}

// nameLanes gives each instance the shortest name that tells it from the rest: its service's, then
// with its short id, its long id or where it was printed, and as a last resort with a number.
func (f *forest) nameLanes(all []*instance) {
	slices.SortFunc(all, func(a, b *instance) int { return compareDescriptions(&a.description, &b.description) })
	ofService, sameShort, sameLong := map[string]int{}, map[[2]string]int{}, map[[2]string]int{}
	for _, in := range all {
		ofService[in.service]++
		sameShort[[2]string{in.service, in.shortID()}]++
		sameLong[[2]string{in.service, in.longID()}]++
	}
	taken, elsewhere := map[string]int{}, map[description]bool{}
	for _, in := range all {
		id := in.shortID()
		if sameShort[[2]string{in.service, id}] > 1 {
			id = in.longID()
		}
		if sameLong[[2]string{in.service, id}] > 1 {
			id = in.streamID()
		}
		base := in.service
		if ofService[in.service] > 1 && id != "" {
			base += "@" + id
		}
		for in.lane.name = base; taken[in.lane.name] > 0; {
			taken[base]++
			in.lane.name = fmt.Sprint(base, "#", taken[base])
		}
		taken[in.lane.name] = 1

		rest := in.only(^setOf(stream))
		if elsewhere[rest] {
			f.remarks.Notes.Once("%s printed spans in several places, and each is taken as an instance of its own; "+
				"if they are one, join the files", textfmt.Clip(in.service, 60))
		}
		elsewhere[rest] = true
	}
}

package wrapper

import (
	"bytes"
	"cmp"
	"maps"
	"strings"
)

// origin is where a line comes from, as far as wrappers say.
type origin struct {
	container     string // as Compose names it, or pod/container
	host, program string
}

// Process returns the process that a line's wrappers name, or "" for the file's own.
// NameProcesses must come first.
func (l *Log) Process(line int) string { return l.names[l.Envelope(line).origin] }

// NameProcesses gives each origin the shortest name that tells it from the rest.
// file is the process that the file's name gives, and isAlone says that no other
// file might have the same programs.
func (l *Log) NameProcesses(file string, isAlone bool) {
	l.attachManager()
	hosts, programs := map[string]bool{}, map[string]bool{}
	l.names = map[origin]string{}
	for _, e := range l.envelopes {
		if _, seen := l.names[e.origin]; !seen && e.origin != (origin{}) {
			l.names[e.origin] = ""
			hosts[e.host] = true
			programs[e.program] = true
		}
	}
	pods := l.podContainers()
	for o := range l.names {
		pod, container, _ := strings.Cut(o.container, "/")
		switch {
		case o.container != "" && pods[pod] == container:
			l.names[o] = pod
		case o.container != "":
			l.names[o] = o.container
		case len(hosts) > 1 && len(programs) > 1:
			l.names[o] = o.host + "/" + o.program
		case len(hosts) > 1:
			l.names[o] = o.host
		case len(programs) > 1 && isAlone:
			l.names[o] = o.program
		case len(programs) > 1:
			l.names[o] = file + "/" + o.program
		}
	}
}

// soleNames keeps for each key the one name that was added under it, or else several.
type soleNames map[string]string

// several is the name of no program or container.
const several = "/"

func (s soleNames) add(key, name string) {
	if other, seen := s[key]; !seen {
		s[key] = name
	} else if other != name {
		s[key] = several
	}
}

// attachManager gives systemd's lines to the program that they are about, if their host has only one.
func (l *Log) attachManager() {
	programOn := soleNames{}
	for _, e := range l.envelopes {
		if e.program != "" && !e.Manager {
			programOn.add(e.host, e.program)
		}
	}
	for i, e := range l.envelopes {
		if e.Manager && e.program == manager && programOn[e.host] != several {
			l.envelopes[i].program = cmp.Or(programOn[e.host], manager)
		}
	}
}

// podContainers returns, for each pod, the container that goes by the pod's name:
// its only one, or its only one that logs JSON. The others are then taken for sidecars.
func (l *Log) podContainers() soleNames {
	all, logsJSON := soleNames{}, soleNames{}
	rest := l.Text
	for _, e := range l.envelopes {
		if len(rest) == 0 {
			break
		}
		if pod, container, isPod := strings.Cut(e.container, "/"); isPod {
			all.add(pod, container)
			if rest[0] == '{' {
				logsJSON.add(pod, container)
			}
		}
		_, rest, _ = bytes.Cut(rest, []byte{'\n'})
	}
	maps.Copy(all, logsJSON)
	return all
}

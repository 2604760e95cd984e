package trace

import (
	"fmt"
	"strconv"
	"strings"

	"github.com/causal-debug/causal/internal/base/textfmt"
)

// maxIDsCompared limits the search for an id that is like a mistyped one.
const maxIDsCompared = 10_000

// FindProcess is Process with an error for people.
func (x *Execution) FindProcess(name string) (int, error) {
	p, ok := x.Process(name)
	if !ok {
		return 0, fmt.Errorf("no process is named %q; the nearest name is %q", name, textfmt.Nearest(name, x.Names()))
	}
	return p, nil
}

// FindEvent finds an event by its address, process:index, or else by its id.
func (x *Execution) FindEvent(name string) (Event, error) {
	if x.ShowsWhole() {
		return x.findInWhole(name)
	}
	e, isAddress, addressError := x.findAddress(name)
	if isAddress && addressError == nil {
		return e, nil
	}
	var ids []string
	for p, process := range x.Processes {
		for k, id := range process.events.IDs {
			if id.Text == "" {
				continue
			}
			if id.Text == name {
				return At(p, k), nil
			}
			if len(ids) < maxIDsCompared {
				ids = append(ids, id.Text)
			}
		}
	}
	if isAddress {
		return Event{}, addressError
	}
	nearest := ""
	if len(ids) > 0 {
		nearest = fmt.Sprintf(" (the nearest is %q)", textfmt.Nearest(name, ids))
	}
	return Event{}, fmt.Errorf("no event has the id %q%s; give an id, or process:index as in %s",
		name, nearest, textfmt.Safe(x.Address(At(0, 1))))
}

// findAddress reports whether name has the form process:index and, if so, finds that event.
func (x *Execution) findAddress(name string) (e Event, isAddress bool, err error) {
	colon := strings.LastIndexByte(name, ':')
	k, numberError := strconv.Atoi(name[colon+1:])
	isAddress = colon > 0 && numberError == nil
	if !isAddress {
		return Event{}, false, nil
	}
	p, err := x.FindProcess(name[:colon])
	if err != nil {
		return Event{}, true, err
	}
	if k < 1 || k > x.Processes[p].Len {
		return Event{}, true, fmt.Errorf("there is no event %s: %s; give an index from 1 up to that",
			textfmt.Safe(name), x.Processes[p].describeLength())
	}
	return At(p, k), true, nil
}

func (p *Process) describeLength() string {
	return textfmt.Safe(p.Name) + " has " + textfmt.Count(p.Len, "event")
}

// FindPosition reads how far process p is in a cut: a count of its events if
// the token is numeric, otherwise the name of its last one.
func (x *Execution) FindPosition(p int, at Token) (int, error) {
	process := x.Processes[p]
	if at.Numeric {
		k, err := strconv.Atoi(at.Text)
		if err != nil || k < 0 {
			return 0, fmt.Errorf("%s=%s is no count of events: %s; give a whole number from 0 up to that",
				textfmt.Safe(process.Name), textfmt.Clip(at.Text, quoteWidth), process.describeLength())
		}
		return k, x.checkPosition(p, k)
	}
	e, err := x.FindEvent(at.Text)
	if err == nil && int(e.P) != p {
		err = fmt.Errorf("%s is not an event of %s; give each process one of its own events",
			x.Describe(e), textfmt.Safe(process.Name))
	}
	return int(e.K), err
}

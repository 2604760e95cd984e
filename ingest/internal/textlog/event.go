package textlog

import (
	"cmp"

	"github.com/causal-debug/causal/ingest/internal/stamp"
	"github.com/causal-debug/causal/internal/model/value"
)

// mostKeys bounds the variables that pairs make. Past this many, keys are data, such as
// paths or ids, and each costs memory in every process.
const mostKeys = 1000

// addFields makes variables of the record's header, and of the pairs in its label.
func (r *reader) addFields(label string) {
	for _, f := range r.record.fields {
		r.event.State = append(r.event.State, value.Field{Name: f.name, Value: r.value(f.text)})
	}
	for p := range pairs(label) {
		switch {
		case r.keys[p.key]:
		case len(r.keys) < mostKeys:
			r.keys[p.key] = true
		default:
			r.tooManyKeys = true
			continue
		}
		r.event.State = append(r.event.State, value.Field{Name: p.key, Value: r.value(p.text)})
	}
}

// value shares the values that repeat. An empty one unsets its variable.
func (r *reader) value(text string) value.Value {
	const mostShared = 1 << 14 // past that they are mostly ids, and the table starts afresh to stay small
	v, known := r.values[text]
	if !known && text != "" {
		if len(r.values) == mostShared {
			clear(r.values)
		}
		v = value.Untyped(text)
		r.values[text] = v
	}
	return v
}

// addPlain adds the event at hand to its process, which a line rule, a field or the file names.
func (r *reader) addPlain(number int, line string, s stamp.Stamp) error {
	process := cmp.Or(r.record.process, r.processByField())
	if process == "" {
		var err error
		process, err = r.usualProcess(number)
		if err != nil {
			return err
		}
	}
	if process == "" {
		r.strays.nameless.add(number, line)
		return nil
	}
	if r.lane == nil || r.lane.Name() != process {
		r.lane = r.Source.Lane(process)
	}
	r.event.Time = r.Clock.Time(number, s)
	r.lane.Add(&r.event)
	return nil
}

// processByField returns the value of the field that --field process names, or "".
func (r *reader) processByField() string {
	for _, f := range r.event.State {
		if f.Name == r.processKey && f.Value.Known() {
			r.JSON.UseProcessPath()
			return f.Value.Text()
		}
	}
	return ""
}

// usualProcess returns the process of a line that names none, or "" if that is not clear.
func (r *reader) usualProcess(number int) (string, error) {
	if err := r.openStructured(); err != nil {
		return "", err
	}
	if sole, named := r.structured.soleProcess(); named || r.processKey != "" {
		return sole, nil
	}
	return cmp.Or(r.Process(number), r.Fallback), nil
}

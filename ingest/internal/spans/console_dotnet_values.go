package spans

import (
	"slices"
	"strconv"
	"strings"
	"time"

	"github.com/causal-debug/causal/ingest/internal/jsonval"
	"github.com/causal-debug/causal/internal/model/trace"
	"github.com/causal-debug/causal/internal/model/value"
)

// finishDotnet gives the attributes the types that the text leaves out. A key is a
// number, a truth value or a list only if all its values are spelled exactly as one.
func (p *printer) finishDotnet() {
	p.endDotnet()
	kinds := map[string]value.Kind{}
	for _, s := range p.dotnet.done {
		for _, a := range s.attributes {
			kinds[a.Name] |= typed(a.Value.Text()).Kind()
		}
	}
	for _, s := range p.dotnet.done {
		for i, a := range s.attributes {
			if kinds[a.Name]&value.KindString == 0 {
				s.attributes[i].Value = typed(a.Value.Text())
			}
		}
	}
}

// typed returns the value that .NET would print as exactly this text.
func typed(text string) value.Value {
	switch {
	case text == "True" || text == "False":
		return value.Bool(text == "True")
	case slices.Contains([]string{"NaN", "Infinity", "-Infinity", "∞", "-∞"}, text):
		return value.Unknown
	case strings.HasPrefix(text, "["):
		if list, isJSON, err := jsonval.Parse([]byte(text)); isJSON && err == nil {
			return list
		}
	}
	if v := value.FromText(text); v.Text() == text {
		return v
	}
	return value.String(text)
}

// dotnetTime allows for the culture's own separator between hours, minutes and seconds.
func dotnetTime(text string) trace.OptionalInt {
	if len(text) > len("2006-01-02T15:04:05") {
		const afterHour, afterMinute = len("2006-01-02T15"), len("2006-01-02T15:04")
		text = text[:afterHour] + ":" + text[afterHour+1:afterMinute] + ":" + text[afterMinute+1:]
	}
	t, err := time.Parse(time.RFC3339Nano, text)
	return trace.OptionalInt{N: t.UnixNano(), OK: err == nil && t.Year() >= 1970 && t.Year() < 2100}
}

// dotnetDuration reads a TimeSpan: [days.]hh:mm:ss[.fffffff].
func dotnetDuration(text string) trace.OptionalInt {
	match := timeSpan.FindStringSubmatch(text)
	if match == nil {
		return trace.OptionalInt{}
	}
	days, _ := strconv.Atoi(match[1])
	d, err := time.ParseDuration(match[2] + "h" + match[3] + "m" + match[4] + "s")
	return trace.OptionalInt{N: int64(d + time.Duration(days)*24*time.Hour), OK: err == nil}
}

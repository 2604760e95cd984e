package spans_test

import (
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
)

func TestWhichRecordsAreOneInstance(t *testing.T) {
	const id, host, pid, container = "service.instance.id", "host.name", "process.pid", "container.id"
	for _, c := range []struct {
		resources     []object
		want, warning string
	}{
		{resources: []object{{id: "i"}, {id: "i", container: "c", pid: 7}}, want: "a"},
		{resources: []object{{id: "i", host: "h"}, {id: "i", pid: 7}, {id: "i", "service.namespace": "n"}}, want: "a"},
		{resources: []object{{host: "h"}, {host: "h", pid: 7}, {host: "h", pid: 7, id: "i"}}, want: "a"},
		{resources: []object{{id: "i"}, {id: "i", pid: 7}, {id: "j"}, {id: "j", pid: 7}}, want: "a@i a@j"},
		{resources: []object{{id: "i", "host.ip": "1"}, {id: "i", "host.ip": "2"}}, want: "a"},
		{resources: []object{{id: "i", pid: 1}, {id: "i", pid: 2}}, want: "a@i/1 a@i/2"},
		{resources: []object{{id: "i", "service.namespace": "m"}, {id: "i", "service.namespace": "n"}}, want: "a@m/i a@n/i"},
		{resources: []object{{host: "h"}, {pid: 7}}, want: "a@7 a@h"},
		{resources: []object{{host: "h", container: "c"}, {host: "h", pid: 7}}, want: "a@h/7 a@h/c"},
		{resources: []object{{}, {id: "i"}}, want: "a", warning: "the only one that others name"},
		{resources: []object{{}, {id: "i"}, {id: "j"}}, want: "a a@i a@j", warning: "could be of several instances of a"},
		{resources: []object{{id: "i", host: "h"}, {id: "i", pid: 1}, {id: "i", pid: 2}}, want: "a@i/1 a@i/2 a@i/h", warning: "several"},
	} {
		var spans []span
		apart := files{}
		for i, resource := range c.resources {
			spans = append(spans, span{id: i + 1, service: "a", host: resource, start: i, end: i + 1})
			apart[spanID(100-i)+".json"] = otlpJSON(spans[i])
		}
		for _, input := range []files{apart, one(otlpProtobuf(spans...)), one(jaegerFromOTel(spans...))} {
			g := input.Graph(t)
			assert.Equal(t, strings.Fields(c.want), g.Processes(), "%v", c.resources)
			assert.Contains(t, warnings(g), c.warning, "%v", c.resources)
			assert.Equal(t, c.warning == "", warnings(g) == "", "%v", c.resources)
		}
	}
}

func TestWhereSpansWerePrintedTellsInstancesApart(t *testing.T) {
	output := func(id int, service string, resource object) string {
		return goStdout("", true)(span{id: id, service: service, kind: "internal", host: resource, start: id, end: id + 1})
	}
	named := object{"service.instance.id": "i"}
	for want, input := range map[string]files{
		"web@one web@two":     {"one.log": output(1, "web", nil), "two.log": output(2, "web", nil)},
		"web@web-1 web@web-2": one("web-1 | " + output(1, "web", nil) + "web-2 | " + output(2, "web", nil)),
		"web@m/out web@n/out": {"m/out.log": output(1, "web", nil), "n/out.log": output(2, "web", nil)},
		"rotated":             {"x.log.1": output(1, "rotated", nil), "x.log": output(2, "rotated", nil)},
		"named":               {"one.log": output(1, "named", named), "two.log": output(2, "named", named)},
		"both":                {"one.log": output(1, "both", nil), "two.json": otlpJSON(span{id: 1, service: "both", start: 1, end: 2})},
		"one two":             {"one.log": output(1, "unknown_service:main", nil), "two.log": output(2, "unknown_service:main", nil)},
		"run@x run@y":         one(output(1, "unknown_service:x", nil) + output(2, "unknown_service:y", nil)),
	} {
		assert.Equal(t, strings.Fields(want), input.Strict(t).Processes())
	}
}

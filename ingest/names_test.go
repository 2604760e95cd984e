package ingest_test

import (
	"strings"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/causal-debug/causal/ingest"
	"github.com/causal-debug/causal/ingest/internal/loadtest"
)

func TestProcessesAreNamedByTheirPaths(t *testing.T) {
	const (
		early      = "2026-01-05 10:00:01 a\n2026-01-05 10:00:02 b\n"
		late       = "2026-01-05 10:00:03 c\n"
		timedState = `{"state":{"x":1},"time":"2026-01-05T10:00:01Z"}`
		uid        = "_0f8fad5b-d9cb-469f-a165-70867728950e"
	)
	id := strings.Repeat("ab", 32)
	for name, c := range map[string]struct {
		files loadtest.Files
		want  string
	}{
		"one name, at one time":    {loadtest.Files{"run/n1/var/db.log": early, "run/n2/var/db.log": early}, "n1 n2"},
		"one name, one after":      {loadtest.Files{"mon/db.log": early, "tue/db.log": late}, "db"},
		"rotated":                  {loadtest.Files{"n1/db.log.1": early, "n1/db.log": late, "n2/db.log": early}, "n1 n2"},
		"beside another log":       {loadtest.Files{"n1/db.log": early, "n2/db.log": early, "client.log": early}, "client n1 n2"},
		"two logs in a folder":     {loadtest.Files{"n1/db.log": early, "n2/db.log": early, "n1/web.log": early}, "n1/db n2/db web"},
		"a folder's name is taken": {loadtest.Files{"n1/db.log": early, "n2/db.log": early, "n1.log": early}, "n1 n1/db n2/db"},
		"one is in no folder":      {loadtest.Files{"run/db.log": early, "run/n2/db.log": early}, "db n2/db"},
		"they only touch":          {loadtest.Files{"n1/db.log": late, "n2/db.log": late}, "n1 n2"},
		"in one folder":            {loadtest.Files{"n1/db.log": early, "n1/db.txt": early}, "db"},
		"logs written for causal":  {loadtest.Files{"n1/db.log": timedState, "n2/db.log": timedState}, "db"},
		"folders of two depths":    {loadtest.Files{"a/x/db.log": early, "a/b/x/db.log": early}, "b/db db"},
		"an empty log beside them": {loadtest.Files{"n1/db.log": early, "n2/db.log": early, "n1/web.log": ""}, "n1 n2"},
		"extensions start with a letter": {loadtest.Files{"10.0.0.1.log": early, "a.b.log": early, "c.d": early, "e.": early},
			"10.0.0.1 a c e."},
		"a pod whose name holds another": {loadtest.Files{"a_db" + uid + "/db/0.log": early, "b_db-0" + uid + "/x/0.log": early}, "db db-0"},
		"a pod's restarts":               {loadtest.Files{"ns_db-0" + uid + "/db/0.log": early, "ns_db-0" + uid + "/db/1.log": late}, "db-0"},
		"a pod's containers": {loadtest.Files{"ns_db-0" + uid + "/db/0.log": early, "ns_db-0" + uid + "/proxy/0.log": early},
			"db-0/db db-0/proxy"},
		"two namespaces":      {loadtest.Files{"a_db-0" + uid + "/db/0.log": early, "b_db-0" + uid + "/db/0.log": early}, "a/db-0 b/db-0"},
		"the kubelet's links": {loadtest.Files{"db-0_ns_db-" + id + ".log": early, "db-1_ns_db-" + id + ".log": early}, "db-0 db-1"},
	} {
		t.Run(name, func(t *testing.T) {
			x, err := c.files.Load(t, ingest.Options{})
			require.NoError(t, err)
			require.Equal(t, c.want, strings.Join(x.Names(), " "))
		})
	}
}

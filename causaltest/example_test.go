package causaltest_test

import (
	"fmt"
	"io"
	"net/http"
	"net/http/httptest"
	"os"
	"strings"
	"sync"
	"testing"

	"github.com/causal-debug/causal/causaltest"
	"github.com/causal-debug/causal/record"
)

func Example() {
	t := exampleT{} // in a test, its *testing.T
	run := causaltest.Record(t)
	a, b := run.Process("a"), run.Process("b")
	a.Set("leader", true)
	stamp := a.Send("b") // a string, to carry in any message
	a.Set("leader", false)
	b.Receive(stamp)
	b.Set("leader", true)
	run.Never("count(p: p.leader) > 1") // fails: a steps down too late
	// Output:
	// FAIL  never count(p: p.leader) > 1: a consistent state shows it
}

// Money is conserved, since each balance changes in the same event as its message.
func ExampleRun_Always() {
	run := causaltest.Record(exampleT{})
	a, b := run.Process("a", "balance", 100), run.Process("b", "balance", 0)
	transfers := make(record.Chan[int])
	var bank sync.WaitGroup
	bank.Go(func() {
		transfers.Send(a, 30, "balance", 70, record.Payload("amount", 30))
		close(transfers)
	})
	balance := 0
	for m := range transfers {
		balance += m.Value
		b.Receive(m.Stamp, "balance", balance)
	}
	bank.Wait()
	run.Always("sum(p: p.balance) + sum(m in transit: m.amount) == 100")
	// Output:
	// pass  always sum(p: p.balance) + sum(m in transit: m.amount) == 100: no consistent state breaks it
}

// The response orders the server's write before the client's next step.
func ExampleRun_Never() {
	run := causaltest.Record(exampleT{})
	app, store := run.Process("app", "acked", false), run.Process("store", "saved", false)
	handler := http.HandlerFunc(func(w http.ResponseWriter, _ *http.Request) {
		store.Set("saved", true)
		_, _ = io.WriteString(w, "ok")
	})
	server := httptest.NewServer(store.Middleware(handler))
	defer server.Close()
	client := &http.Client{Transport: app.Transport(nil)}
	if response, err := client.Post(server.URL, "text/plain", nil); err == nil {
		app.Set("acked", true)
		_ = response.Body.Close()
	}
	run.Never("app.acked && !store.saved")
	// Output:
	// pass  never app.acked && !store.saved: no consistent state shows it
}

// exampleT stands in for a test, and prints the first line of each report.
type exampleT struct{ testing.TB }

func (exampleT) Helper()             {}
func (exampleT) Cleanup(func())      {}
func (exampleT) Name() string        { return "Example" }
func (exampleT) ArtifactDir() string { return os.DevNull }

func (t exampleT) Errorf(format string, args ...any) { t.Logf(format, args...) }

func (exampleT) Logf(format string, args ...any) {
	first, _, _ := strings.Cut(fmt.Sprintf(format, args...), "\n")
	fmt.Println(first)
}

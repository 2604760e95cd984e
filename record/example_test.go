package record_test

import (
	"fmt"
	"log"
	"log/slog"
	"os"
	"path/filepath"
	"regexp"

	"github.com/causal-debug/causal/record"
)

func ExampleOpen() {
	folder, _ := os.MkdirTemp("", "logs")
	a, err := record.Open(folder, "a", "leader", true)
	if err != nil {
		log.Fatal(err)
	}
	stamp := a.Send("b", "leader", false, record.Label("hand over"))
	_ = stamp // It goes in the message, and b passes it to Receive.
	if err := a.Close(); err != nil {
		log.Fatal(err)
	}
	printAndRemove(folder)
	// Output:
	// {"process":"a","init":{"leader":true}}
	// {"process":"a","send":…,"to":"b","state":{"leader":false},"label":"hand over","time":…,"@caller":…}
}

func ExampleProcess_LogHandler() {
	folder, _ := os.MkdirTemp("", "logs")
	a, err := record.Open(folder, "a")
	if err != nil {
		log.Fatal(err)
	}
	logger := slog.New(a.LogHandler(nil)) // or, in place of nil, the handler that the program had
	logger.Info("elected", "role", "leader", "term", 3)
	_ = a.Close()
	printAndRemove(folder)
	// Output:
	// {"process":"a","init":{}}
	// {"process":"a","state":{"role":"leader","term":3},"label":"elected","time":…,"@caller":…}
}

// printAndRemove prints a's log without the values that differ from run to run.
func printAndRemove(folder string) {
	text, _ := os.ReadFile(filepath.Join(folder, "a.jsonl"))
	fmt.Print(regexp.MustCompile(`("(?:send|time|@caller)":)"[^"]*"`).ReplaceAllString(string(text), "$1…"))
	_ = os.RemoveAll(folder)
}

package main

import (
	"fmt"
	"os"
	"strings"

	"github.com/spf13/cobra"

	"github.com/causal-debug/causal/hb"
	"github.com/causal-debug/causal/internal/analysis/question"
	"github.com/causal-debug/causal/internal/base/textfmt"
	"github.com/causal-debug/causal/predicate"
)

const predicateHelp = `
A predicate reads variables (p1.x, or x1 if one process alone has it), ranges
over processes with all, any, count, sum, min and max, and over messages with
"m in transit". Numbers are exact. causal analyze lists a log's variables.
Temporal operators look along the runs: AF(x) says that every run comes to x,
AG(x) that x holds from here on, and EP(x) that x may have held before.`

// comesBeforeLogs catches logs given where the predicate belongs.
func comesBeforeLogs(command *cobra.Command, args []string) error {
	first, last := args[0], args[len(args)-1]
	if last != "-" && exists(first) && (!exists(last) || strings.HasSuffix(first, "/")) {
		return fmt.Errorf("%s looks like the logs; they come last: causal %s", textfmt.Shell(first), command.Use)
	}
	return nil
}

func exists(path string) bool {
	_, err := os.Stat(path)
	return err == nil
}

// compile is question.Compile with its remarks said.
func (a *app) compile(g *hb.Graph, source string) (*predicate.Predicate, error) {
	p, doubts, err := question.Compile(g, source)
	if err != nil {
		return nil, err
	}
	a.console.say("note", p.Notes()...)
	return p, a.remark(doubts)
}

func (a *app) compileAll(g *hb.Graph, sources []string) (all []*predicate.Predicate, err error) {
	for _, source := range sources {
		p, err := a.compile(g, source)
		if err != nil {
			return nil, err
		}
		all = append(all, p)
	}
	return all, nil
}

// noteCaveats says those of an answer's caveats that a person will not read in the answer itself.
func (a *app) noteCaveats(answer *question.Answer) {
	if a.json {
		a.console.say("note", answer.Review.Notes()...)
	} else if answer.Review.Silence != "" {
		a.console.say("note", answer.Review.Silence)
	}
}

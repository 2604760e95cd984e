package main

import (
	"bufio"
	"cmp"
	"context"
	"fmt"
	"io"
	"runtime/debug"

	"github.com/spf13/cobra"

	"github.com/causal-debug/causal/hb"
	"github.com/causal-debug/causal/ingest"
	"github.com/causal-debug/causal/internal/base/diag"
	"github.com/causal-debug/causal/internal/base/outfile"
)

// status is the program's exit status.
type status int

const (
	statusYes status = iota
	statusNo
	statusError
	statusUndecided
)

// outputBuffer is what a pipe holds on Linux, so that a long list takes few writes.
const outputBuffer = 64 << 10

// version is set when release archives are built.
var version string

// app is one run of the program.
type app struct {
	stdin      io.Reader
	stdout     gate
	out        *bufio.Writer // on stdout
	files      outfile.Writer
	toTerminal bool
	colour     bool
	console    *console
	status     status
	// ended is the status of a command that has run. Its work may still be running too.
	ended *status
	// interrupt ends at Ctrl-C or SIGTERM, and at no limit.
	interrupt context.Context

	// readLogs is ingest.Load, unless a test asks many questions of the same logs.
	readLogs func(context.Context, []string, ingest.Options) (*hb.Graph, error)

	given  diag.Given
	json   bool
	input  inputFlags
	limits limitFlags
	inputs []string // the files read, which must not be written
}

// run is the whole program but for its signals, so that tests can call it.
func run(ctx context.Context, args []string, stdin io.Reader, stdout, stderr io.Writer) status {
	return newApp(stdin, stdout, stderr).execute(ctx, args)
}

func newApp(stdin io.Reader, stdout, stderr io.Writer) *app {
	a := &app{stdin: stdin, toTerminal: isTerminal(stdout), colour: wantsColour(stdout), console: newConsole(stderr), readLogs: ingest.Load}
	a.stdout.w = stdout
	if a.toTerminal {
		a.stdout.w = a.console.sharedWith(stdout)
	}
	a.out = bufio.NewWriterSize(&a.stdout, outputBuffer)
	return a
}

func (a *app) execute(ctx context.Context, args []string) status {
	a.interrupt = ctx
	root := a.rootCommand()
	root.SetArgs(shieldNegatives(root, commandFirst(root, args)))
	root.SetOut(a.out)
	root.SetErr(a.console.w)
	err := root.ExecuteContext(diag.ForCommand(ctx))
	if a.ended != nil {
		return *a.ended
	}
	return a.conclude(func() error { return err })
}

// conclude does work, prints what is left to print, and returns the exit status.
func (a *app) conclude(work func() error) (result status) {
	defer func() {
		if fault := recover(); fault != nil {
			a.console.say("error", fmt.Sprintf("internal fault: %v; please report it with the logs and the command\n%s", fault, debug.Stack()))
			result = statusError
		}
	}()
	err := work()
	err = cmp.Or(err, a.out.Flush())
	switch {
	case a.stdout.isShut.Load(): // the watchdog has had the last word
		return statusUndecided
	case err != nil:
		a.console.say("error", err.Error())
		return statusError
	}
	return a.status
}

func (a *app) rootCommand() *cobra.Command {
	root := &cobra.Command{
		Use:   "causal",
		Short: "Ask what could have happened in a distributed run, from its logs",
		Long: `Causal reads the event logs of a distributed run, rebuilds what happened before
what, and answers questions about every global state that the run may have
passed through.

LOGS are folders, files or - for standard input; the default is logs/.
Exit status: 0 yes or done, 1 no, 2 bad usage or input, 3 undecided.`,
		Example: `  causal simulate drift --bug -o logs      # a run to try it on
  causal analyze logs
  causal possibly '|x1-x2| > 50' logs`,
		Version: programVersion(), SilenceErrors: true, SilenceUsage: true,
	}
	root.SetFlagErrorFunc(flagError)
	root.PersistentPreRun = func(command *cobra.Command, _ []string) {
		a.given = givenFlags(command)
		a.console.given = a.given
	}
	a.addGroup(root, "Look at a run:",
		a.analyzeCommand(), a.viewCommand(), a.diagramCommand(), a.latticeCommand(), a.orderCommand(), a.runsCommand(), a.clocksCommand())
	a.addGroup(root, "Ask about it:",
		a.possiblyCommand(), a.definitelyCommand(), a.whenCommand(), a.rangeCommand(), a.checkCutCommand(), a.checkCommand())
	a.addGroup(root, "Make logs:", a.simulateCommand(), a.convertCommand(), a.rulesCommand())
	return root
}

// addGroup lists commands under a title in the help, and gives each the limits and guards that all have.
func (a *app) addGroup(root *cobra.Command, title string, commands ...*cobra.Command) {
	root.AddGroup(&cobra.Group{ID: title, Title: title})
	for _, command := range commands {
		command.GroupID = title
		command.Flags().SortFlags = false
		a.limit(command)
		refuseSecondValues(command)
		root.AddCommand(command)
	}
}

func programVersion() string {
	if info, ok := debug.ReadBuildInfo(); ok && version == "" {
		return info.Main.Version
	}
	return version
}

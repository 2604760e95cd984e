package main

import (
	"bufio"
	"fmt"

	"github.com/causal-debug/causal/internal/base/outfile"
	"github.com/causal-debug/causal/internal/output/report"
	"github.com/causal-debug/causal/internal/output/textpage"
)

// page returns the printer of standard output, which keeps its first error for the end.
func (a *app) page() textpage.Printer {
	return textpage.Printer{W: a.out, Colour: a.colour, Open: a.input.openCommand}
}

func (a *app) printf(format string, args ...any) { a.page().Printf(format, args...) }

func (a *app) writeJSON(o report.Object) error {
	return report.Write(a.out, report.Revised(o, a.given))
}

// flush shows what is printed so far, before long work or a remark.
func (a *app) flush() { _ = a.out.Flush() }

// writeTo writes a file whole, or standard output for "" and "-".
func (a *app) writeTo(path string, fill func(*bufio.Writer) error) error {
	if path == "" || path == "-" {
		return fill(a.out)
	}
	return a.files.Write(path, a.inputs, fill)
}

// checkOutput refuses a file that cannot be written, before any long work is done for it.
func (a *app) checkOutput(path string) error {
	if path == "" {
		return nil
	}
	return outfile.Check(path, a.inputs)
}

// refuseSharedOutput keeps a flag's output from being mixed with JSON.
func (a *app) refuseSharedOutput(flag, path string) error {
	if path == "-" && a.json {
		return fmt.Errorf("%s - and --json would share standard output; give %[1]s a file", flag)
	}
	return nil
}

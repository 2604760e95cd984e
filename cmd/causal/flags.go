package main

import (
	"errors"
	"fmt"
	"regexp"
	"slices"
	"strconv"
	"strings"
	"time"

	"github.com/dustin/go-humanize"
	"github.com/spf13/cobra"
	"github.com/spf13/pflag"

	"github.com/causal-debug/causal/internal/base/textfmt"
	"github.com/causal-debug/causal/predicate"
)

// flagError adds a remedy to Cobra's complaint about a flag.
func flagError(command *cobra.Command, err error) error {
	const mostTypos = 2 // A name that is further off is more likely another flag than a slip.
	remedy := ""
	if unknown, ok := errors.AsType[*pflag.NotExistError](err); ok && unknown.GetSpecifiedShortnames() == "" {
		var names []string
		command.Flags().VisitAll(func(f *pflag.Flag) { names = append(names, f.Name) })
		nearest := textfmt.Nearest(unknown.GetSpecifiedName(), names)
		switch {
		case unknown.GetSpecifiedName() == "each":
			remedy = "only possibly, definitely, range, when and check take it; "
			if slices.Contains(names, "group") {
				remedy += "here, open one group with --group, as in --group trace=ID; "
			}
		case textfmt.Distance(unknown.GetSpecifiedName(), nearest) <= mostTypos:
			remedy = "the nearest is --" + nearest + "; "
		}
	}
	return fmt.Errorf("%s; %ssee %s --help", textfmt.Safe(err.Error()), remedy, command.CommandPath())
}

// needs is a cobra.PositionalArgs that says what is missing.
func needs(n int, what string) cobra.PositionalArgs {
	return func(command *cobra.Command, args []string) error {
		if len(args) < n {
			example, _, _ := strings.Cut(strings.TrimSpace(command.Example), "\n")
			return fmt.Errorf("%s needs %s, as in: %s", command.Name(), what, example)
		}
		return nil
	}
}

// atMostOne returns the one of the named flags that was given, or "".
func atMostOne(command *cobra.Command, names ...string) (string, error) {
	given := slices.DeleteFunc(slices.Clone(names), func(name string) bool {
		f := command.Flags().Lookup(name)
		return !f.Changed || f.Value.Type() == "bool" && f.Value.String() == "false"
	})
	if len(given) > 1 {
		return "", fmt.Errorf("--%s and --%s cannot go together; choose one", given[0], given[1])
	}
	return strings.Join(given, ""), nil
}

// parsedFlag is a flag whose value is checked as it is read.
type parsedFlag struct {
	kind, text string
	parse      func(string) error
}

func (f *parsedFlag) Type() string   { return f.kind }
func (f *parsedFlag) String() string { return f.text }
func (f *parsedFlag) Set(text string) error {
	f.text = text
	return f.parse(text)
}

func durationFlag(set func(time.Duration)) pflag.Value {
	return &parsedFlag{kind: "duration", parse: func(text string) error {
		d, err := time.ParseDuration(text)
		if err != nil || d < 0 {
			return errors.New("expected a duration with its unit, as in 250us, 10ms, 30s or 2m")
		}
		set(d)
		return nil
	}}
}

// sizePattern is stricter than go-humanize, which would read 1,5GB as 15GB.
var sizePattern = regexp.MustCompile(`^(\d+(?:\.\d+)?) ?(?:([kmgt]i?b?)|i?b?)$`)

// parseSize takes MB for a million bytes, and M and MiB for 2^20. It returns 0 for
// what is no size, and at most an exbibyte, so that sums of sizes cannot overflow.
func parseSize(text string) int64 {
	match := sizePattern.FindStringSubmatch(strings.ToLower(text))
	if match == nil {
		return 0
	}
	number, unit := match[1], match[2]
	if len(unit) == 1 {
		unit += "i" // The library takes a bare M for a million.
	}
	// The pattern admits only numbers and known units, and too large a number is capped.
	n, _ := strconv.ParseFloat(number, 64)
	bytesPerUnit, _ := humanize.ParseBytes("1" + unit)
	return int64(min(n*float64(bytesPerUnit), humanize.EiByte))
}

func sizeFlag(size *int64) pflag.Value {
	return &parsedFlag{kind: "size", parse: func(text string) error {
		*size = parseSize(text)
		if *size == 0 {
			return errors.New("expected a size, as in 500MB or 4GiB")
		}
		return nil
	}}
}

// choiceFlag adds a flag that takes one of a few words, and completes them.
func choiceFlag(command *cobra.Command, choice *string, name, usage string, choices ...string) {
	command.Flags().Var(&parsedFlag{kind: "name", parse: func(text string) error {
		*choice = strings.ToLower(text)
		if !slices.Contains(choices, *choice) {
			return fmt.Errorf("expected one of %s", strings.Join(choices, ", "))
		}
		return nil
	}}, name, usage)
	_ = command.RegisterFlagCompletionFunc(name, cobra.FixedCompletions(choices, cobra.ShellCompDirectiveNoFileComp)) // the flag exists
}

func (a *app) jsonFlag(command *cobra.Command) {
	command.Flags().BoolVar(&a.json, "json", false, "answer in JSON")
}

// methodFlag is --method, which is "enumerate" or leaves the choice to the planner.
type methodFlag string

func (m *methodFlag) register(command *cobra.Command) {
	choiceFlag(command, (*string)(m), "method", "auto, or enumerate to walk every state with no shortcut", "auto", "enumerate")
}

func (m *methodFlag) options() predicate.Options {
	return predicate.Options{Enumerate: *m == "enumerate"}
}

// countFlag takes a whole number from 1.
func countFlag(n *int) pflag.Value {
	return &parsedFlag{kind: "N", parse: func(text string) (err error) {
		*n, err = strconv.Atoi(text)
		if err != nil || *n < 1 {
			return errors.New("expected a whole number from 1")
		}
		return nil
	}}
}

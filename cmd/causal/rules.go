package main

import (
	"fmt"
	"strings"

	"github.com/spf13/cobra"

	"github.com/causal-debug/causal/internal/base/presets"
	"github.com/causal-debug/causal/internal/base/textfmt"
)

func (a *app) rulesCommand() *cobra.Command {
	return &cobra.Command{
		Use:   "rules [PRESET]",
		Short: "Print the rules that are built in for a system, to copy and change",
		Long: `Print a preset: the rules that turn one system's log lines into roles, messages
and crashes. With no name, list the presets. Rules in a rules.txt beside the logs
are used in place of a preset.`,
		Example: `  causal rules
  causal rules etcd > logs/rules.txt`,
		Args: cobra.MaximumNArgs(1), ValidArgs: presets.Names(),
		RunE: func(_ *cobra.Command, args []string) error {
			if len(args) == 0 {
				a.listPresets()
				return nil
			}
			text, found := presets.Text(strings.ToLower(args[0]))
			if !found {
				return fmt.Errorf("there is no preset %q; the presets are %s", args[0], strings.Join(presets.Names(), ", "))
			}
			a.printf("%s", text)
			return nil
		},
	}
}

// listPresets describes each by its first line, which is a comment.
func (a *app) listPresets() {
	var rows [][]string
	for _, name := range presets.Names() {
		text, _ := presets.Text(name)
		first, _, _ := strings.Cut(text, "\n")
		rows = append(rows, []string{name, strings.TrimPrefix(first, "# ")})
	}
	a.page().Lines("", textfmt.Table(nil, rows))
}

package main

import (
	"cmp"
	"fmt"
	"slices"
	"strings"

	"github.com/spf13/cobra"
	"github.com/spf13/pflag"
)

// arrange rewrites a command line as "verb --flag=value -- operands". Left to itself,
// cobra would take the verb in "--json check" for a value, and -json for four flags.
func arrange(root *cobra.Command, args []string) ([]string, error) {
	var flags, names []string
	asked := ""
	all := everyFlag(root)
	err := all.ParseAll(doubleDashes(args), func(flag *pflag.Flag, value string) error {
		switch {
		case flag.Name == "help" || flag.Name == "h" || flag.Name == "version":
			asked = cmp.Or(asked, flag.Name)
		case flag.NoOptDefVal == "" && strings.HasPrefix(value, "--"):
			return needsValue(flag.Name)
		default:
			flags, names = append(flags, "--"+flag.Name+"="+value), append(names, flag.Name)
		}
		return nil
	})
	operands := all.Args()
	switch {
	case asked == "version":
		return []string{"--version"}, nil
	case asked == "" && err != nil:
		return nil, flagError(err)
	case len(operands) > 0 && operands[0] == "help":
		return helpOn(root, operands[1:]), nil
	case asked != "":
		return helpOn(root, operands), nil
	}
	verb, err := verbNamed(root, operands)
	if err != nil {
		return nil, err
	}
	for _, name := range names {
		if verb.Flags().Lookup(name) == nil {
			return nil, usageError{fmt.Errorf("%s does not take --%s", verb.Name(), name)}
		}
	}
	return slices.Concat(operands[:1], flags, []string{"--"}, operands[1:]), nil
}

// everyFlag can read a line whose verb is not yet known. A name that takes a value must do so in every verb.
func everyFlag(root *cobra.Command) *pflag.FlagSet {
	all := pflag.NewFlagSet(root.Name(), pflag.ContinueOnError)
	for _, name := range []string{"help", "h", "version"} {
		all.Bool(name, false, "")
	}
	for _, verb := range root.Commands() {
		all.AddFlagSet(verb.Flags())
	}
	return all
}

// doubleDashes lets a flag have one dash, as in Go's own tools.
func doubleDashes(args []string) []string {
	args = slices.Clone(args)
	for i, arg := range args {
		if arg == "--" {
			break
		}
		if len(arg) > 1 && arg[0] == '-' && arg[1] != '-' {
			args[i] = "-" + arg
		}
	}
	return args
}

func helpOn(root *cobra.Command, operands []string) []string {
	if verb, err := verbNamed(root, operands); err == nil {
		return []string{verb.Name(), "--help"}
	}
	return []string{"--help"}
}

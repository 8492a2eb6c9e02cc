package main

import (
	"errors"
	"fmt"
	"slices"
	"strconv"
	"strings"

	"cookieclash/internal/stack"
	"cookieclash/internal/words"
	"cookieclash/rfc6265"
)

// browsers are the choices of --browser, the default first.
var browsers = []rfc6265.Rules{rfc6265.Chromium, rfc6265.Firefox, rfc6265.RFC6265}

var flagsOf = map[string][]string{
	"check":  {"url", "server", "json", "show-values"},
	"header": {"url", "browser"},
}

// command is a parsed command line.
type command struct {
	name, file       string
	url              rfc6265.URL
	server           *stack.Stack
	rules            rfc6265.Rules
	rulesChosen      bool
	json, showValues bool
	help, version    bool
}

func usage() string {
	return `Usage:
  cookieclash check FILE [--url URL] [--server STACK] [--json] [--show-values]
  cookieclash header FILE --url URL [--browser ` + strings.Join(browserNames(), "|") + `]
  cookieclash --version

check prints the findings and the server-side fix.
header prints the Cookie header that a top-level navigation to URL would send.

FILE is a HAR, a JSON cookie export, a Netscape cookies.txt, or pasted Cookie or
Set-Cookie headers. - reads standard input. Flags may come before or after it.

  --url URL        the address of pasted headers; for any other file, check only its site
  --server STACK   say which duplicate this server reads, and write the fix for it
  --json           print the findings and the purge list as JSON
  --show-values    print cookie values, which are credentials
  --browser NAME   whose rules to follow (default: a HAR's own browser, or ` + browsers[0].String() + `)

Stacks: ` + strings.Join(stackNames(), ", ") + `

Exit status: 0 no problem (notes do not count), 1 a problem, 2 bad input or usage.
`
}

func browserNames() []string { return words.Distinct(browsers, rfc6265.Rules.String) }

func stackNames() []string {
	return words.Distinct(stack.All, func(s *stack.Stack) string { return s.ID })
}

// parseArgs does not use package flag, which stops at the file and echoes control characters.
func parseArgs(args []string) (*command, error) {
	c := &command{rules: browsers[0]}
	var operands, flags []string
	for len(args) > 0 {
		arg := args[0]
		args = args[1:]
		name, value, joined := strings.Cut(strings.TrimPrefix(strings.TrimPrefix(arg, "-"), "-"), "=")
		switch {
		case arg == "--":
			operands, args = append(operands, args...), nil
			continue
		case arg == "-" || !strings.HasPrefix(arg, "-"):
			operands = append(operands, arg)
			continue
		case name == "help" || name == "h":
			return &command{help: true}, nil
		case name == "version":
			return &command{version: true}, nil
		case joined:
		case name != "url" && name != "server" && name != "browser":
			value = "true"
		case len(args) == 0 || strings.HasPrefix(args[0], "--"):
			return nil, fmt.Errorf("--%s needs a value", name)
		default:
			value, args = args[0], args[1:]
		}
		if err := c.set(name, value); err != nil {
			return nil, err
		}
		flags = append(flags, name)
	}
	return c, c.complete(operands, flags)
}

func (c *command) set(flag, value string) (err error) {
	switch flag {
	case "url":
		c.url, err = rfc6265.ParseURL(value)
	case "server":
		if c.server = stack.Lookup(value); c.server == nil {
			err = notOneOf(value, stackNames())
		}
	case "browser":
		at := slices.Index(browserNames(), strings.ToLower(value))
		if at < 0 {
			err = notOneOf(value, browserNames())
		} else {
			c.rules, c.rulesChosen = browsers[at], true
		}
	case "json":
		c.json, err = parseSwitch(value)
	case "show-values":
		c.showValues, err = parseSwitch(value)
	default:
		err = errors.New("no such flag")
	}
	if err != nil {
		return fmt.Errorf("--%s: %w", flag, err)
	}
	return nil
}

func parseSwitch(value string) (bool, error) {
	on, err := strconv.ParseBool(value)
	if err != nil {
		return false, notOneOf(value, []string{"true", "false"})
	}
	return on, nil
}

func notOneOf(value string, choices []string) error {
	return fmt.Errorf("%q is not one of %s", value, strings.Join(choices, ", "))
}

func (c *command) complete(operands, flags []string) error {
	switch {
	case len(operands) == 0:
		return errors.New("give a command: check or header")
	case operands[0] == "help":
		c.help = true
		return nil
	case flagsOf[operands[0]] == nil:
		return fmt.Errorf("%q is not a command: use check or header", operands[0])
	case len(operands) == 1:
		return fmt.Errorf("%s needs a file, or - for standard input", operands[0])
	case len(operands) > 2:
		return fmt.Errorf("%s reads one file, but %q follows %q", operands[0], operands[2], operands[1])
	}
	c.name, c.file = operands[0], operands[1]
	for _, flag := range flags {
		if !slices.Contains(flagsOf[c.name], flag) {
			return fmt.Errorf("%s does not take --%s", c.name, flag)
		}
	}
	if c.name == "header" && c.url.Host == "" {
		return errors.New("header needs --url")
	}
	return nil
}

// Cookieclash finds clashing cookies in a cookie file or a HAR, as the DevTools panel does.
package main

import (
	"bufio"
	"errors"
	"fmt"
	"io"
	"os"
	"runtime/debug"

	"cookieclash"
	"cookieclash/internal/words"
)

// Scripts rely on these exit codes.
const (
	exitClean    = 0
	exitProblem  = 1
	exitBadInput = 2
)

func main() {
	// By default the heap grows to twice what is live, and sorting a large HAR keeps much alive.
	if os.Getenv("GOGC") == "" {
		debug.SetGCPercent(40)
	}
	out := bufio.NewWriter(os.Stdout)
	code, err := run(os.Args[1:], out)
	if err = errors.Join(err, out.Flush()); err != nil {
		fmt.Fprintln(os.Stderr, "cookieclash: "+words.Visible(err.Error()))
		code = exitBadInput
	}
	os.Exit(code)
}

func run(args []string, out io.Writer) (code int, err error) {
	c, err := parseArgs(args)
	switch {
	case err != nil:
		return exitBadInput, fmt.Errorf("%w (see cookieclash --help)", err)
	case c.help:
		fmt.Fprint(out, usage())
		return exitClean, nil
	case c.version:
		fmt.Fprintln(out, "cookieclash", cookieclash.Version())
		return exitClean, nil
	case c.name == "header":
		return exitClean, header(c, out)
	default:
		return check(c, out)
	}
}

func warn(sentence string) { fmt.Fprintln(os.Stderr, "warning: "+words.Visible(sentence)) }

// Cookieclash finds clashing cookies in a cookie file or a HAR, as the DevTools panel does.
package main

import (
	"bufio"
	"errors"
	"io"
	"os"
	"runtime/debug"
)

// Scripts rely on these exit codes.
const (
	exitClean    = 0
	exitProblem  = 1
	exitBadInput = 2
)

// errProblem ends a verb that found a problem, and has already printed it.
var errProblem = errors.New("a problem was found")

// usageError is a fault in the command line, as opposed to the file.
type usageError struct{ cause error }

func (e usageError) Error() string { return e.cause.Error() + " (see cookieclash --help)" }

func main() {
	// By default the heap grows to twice what is live, and sorting a large HAR keeps much alive.
	if os.Getenv("GOGC") == "" {
		debug.SetGCPercent(25)
	}
	out := bufio.NewWriter(os.Stdout)
	code, err := run(os.Args[1:], out)
	if err = errors.Join(err, out.Flush()); err != nil {
		say("cookieclash: " + err.Error())
		code = exitBadInput
	}
	os.Exit(code)
}

func run(args []string, out io.Writer) (code int, err error) {
	root := newRoot()
	if args, err = arrange(root, args); err != nil {
		return exitBadInput, err
	}
	root.SetArgs(args)
	root.SetOut(out)
	if err = root.Execute(); errors.Is(err, errProblem) {
		return exitProblem, nil
	}
	return exitClean, err
}

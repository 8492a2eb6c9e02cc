// Command bench measures Cookie Clash against its speed and size targets, each
// beside its baseline. docs/figures.md gives the method.
package main

import (
	"flag"
	"fmt"
	"log"
	"os"
	"regexp"
)

// figure is one line of the report.
type figure struct {
	what, measured, baseline, target string
	met                              bool
}

var benchmarks = []struct {
	name string
	run  func() []figure
}{
	// This comes first, because Linux counts a parent's size in a child's peak memory.
	{"crowd", crowd},
	{"first", firstResult}, {"popup", popupAnswer}, {"repaint", repaint}, {"cure", cure}, {"purge", purge}, {"burst", burst},
	{"poll", poll}, {"idle", idle}, {"recording", recordingCost}, {"restless", restless}, {"background", recordingMemory},
	{"engine", engine}, {"scaling", scaling}, {"watch", watchMemory}, {"module", module},
}

var rounds = flag.Int("rounds", 15, "how many times to take each measurement")

func main() {
	only := flag.String("only", "", "run the benchmarks that match this pattern")
	flag.Parse()
	log.SetFlags(0)
	pattern, err := regexp.Compile(*only)
	if err != nil || *rounds < 1 {
		log.Fatal("-only needs a regular expression, and -rounds a positive number")
	}
	missed := 0
	fmt.Println("| What | Measured | Baseline | Target | Met |\n|---|---|---|---|---|")
	for _, benchmark := range benchmarks {
		if !pattern.MatchString(benchmark.name) {
			continue
		}
		for _, f := range benchmark.run() {
			verdict := "yes"
			if !f.met {
				verdict = "**no**"
				missed++
			}
			fmt.Printf("| %s | %s | %s | %s | %s |\n", f.what, f.measured, f.baseline, f.target, verdict)
		}
	}
	if missed > 0 {
		fmt.Fprintf(os.Stderr, "Targets missed: %d\n", missed)
		os.Exit(1)
	}
}

// check panics, so that deferred calls close the browser: a failed step voids the measurement.
func check(err error) {
	if err != nil {
		panic(err)
	}
}

func must[T any](value T, err error) T {
	check(err)
	return value
}

// Proving breaks the logins of real apps in known ways, and grades what the product says of each.
//
//	proving replay [-update] [-show APP/CASE]      grades the recordings against the table, with no browser
//	proving try    [-app A,B] [-fault X,Y] [-v]    plays cases, and saves nothing
//	proving record [-app A,B] [-fault X,Y] [-v]    plays cases, and saves them
//	proving live   [-app A,B] [-fault X,Y] [-v]    plays cases through the real panel and the built command
//
// It runs in the root of the checkout. The healthy flow goes by the name "healthy". Package apps says how to add an app.
package main

import (
	"context"
	"errors"
	"flag"
	"fmt"
	"os"
	"os/signal"
	"path/filepath"
	"slices"
	"strings"
	"syscall"

	"cookieclash/internal/rig/casefiles"
	"cookieclash/internal/rig/replay"
	"cookieclash/test/proving/apps"
	"cookieclash/test/stories"
)

const home, recordings = "test/proving", "recordings"

// options are the flags of the verbs that play.
type options struct {
	apps, faults      []string
	isVerbose, unseal bool
	// exports has a live run open DevTools first, and check its own HAR in place of the panel.
	exports bool
}

func main() {
	ctx, stop := signal.NotifyContext(context.Background(), os.Interrupt, syscall.SIGTERM)
	err := run(ctx, os.Args[1:])
	stop()
	if err == nil {
		return
	}
	// The totals stay the last line.
	if !errors.Is(err, replay.ErrChanged) {
		fmt.Fprintln(os.Stderr, err)
	}
	os.Exit(1)
}

func run(ctx context.Context, args []string) error {
	if len(args) == 0 || !slices.Contains([]string{"replay", "try", "record", "live"}, args[0]) {
		return errors.New("usage: proving replay|try|record|live [-h]")
	}
	verb, flags := args[0], flag.NewFlagSet(args[0], flag.ExitOnError)
	var o options
	var update bool
	var show string
	flags.BoolVar(&o.unseal, "unseal", false, "show the cases of the sealed apps, which spoils them as a measure")
	if verb == "replay" {
		flags.BoolVar(&update, "update", false, "write the table of grades")
		flags.StringVar(&show, "show", "", "print the requests and headlines of this `APP/CASE`")
	} else {
		flags.Func("app", "play only these `APPS`", pick(&o.apps, appNames()))
		flags.Func("fault", "play only these `FAULTS`", pick(&o.faults, caseNames()))
		flags.BoolVar(&o.isVerbose, "v", false, "print each case's requests and headlines")
	}
	if verb == "live" {
		flags.BoolVar(&o.exports, "export", false, "compare with the HAR that DevTools itself exports, and not with the panel")
	}
	if err := flags.Parse(args[1:]); err != nil || flags.NArg() > 0 {
		return errors.Join(err, fmt.Errorf("%s takes only flags", verb))
	}
	if verb != "replay" {
		return playAll(ctx, verb, &o)
	}
	suite, err := loadSuite(home)
	if err != nil {
		return err
	}
	if suite.Update, suite.Unseal = update, o.unseal; show != "" {
		return suite.Show(os.Stdout, show)
	}
	return suite.Run(os.Stdout)
}

// pick reads a list of names with commas.
func pick(chosen *[]string, known []string) func(string) error {
	return func(list string) error {
		for name := range strings.SplitSeq(list, ",") {
			if !slices.Contains(known, name) {
				return fmt.Errorf("choose from %s", strings.Join(known, ", "))
			}
			*chosen = append(*chosen, name)
		}
		return nil
	}
}

func isPicked(chosen []string, name string) bool {
	return len(chosen) == 0 || slices.Contains(chosen, name)
}

func appNames() (names []string) {
	for _, app := range apps.All() {
		names = append(names, app.Name)
	}
	return names
}

// loadSuite takes the apps' word on which are sealed, so that unsealing one needs no new recording.
func loadSuite(folder string) (*replay.Suite, error) {
	all, err := replay.LoadAll(filepath.Join(folder, recordings))
	for _, r := range all {
		if at := slices.Index(appNames(), r.Name); at >= 0 {
			r.Sealed = apps.All()[at].Sealed
		}
	}
	others, storiesErr := stories.Recorded(filepath.Join(folder, "../stories"))
	files, filesErr := casefiles.Load(filepath.Join(folder, "../../../shared/data"))
	suite := &replay.Suite{Recordings: all, Others: append(others, files), Table: filepath.Join(folder, "grades.txt"), Noun: "apps"}
	return suite, errors.Join(err, storiesErr, filesErr)
}

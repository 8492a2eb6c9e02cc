// Command mutate switches off conditions at random, one at a time, and counts how many the fast tests notice.
// It changes no file, and runs in the root of the checkout.
//
//	mutate [-seed N] [-count N] [-packages A,B]
package main

import (
	"context"
	"errors"
	"flag"
	"fmt"
	"log"
	"math/rand/v2"
	"os"
	"os/signal"
	"strings"
)

const corePackages = "internal/record,internal/diagnose,internal/conflict,internal/jar,internal/login"

func main() {
	seed := flag.Uint64("seed", 1, "chooses the conditions")
	count := flag.Int("count", 24, "how many to switch off")
	packages := flag.String("packages", corePackages, "the `FOLDERS` to choose from; those that do not exist are skipped")
	flag.Parse()
	log.SetFlags(0)
	if *count < 1 || flag.NArg() > 0 {
		log.Fatal("usage: mutate [-seed N] [-count N] [-packages A,B], with a count of at least 1")
	}
	if err := run(*seed, *count, strings.Split(*packages, ",")); err != nil {
		log.Fatal("mutate: ", err)
	}
}

func run(seed uint64, count int, folders []string) error {
	ctx, stop := signal.NotifyContext(context.Background(), os.Interrupt)
	defer stop()
	all, err := conditionsIn(folders)
	if err != nil {
		return err
	}
	if len(all) == 0 {
		return errors.New("those packages have no conditions")
	}
	rand.New(rand.NewPCG(seed, 0)).Shuffle(len(all), func(i, j int) { all[i], all[j] = all[j], all[i] })
	scratch, err := os.MkdirTemp("", "mutate")
	if err != nil {
		return err
	}
	defer os.RemoveAll(scratch)

	b := builder{ctx: ctx, scratch: scratch}
	chosen, err := b.compiling(all[:min(count, len(all))])
	if err != nil {
		return err
	}
	fmt.Printf("Switching off %d of %d conditions, with seed %d\n", len(chosen), len(all), seed)
	suites, err := b.suites(chosen)
	if err != nil {
		return err
	}
	noticed := 0
	for _, c := range chosen {
		by, err := firstToNotice(ctx, c, suites[c.folder()], suites[replays])
		if err != nil {
			return err
		}
		if by == "" {
			fmt.Println("survived", c)
			continue
		}
		noticed++
		fmt.Printf("noticed  %s:%d, by %s\n", c.file, c.line, by)
	}
	fmt.Printf("%d of %d noticed\n", noticed, len(chosen))
	return nil
}

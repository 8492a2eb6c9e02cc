// Command soak plays seeded login histories whose good cookie is known, presses the panel's
// buttons on each in Chromium, and fails if one did harm, or if a clash was left without one.
package main

import (
	"cmp"
	"context"
	"errors"
	"flag"
	"fmt"
	"log"
	"os"
	"os/signal"
	"runtime"
	"slices"
	"sync"
	"time"
)

// batchSize histories share a jar and a journal, each on a site of its own.
const batchSize = 25

// mostStuck is how many histories may break off in one browser before it is given up, since each uses up a wait's patience.
const mostStuck = 5

func main() {
	count := flag.Int("histories", 2000, "how many to play")
	seed := flag.Uint64("seed", 1, "the first history's seed; each further one adds 1")
	browsers := flag.Int("browsers", runtime.NumCPU(), "how many to play at once")
	flag.Parse()
	log.SetFlags(0)
	if *count < 1 || *browsers < 1 {
		log.Fatal("soak: -histories and -browsers must be at least 1")
	}
	histories := make([]*history, *count)
	for i := range histories {
		histories[i] = generate(*seed + uint64(i))
	}
	if err := run(histories, *browsers); err != nil {
		log.Fatal("soak: ", err)
	}
}

func run(histories []*history, browsers int) error {
	ctx, stop := signal.NotifyContext(context.Background(), os.Interrupt)
	defer stop()
	begun := time.Now()
	outcomes, err := playAll(ctx, histories, browsers)
	for _, o := range outcomes {
		if o.missed() || len(histories) == 1 {
			fmt.Println(o)
		}
	}
	outcomes.print(os.Stdout)
	fmt.Printf("\n%d histories from seed %d in %.0f s. Replay one with: make soak HISTORIES=1 SEED=n\n",
		len(outcomes), histories[0].seed, time.Since(begun).Seconds())
	return errors.Join(err, outcomes.verdict())
}

// playAll shares the batches among some browsers. One that fails leaves the rest to the others.
func playAll(ctx context.Context, histories []*history, browsers int) (tally, error) {
	batches := make(chan []*history, len(histories))
	for batch := range slices.Chunk(histories, batchSize) {
		batches <- batch
	}
	close(batches)
	browsers = min(browsers, len(batches))
	tallies, errs := make([]tally, browsers), make([]error, browsers)
	var running sync.WaitGroup
	for i := range browsers {
		running.Go(func() { tallies[i], errs[i] = playBatches(ctx, batches) })
	}
	running.Wait()
	all := slices.Concat(tallies...)
	slices.SortFunc(all, func(a, b outcome) int { return cmp.Compare(a.seed, b.seed) })
	return all, errors.Join(errs...)
}

func playBatches(ctx context.Context, batches <-chan []*history) (outcomes tally, err error) {
	var p *player
	closePlayer := func() {
		if p != nil {
			p.close()
			p = nil
		}
	}
	defer closePlayer()
	timesStuck := 0
	for batch := range batches {
		for len(batch) > 0 {
			if p == nil {
				if p, err = launch(ctx); err != nil {
					return outcomes, err
				}
			}
			played, err := p.playUntilStuck(batch)
			if err != nil {
				return outcomes, err
			}
			outcomes, batch = append(outcomes, played...), batch[len(played):]
			if !played[len(played)-1].isStuck() {
				continue
			}
			// A browser that is stuck would fail every later history too.
			closePlayer()
			if timesStuck++; timesStuck == mostStuck {
				return outcomes, fmt.Errorf("gave up after %d histories broke off", timesStuck)
			}
		}
	}
	return outcomes, nil
}

func (p *player) playUntilStuck(batch []*history) (outcomes tally, err error) {
	if err := p.prepare(batch); err != nil {
		return nil, err
	}
	for _, h := range batch {
		o := p.play(h)
		if outcomes = append(outcomes, o); o.isStuck() {
			break
		}
	}
	return outcomes, nil
}

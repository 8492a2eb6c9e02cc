// Command soak plays seeded login histories whose good cookie is known, purges each in
// Chromium with the panel's own button, and fails if anything but a guess did harm.
package main

import (
	"context"
	"flag"
	"fmt"
	"log"
	"os"
	"os/signal"
	"slices"
	"strings"
	"time"
)

// batchSize histories share a jar and a journal, each on a site of its own.
const batchSize = 25

func main() {
	count := flag.Int("histories", 2000, "how many to play")
	seed := flag.Uint64("seed", 1, "the first history's seed; each further one adds 1")
	flag.Parse()
	log.SetFlags(0)
	if *count < 1 {
		log.Fatal("soak: -histories must be at least 1")
	}
	histories := make([]*history, *count)
	for i := range histories {
		histories[i] = generate(*seed + uint64(i))
	}
	if err := run(histories); err != nil {
		log.Fatal("soak: ", err)
	}
}

func run(histories []*history) error {
	ctx, stop := signal.NotifyContext(context.Background(), os.Interrupt)
	defer stop()
	p, err := launch(ctx)
	if err != nil {
		return err
	}
	defer p.close()

	s, begun := &soak{tally: tally{}, explainsAll: len(histories) == 1}, time.Now()
	for batch := range slices.Chunk(histories, batchSize) {
		if err = s.play(p, batch); err != nil {
			break
		}
	}
	s.tally.print(os.Stdout)
	fmt.Printf("\n%d histories from seed %d in %.0f s. Replay one with: make soak HISTORIES=1 SEED=n\n", s.played, histories[0].seed, time.Since(begun).Seconds())
	if len(s.wrongGuesses) > 0 {
		fmt.Println("Seeds of wrong guesses:", s.wrongGuesses)
	}
	if err == nil {
		err = s.verdict()
	}
	return err
}

// soak gathers the outcomes.
type soak struct {
	tally             tally
	played            int
	bad, wrongGuesses []uint64
	explainsAll       bool
}

func (s *soak) play(p *player, batch []*history) error {
	if err := p.prepare(batch); err != nil {
		return err
	}
	for _, h := range batch {
		o, err := p.play(h)
		if err != nil {
			return fmt.Errorf("seed %d, %s%w", h.seed, h, err)
		}
		s.played++
		s.tally.add(&o)
		isBad := o.didHarm() && !o.isGuess()
		if isBad {
			s.bad = append(s.bad, h.seed)
		} else if o.didHarm() {
			s.wrongGuesses = append(s.wrongGuesses, h.seed)
		}
		if isBad || s.explainsAll {
			fmt.Printf("Seed %d, %sBasis: %s. Deleted: %v\n  %s\n\n", h.seed, h, o.basis(), o.deleted,
				strings.Join(slices.Concat([]string{o.Offer}, o.Tries, []string{o.Notice}), "\n  "))
		}
	}
	return nil
}

func (s *soak) verdict() error {
	if len(s.bad) > 0 {
		return fmt.Errorf("a good or bystander cookie was deleted on evidence, with seeds %v", s.bad)
	}
	// A panel that deletes nothing does no harm either. Fewer histories may lack a basis by chance.
	for _, basis := range []string{"seen", "test"} {
		if r := s.tally[basis]; s.played >= 2*batchSize && (r == nil || r.cured == 0) {
			return fmt.Errorf("no history was cured with basis %q", basis)
		}
	}
	return nil
}

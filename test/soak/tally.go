package main

import (
	"errors"
	"fmt"
	"io"
	"slices"
	"text/tabwriter"
)

// enoughToCure is how many histories are sure to hold some that each purge can cure.
const enoughToCure = 100

type share struct{ part, whole int }

func (s share) percent() float64 { return 100 * float64(s.part) / float64(max(s.whole, 1)) }

func (s share) String() string { return fmt.Sprintf("%d of %d (%.1f%%)", s.part, s.whole, s.percent()) }

func where[T any](all []T, holds func(T) bool) []T {
	return slices.DeleteFunc(slices.Clone(all), func(one T) bool { return !holds(one) })
}

func shareOf[T any](all []T, holds func(T) bool) share {
	return share{len(where(all, holds)), len(all)}
}

// tally holds the outcomes, in the order of their seeds.
type tally []outcome

func (t tally) pressesOf(button string) (presses []press) {
	for _, o := range t {
		presses = append(presses, where(o.presses, func(p press) bool { return p.button == button })...)
	}
	return presses
}

func (t tally) seeds(holds func(outcome) bool) (seeds []uint64) {
	for _, o := range where(t, holds) {
		seeds = append(seeds, o.seed)
	}
	return seeds
}

func curedBy(presses []press) share {
	return shareOf(where(presses, func(p press) bool { return p.wasBroken }), func(p press) bool { return p.cured })
}

func (t tally) printButtons(w io.Writer) {
	table := tabwriter.NewWriter(w, 0, 0, 2, ' ', tabwriter.AlignRight)
	fmt.Fprintln(table, "button\tpresses\tpresses that did harm\tbroken logins cured\t")
	for _, button := range []string{seen, test, find, repeat, deleteScope} {
		presses := t.pressesOf(button)
		harmful := where(presses, func(p press) bool { return len(p.misses) > 0 })
		fmt.Fprintf(table, "%s\t%d\t%d\t%s\t\n", button, len(presses), len(harmful), curedBy(presses))
	}
	table.Flush()
}

func (t tally) printBroken(w io.Writer) {
	broken := where(t, func(o outcome) bool { return o.wasBroken })
	fmt.Fprintln(w, "\nOf the broken logins:")
	fmt.Fprintln(w, "  cured by a purge:", shareOf(broken, func(o outcome) bool { return o.wasCuredBy(seen, test, repeat) }))
	fmt.Fprintln(w, "  cured by a scope's Delete:", shareOf(broken, func(o outcome) bool { return o.wasCuredBy(deleteScope) }))
	fmt.Fprintln(w, "  ended by the server before any press:", shareOf(broken, func(o outcome) bool { return o.wasDead }))
}

func (t tally) printMisses(w io.Writer) {
	fmt.Fprintln(w, "\nHistories with a miss, and their seeds:")
	for _, m := range allMisses {
		seeds := t.seeds(func(o outcome) bool { return slices.Contains(o.misses(), m) })
		fmt.Fprintf(w, "  %s: %d %v\n", m, len(seeds), seeds)
	}
}

func (t tally) print(w io.Writer) {
	t.printButtons(w)
	t.printBroken(w)
	t.printMisses(w)
}

func (t tally) verdict() error {
	if missed := where(t, outcome.missed); len(missed) > 0 {
		return fmt.Errorf("%d of %d histories had a miss", len(missed), len(t))
	}
	if len(t) < enoughToCure {
		return nil
	}
	// A panel that offers nothing does no harm either.
	for _, button := range []string{seen, test, deleteScope} {
		if curedBy(t.pressesOf(button)).part == 0 {
			return fmt.Errorf("no history was cured by %q", button)
		}
	}
	if len(t.pressesOf(find)) == 0 {
		return errors.New("no history was offered Find the culprit")
	}
	return nil
}

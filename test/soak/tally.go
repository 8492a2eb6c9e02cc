package main

import (
	"fmt"
	"io"
	"slices"
	"strings"
	"text/tabwriter"
)

// The rows that are not a value of data-basis.
const (
	fellBack = "test, then guess"
	noButton = "no button"
)

// click is what the panel showed. It is empty if there was no button.
type click struct {
	Basis, Offer, Notice string
	Tries                []string
}

type outcome struct {
	click
	deleted          []role
	wasBroken, cured bool
}

// basis sets apart a test that fell back on a guess, provided that the panel said so both before and after the click.
func (o *outcome) basis() string {
	switch {
	case o.Basis == "":
		return noButton
	case o.Basis == "test" && strings.Contains(o.Offer, "probably") && strings.Contains(o.Notice, "could not tell"):
		return fellBack
	default:
		return o.Basis
	}
}

func (o *outcome) isGuess() bool { return o.basis() == "guess" || o.basis() == fellBack }

func (o *outcome) didHarm() bool {
	return slices.ContainsFunc(o.deleted, func(r role) bool { return r != stale })
}

type row struct {
	histories, purged, harmed, broken, cured int
	deleted                                  map[role]int
}

// tally has a row for each basis.
type tally map[string]*row

func (t tally) add(o *outcome) {
	if t[o.basis()] == nil {
		t[o.basis()] = &row{deleted: map[role]int{}}
	}
	r := t[o.basis()]
	r.histories++
	for count, holds := range map[*int]bool{&r.purged: len(o.deleted) > 0, &r.harmed: o.didHarm(), &r.broken: o.wasBroken, &r.cured: o.cured} {
		if holds {
			*count++
		}
	}
	for _, role := range o.deleted {
		r.deleted[role]++
	}
}

func (t tally) print(w io.Writer) {
	table := tabwriter.NewWriter(w, 0, 0, 2, ' ', tabwriter.AlignRight)
	fmt.Fprintln(table, "basis\thistories\tpurged\tgood deleted\tbystanders deleted\thistories harmed\tcured of broken\t")
	for _, basis := range []string{"seen", "test", fellBack, "guess", noButton} {
		if r := t[basis]; r != nil {
			fmt.Fprintf(table, "%s\t%d\t%d\t%d\t%d\t%d (%.1f%%)\t%d of %d\t\n", basis, r.histories, r.purged,
				r.deleted[good], r.deleted[bystander], r.harmed, 100*float64(r.harmed)/float64(r.histories), r.cured, r.broken)
		}
	}
	table.Flush()
}

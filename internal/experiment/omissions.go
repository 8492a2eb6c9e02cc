package experiment

import (
	"iter"
	"slices"
)

// fewLogins is how many login-like cookies are worth a try each.
const fewLogins = 6

// omissions yields sets of cookies to leave out, the likeliest to work first. A set works when it
// holds every culprit and nothing that the request needs. Names only decide the order.
func omissions(logins, others []int) iter.Seq[[]int] {
	all := slices.Concat(others, logins)
	sets := [][]int{others, all}
	split := all
	if len(logins) <= fewLogins {
		split = others
		sets = append(sets, slices.Collect(slices.Chunk(logins, 1))...)
	}
	// Any two cookies differ in some bit of their place, so one of these halves parts a culprit from one needed cookie.
	for bit := 1; bit < len(split); bit <<= 1 {
		sets = append(sets, share(split, bit, 2, 0), share(split, bit, 2, 1))
	}
	// One culprit of each sort, or several dead logins beside the good one.
	if len(logins) <= fewLogins {
		for i := range logins {
			sets = append(sets, slices.Concat(others, logins[i:i+1]), slices.Concat(others, logins[:i], logins[i+1:]))
		}
	}
	// The more cookies are needed, the smaller the share that can be left out.
	for _, shares := range []int{3, 5, 7, 11} {
		for which := range shares {
			sets = append(sets, share(all, 1, shares, which))
		}
	}
	sets = append(sets, slices.Collect(slices.Chunk(all, 1))...)
	return slices.Values(slices.DeleteFunc(sets, func(set []int) bool { return len(set) == 0 }))
}

// share deals the items out in runs, and gives one hand.
func share(items []int, run, hands, which int) (hand []int) {
	for place, item := range items {
		if place/run%hands == which {
			hand = append(hand, item)
		}
	}
	return hand
}

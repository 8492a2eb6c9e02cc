package experiment

import (
	"iter"
	"math/bits"
	"slices"

	"cookieclash/rfc6265"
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
	sets = append(sets, halves(split)...)
	// One culprit of each sort, or several dead logins beside the good one.
	if len(logins) <= fewLogins {
		for i := range logins {
			sets = append(sets, slices.Concat(others, logins[i:i+1]), slices.Concat(others, logins[:i], logins[i+1:]))
		}
	}
	sets = append(sets, fifths(all)...)
	sets = append(sets, slices.Collect(slices.Chunk(all, 1))...)
	return slices.Values(slices.DeleteFunc(sets, func(set []int) bool { return len(set) == 0 }))
}

// namesakes gives the sets whose loss leaves only the last of each name, only the one before, and so on: the newest first,
// since an older one may be its spent token. A login of several cookies is stale as a whole, and its members hold the
// same place among their namesakes.
func namesakes(sent []rfc6265.Cookie, droppable []int) (sets [][]int) {
	count, place, most := map[string]int{}, make([]int, len(sent)), 0
	for i := range sent {
		place[i] = count[sent[i].Name]
		count[sent[i].Name]++
		most = max(most, place[i]+1)
	}
	for kept := most - 1; kept >= 0; kept-- {
		sets = append(sets, slices.DeleteFunc(slices.Clone(droppable), func(i int) bool {
			return place[i] == min(kept, count[sent[i].Name]-1)
		}))
	}
	return slices.DeleteFunc(sets, func(set []int) bool { return len(set) == 0 })
}

// halves gives the fewest sets such that, of any two items, some set holds the first and not the second.
// That parts a culprit from one needed cookie. Each item joins its own choice of half the sets,
// and no such choice contains another, so 9 sets do for 126 items.
func halves(items []int) [][]int {
	for count := 2; ; count++ {
		sets, left := make([][]int, count), items
		for choice := uint(0); choice < 1<<count && len(left) > 0; choice++ {
			if bits.OnesCount(choice) != count/2 {
				continue
			}
			for i := range sets {
				if choice>>i&1 == 1 {
					sets[i] = append(sets[i], left[0])
				}
			}
			left = left[1:]
		}
		if len(left) == 0 {
			return sets
		}
	}
}

// fifths deals the items into five hands, five times over. An item's place picks a parabola modulo 5, and two
// parabolas meet at most twice. So among 125 items, two needed cookies can spoil only four of a culprit's five hands.
func fifths(items []int) [][]int {
	const n = 5
	sets := make([][]int, n*n)
	for place, item := range items {
		for deal := range n {
			hand := deal*n + (place+place/n*deal+place/n/n*deal*deal)%n
			sets[hand] = append(sets[hand], item)
		}
	}
	return sets
}

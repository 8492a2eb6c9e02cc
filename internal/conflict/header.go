package conflict

import (
	"slices"
	"strconv"

	"cookieclash/internal/group"
	"cookieclash/rfc6265"
)

// InHeader finds the conflicts among one request's cookies, and judges none. A bare header gives no scopes, so there each repeat of
// a name stands for another.
func InHeader(sent []rfc6265.Cookie) (conflicts []Conflict) {
	sent, repeats := slices.Clone(sent), map[string]int{}
	for i := range sent {
		if c := &sent[i]; c.Domain == "" {
			repeats[c.Name]++
			c.Domain = strconv.Itoa(repeats[c.Name])
		}
	}
	for _, family := range group.By(Wholes(sent), func(w *Whole) string { return w.Name }) {
		found := Conflict{Name: family[0].Name}
		for _, whole := range family {
			found.Members = append(found.Members, Member{Whole: whole})
		}
		if len(family) > 1 {
			conflicts = append(conflicts, found)
		}
	}
	return conflicts
}

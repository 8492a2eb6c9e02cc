package experiment

import (
	"slices"
	"strings"

	"cookieclash/internal/conflict"
	"cookieclash/internal/describe"
	"cookieclash/internal/words"
	"cookieclash/rfc6265"
)

// mostChoices bounds the combinations of scopes in one comparison.
const mostChoices = 12

// scopeGroup is conflicts with the same scopes, whose members go as pairs.
type scopeGroup struct {
	conflicts []conflict.Conflict
	sides     []rfc6265.Key
}

type groups []scopeGroup

// sideOf is a member's scope. The path counts only where it is all that sets two members apart,
// so that a login on / and its partner on /admin stay together.
func sideOf(c *conflict.Conflict, at int) rfc6265.Key {
	host := func(key rfc6265.Key) rfc6265.Key {
		key.Name, key.Path = "", "/"
		return key
	}
	side := host(c.Members[at].Key)
	if slices.ContainsFunc(c.Members, func(m conflict.Member) bool { return m.Key != c.Members[at].Key && host(m.Key) == side }) {
		side.Path = c.Members[at].Path
	}
	return side
}

// groupsOf leaves out the conflicts that would take too many tries.
func groupsOf(conflicts []conflict.Conflict) (all groups) {
	choices := 1
	for _, c := range conflicts {
		sides := make([]rfc6265.Key, len(c.Members))
		for i := range sides {
			sides[i] = sideOf(&c, i)
		}
		same := slices.IndexFunc(all, func(g scopeGroup) bool {
			return len(g.sides) == len(sides) && !slices.ContainsFunc(sides, func(side rfc6265.Key) bool {
				return !slices.Contains(g.sides, side)
			})
		})
		if same >= 0 {
			all[same].conflicts = append(all[same].conflicts, c)
		} else if choices*len(sides) <= mostChoices {
			choices, all = choices*len(sides), append(all, scopeGroup{[]conflict.Conflict{c}, sides})
		}
	}
	return all
}

// asSent stands in a choice for a group that is left as it is.
const asSent = -1

// choices lists the ways to take one side of some groups, the newest side first. Those that touch the fewest groups lead,
// so that a cure deletes nothing that had no part in it.
func (all groups) choices() [][]int {
	choices := [][]int{nil}
	for _, g := range all {
		var longer [][]int
		for _, choice := range choices {
			for side := len(g.sides) - 1; side >= asSent; side-- {
				longer = append(longer, append(slices.Clone(choice), side))
			}
		}
		choices = longer
	}
	touched := func(choice []int) int {
		return len(slices.DeleteFunc(slices.Clone(choice), func(side int) bool { return side == asSent }))
	}
	slices.SortStableFunc(choices, func(a, b []int) int { return touched(a) - touched(b) })
	return choices[1:]
}

// keep drops the members of every side but the chosen ones.
func (all groups) keep(sent []rfc6265.Cookie, choice []int) []rfc6265.Cookie {
	dropped := map[rfc6265.Key]bool{}
	for at, g := range all {
		for _, c := range g.conflicts {
			for i, member := range c.Members {
				for _, part := range member.Parts {
					dropped[part.Key] = choice[at] != asSent && sideOf(&c, i) != g.sides[choice[at]]
				}
			}
		}
	}
	return slices.DeleteFunc(slices.Clone(sent), func(c rfc6265.Cookie) bool { return dropped[c.Key] })
}

func (g *scopeGroup) names() string {
	return words.List(words.Distinct(g.conflicts, func(c conflict.Conflict) string { return describe.Name(c.Name) }))
}

func (all groups) label(choice []int) string {
	var parts []string
	for at, g := range all {
		if choice[at] != asSent {
			parts = append(parts, g.names()+" only from "+describe.Scope(g.sides[choice[at]]))
		}
	}
	return strings.Join(parts, "; ")
}

// record gives the members of one side the result that they work, and the others another.
func (g *scopeGroup) record(results conflict.Tests, request string, working int, otherwise conflict.Result) {
	for _, c := range g.conflicts {
		for i, member := range c.Members {
			result := otherwise
			if working != asSent && sideOf(&c, i) == g.sides[working] {
				result = conflict.Works
			}
			results[member.Key] = conflict.Tested{Value: member.Value(), Result: result, Request: request}
		}
	}
}

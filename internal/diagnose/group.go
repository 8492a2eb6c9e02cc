package diagnose

import "cookieclash/rfc6265"

// groupBy keeps both the groups and their items in order of first appearance.
func groupBy[T any, K comparable](items []T, key func(*T) K) [][]T {
	var groups [][]T
	at := map[K]int{}
	for i := range items {
		k := key(&items[i])
		index, seen := at[k]
		if !seen {
			index, at[k] = len(groups), len(groups)
			groups = append(groups, nil)
		}
		groups[index] = append(groups[index], items[i])
	}
	return groups
}

// BySite splits cookies by site, keeping their order.
func BySite(cookies []rfc6265.Cookie) [][]rfc6265.Cookie {
	sites := map[string]string{}
	return groupBy(cookies, func(c *rfc6265.Cookie) string {
		if sites[c.Domain] == "" {
			sites[c.Domain] = rfc6265.Site(c.Domain)
		}
		return sites[c.Domain]
	})
}

// Package group sorts items into lists by a key.
package group

// By keeps both the groups and their items in order of first appearance.
func By[T any, K comparable](items []T, key func(*T) K) [][]T {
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

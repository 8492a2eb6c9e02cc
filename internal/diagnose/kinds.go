package diagnose

import "slices"

// Kinds lists every kind of finding, in alphabetical order.
func Kinds() []Kind {
	kinds := make([]Kind, len(checks))
	for i, c := range checks {
		kinds[i] = c.kind
	}
	slices.Sort(kinds)
	return slices.Compact(kinds)
}

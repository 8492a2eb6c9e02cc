package mask

import (
	"slices"
	"strings"

	"cookieclash/internal/known"
)

// IsPaddedToken reports whether a cookie's name is really a token that was set without a name, and whose
// padding was taken for the "=". One "=" leaves no value to tell by, so there the name alone decides.
func IsPaddedToken(name, value string) bool {
	if value != "" && strings.Trim(value, "=") == "" {
		return true
	}
	last := name[strings.LastIndexAny(name, ".:|")+1:]
	if len(last)%4 != 3 || last == strings.ToLower(last) || last == strings.ToUpper(last) || !isToken(last) {
		return false
	}
	// A token may hold a word such as jwt by chance, but it changes between cases and digits far more often than a name.
	role := known.Name(name)
	return role.Role == 0 || role.Source != known.Known && 4*len(slices.Collect(Parts(last))) > len(last)
}

// isToken is for a word outside a path, where a long one in small letters is more likely the writer's own.
func isToken(word string) bool {
	const shortest, longestOwn = 10, 20
	isOneCase := word == strings.ToLower(word) || word == strings.ToUpper(word)
	mayBeOwn := isOneCase && !strings.ContainsAny(word, "0123456789") && (len(word) <= longestOwn || strings.ContainsAny(word, "_-"))
	return len(word) >= shortest && !mayBeOwn && !IsPlain(word)
}

package story

import "fmt"

// DeleteScope selects the Delete of a cookie's scope, in the conflict of that name.
func DeleteScope(conflict string, c Cookie) string {
	return fmt.Sprintf(`[data-conflict=%q] button[data-action="delete-scope"][data-domain=%q][data-path=%q]`, conflict, c.Domain, c.Path)
}

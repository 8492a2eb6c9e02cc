// Package page gives the command the script that the extension runs in a page.
package page

import _ "embed"

// ViewScript reports what a document shows of a login.
//
//go:embed view.js
var ViewScript string

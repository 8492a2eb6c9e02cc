// Package cookieclash gives the version number. It lies at the root because
// a package cannot embed a file from above its own folder.
package cookieclash

import (
	_ "embed"
	"encoding/json"
)

//go:embed manifest.json
var manifest []byte

// Version is the number in manifest.json, the only place where it is written.
func Version() string {
	var fields struct {
		Version string `json:"version"`
	}
	if err := json.Unmarshal(manifest, &fields); err != nil {
		panic("manifest.json: " + err.Error())
	}
	return fields.Version
}

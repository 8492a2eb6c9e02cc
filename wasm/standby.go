//go:build js && wasm

package main

import (
	"syscall/js"

	"cookieclash/panel"
)

// standBy keeps the first drawing of a hidden panel up to date, and gives the panel's
// host once it is shown. The other half is extension/devtools/standby.js.
func standBy(host js.Value, p *panel.Panel) js.Value {
	for {
		for p.Refresh(); p.Behind(); {
			p.Refresh()
		}
		// The promise never rejects.
		if shown, _ := await(host.Call("rest", p.Render())); shown.Truthy() {
			return shown
		}
	}
}

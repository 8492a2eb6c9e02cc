//go:build js && wasm

package main

import "syscall/js"

// dom holds every call that touches the page. The other half is extension/panel/dom.js.
type dom struct{ glue js.Value }

func (d dom) paint(html string) { d.glue.Call("paint", html) }

// wait gives the browser a turn, until its next "task" or "frame".
func (d dom) wait(until string) {
	// The promise never rejects.
	_, _ = await(d.glue.Call(until))
}

// listen reports the ID and value of each control that the user operates.
func (d dom) listen(handle func(id, value string)) {
	d.glue.Call("listen", js.FuncOf(func(_ js.Value, args []js.Value) any {
		handle(args[0].String(), args[1].String())
		return nil
	}))
}

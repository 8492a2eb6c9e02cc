//go:build js && wasm

package main

import (
	"encoding/json"
	"errors"
	"syscall/js"
)

// call runs a method of extension/panel/browser.js and waits for it. Arguments and
// result cross as one JSON string each, because every crossing is dear.
func call[T any](glue js.Value, method string, args ...any) (result T, err error) {
	encoded, err := json.Marshal(append([]any{}, args...))
	if err != nil {
		return result, err
	}
	reply, err := await(glue.Call("call", method, string(encoded)))
	if err != nil {
		return result, err
	}
	err = json.Unmarshal([]byte(reply.String()), &result)
	return result, err
}

func await(promise js.Value) (value js.Value, err error) {
	settled := make(chan struct{})
	resolve := js.FuncOf(func(_ js.Value, args []js.Value) any {
		value = args[0]
		close(settled)
		return nil
	})
	defer resolve.Release()
	reject := js.FuncOf(func(_ js.Value, args []js.Value) any {
		err = errors.New(args[0].Get("message").String())
		close(settled)
		return nil
	})
	defer reject.Release()
	promise.Call("then", resolve, reject)
	<-settled
	return value, err
}

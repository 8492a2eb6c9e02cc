package main

import (
	"bytes"
	"fmt"
	"os"
	"strings"
)

// module finds packages by their source files, which the module lists for stack traces.
func module() []figure {
	const limit = 8.0
	wasm := must(os.ReadFile("extension/cookieclash.wasm"))
	if !bytes.Contains(wasm, []byte("\x00syscall/js/")) {
		panic("the module does not list its source files")
	}
	var linked []string
	for _, heavy := range []string{"net/http", "html/template"} {
		if bytes.Contains(wasm, []byte("\x00"+heavy+"/")) {
			linked = append(linked, heavy)
		}
	}
	size := float64(len(wasm)) / 1e6
	measured := fmt.Sprintf("%.2f MB, with neither", size)
	if len(linked) > 0 {
		measured = fmt.Sprintf("%.2f MB, with %s", size, strings.Join(linked, " and "))
	}
	return []figure{{"WASM module", measured, "", fmt.Sprintf("≤ %g MB, no `net/http` or `html/template`", limit), size <= limit && len(linked) == 0}}
}

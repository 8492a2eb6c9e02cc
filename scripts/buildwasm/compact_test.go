//go:build dist

package main

import (
	"bytes"
	"os/exec"
	"testing"

	"github.com/stretchr/testify/require"
)

// printMemory instantiates the module on standard input, and runs none of its Go code.
const printMemory = `
const module = new WebAssembly.Module(require("fs").readFileSync(0));
const { exports } = new WebAssembly.Instance(module, { gojs: new Proxy({}, { get: () => () => {} }) });
process.stdout.write(new Uint8Array(exports.mem.buffer));`

func memoryAtStart(t *testing.T, module []byte) []byte {
	t.Helper()
	node := exec.Command("node", "-e", printMemory)
	node.Stdin = bytes.NewReader(module)
	memory, err := node.Output()
	require.NoError(t, err)
	return memory
}

func TestACompactedModuleStartsWithTheSameMemory(t *testing.T) {
	t.Chdir("../..")
	linked, err := link("./wasm")
	require.NoError(t, err)
	compacted, err := compact(linked)
	require.NoError(t, err)

	require.Less(t, len(compacted), len(linked)*95/100)
	memory := memoryAtStart(t, linked)
	require.True(t, bytes.Contains(memory, []byte("Test and purge")), "the memory holds the program's text")
	require.True(t, bytes.Equal(memory, memoryAtStart(t, compacted)))
}

func TestCompactRefusesWhatItDoesNotKnow(t *testing.T) {
	for module, cause := range map[string]string{
		"#!/bin/sh":                    "not a WebAssembly module",
		magic + "\x0c\x01\x00":         "unknown kind 12",
		magic + "\x08\x01\x00":         "start function already",
		magic + "\x0b\x03\x01\x01\x00": "no fixed address",
	} {
		_, err := compact([]byte(module))
		require.ErrorContains(t, err, cause)
	}
}

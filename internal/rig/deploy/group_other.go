//go:build !linux

package deploy

import (
	"os"
	"os/exec"
)

func isolate(*exec.Cmd) {}

// kill can fail only for a process that has already gone.
func kill(process *os.Process) { _ = process.Kill() }

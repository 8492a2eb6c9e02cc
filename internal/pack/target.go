package pack

import (
	"fmt"
	"os"
	"os/exec"
	"strings"
)

// Target is a platform that Go compiles for.
type Target struct{ OS, Arch string }

// goTool runs the go command for a target. It pins the settings by which one machine's output would differ from another's.
func (t Target) goTool(root string, args ...string) (string, error) {
	command := exec.Command("go", args...)
	command.Dir, command.Stderr = root, os.Stderr
	command.Env = append(os.Environ(), "GOOS="+t.OS, "GOARCH="+t.Arch, "CGO_ENABLED=0", "GOAMD64=v1", "GOARM64=v8.0")
	output, err := command.Output()
	if err != nil {
		return "", fmt.Errorf("go %s for %s/%s: %w", args[0], t.OS, t.Arch, err)
	}
	return strings.TrimSpace(string(output)), nil
}

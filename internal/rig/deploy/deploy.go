// Package deploy runs real apps on loopback, as children of a test and never as services.
//
// An app reads its port from PORT, its public address from ADDRESS, the key to its sessions from SECRET,
// and its own settings, as JSON, from SETTINGS.
package deploy

import (
	"crypto/rand"
	"errors"
	"fmt"
	"net"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"time"

	"cookieclash/internal/rig/chromium"
	"cookieclash/internal/rig/wait"
)

// Settings are an app's own, under the names that its documentation gives them.
type Settings map[string]any

// Env gives the settings as an app reads them.
func (s Settings) Env() string { return "SETTINGS=" + chromium.Quote(s) }

// Installed gives the path of something that scripts/install-apps.sh installs.
func Installed(path string) (string, error) {
	folder := os.Getenv("APP_PACKAGES")
	if folder == "" {
		return "", errors.New("APP_PACKAGES is not set: run this through make, which installs the apps")
	}
	return filepath.Join(folder, path), nil
}

// Command gives a shell command an app's environment. The secret is new each time, so a login from an earlier deployment is stale.
func Command(folder, script, address string, env ...string) *exec.Cmd {
	cmd := exec.Command("sh", "-c", "exec "+script)
	cmd.Dir = folder
	cmd.Env = append(os.Environ(), "ADDRESS="+address, "SECRET="+rand.Text()+rand.Text(), Settings{}.Env())
	cmd.Env = append(cmd.Env, env...)
	return cmd
}

// Run runs a command to its end.
func Run(cmd *exec.Cmd) error {
	if output, err := cmd.CombinedOutput(); err != nil {
		return fmt.Errorf("%s: %w\n%s", cmd, err, tail(string(output)))
	}
	return nil
}

// Server is a running process.
type Server struct {
	cmd    *exec.Cmd
	output strings.Builder
	ended  chan struct{}
}

// Start runs a server, and waits for it to listen.
func Start(cmd *exec.Cmd, network, address string) (*Server, error) {
	s := &Server{cmd: cmd, ended: make(chan struct{})}
	cmd.Stdout, cmd.Stderr, cmd.WaitDelay = &s.output, &s.output, time.Second
	isolate(cmd)
	if err := cmd.Start(); err != nil {
		return nil, err
	}
	go func() {
		// Being killed is the only way that a server ends well, so its status says nothing.
		_ = cmd.Wait()
		close(s.ended)
	}()
	var early error
	err := wait.Until("it to listen", func() (bool, error) {
		select {
		case <-s.ended:
			early = errors.New("it ended before it listened")
			return true, nil
		default:
		}
		connection, err := net.Dial(network, address)
		if err != nil {
			return false, err
		}
		return true, connection.Close()
	})
	if err = errors.Join(err, early); err != nil {
		return nil, fmt.Errorf("%w\n%s", err, s.Stop())
	}
	return s, nil
}

// Stop kills the server with its children, and gives the last that it printed.
func (s *Server) Stop() (output string) {
	kill(s.cmd.Process)
	<-s.ended
	return fmt.Sprintf("%s ended with:\n%s", s.cmd, tail(s.output.String()))
}

func tail(text string) string { return text[max(0, len(text)-2000):] }

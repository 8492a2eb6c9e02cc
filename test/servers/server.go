// Package servers runs generated snippets in the real frameworks, on loopback.
//
// Each folder in apps is a small application with three routes: login sets a
// new access cookie and uses the snippet, naive deletes the one on example.com
// and sets the new one in the framework's usual way, and read answers with the
// access cookie that the framework hands to its application.
package servers

import (
	"embed"
	"io/fs"
	"net"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"strings"
	"testing"

	"github.com/stretchr/testify/require"

	"cookieclash/internal/remedy"
	"cookieclash/internal/rig/wait"
)

//go:embed apps
var apps embed.FS

// A line that is only the comment <snippet> or <call> is replaced by that part of a snippet.
var marker = regexp.MustCompile(`(?m)(#|//) <(snippet|call)>$`)

// Server is one way to run one of the apps.
type Server struct {
	Name string
	// Stack is the ID of the stack whose snippet it runs.
	Stack string
	app   string
	// build and serve are shell commands. The routes are under prefix.
	build, serve, prefix string
}

// Start runs the app around a snippet until the test ends, and gives its port.
func (s Server) Start(t *testing.T, snippet remedy.Snippet) (port string) {
	t.Helper()
	folder, port := t.TempDir(), freePort(t)
	s.write(t, folder, port, snippet)
	require.NoError(t, os.Symlink(nodeModules(t), filepath.Join(folder, "node_modules")))
	command := func(script string) *exec.Cmd {
		cmd := exec.Command("sh", "-c", script)
		cmd.Dir, cmd.Env = folder, append(os.Environ(), "PORT="+port, "NEXT_TELEMETRY_DISABLED=1", "PATH="+os.Getenv("PATH")+":/usr/sbin")
		return cmd
	}
	output, err := command(s.build).CombinedOutput()
	require.NoError(t, err, "%s", output)

	var log strings.Builder
	process := command("exec " + s.serve)
	process.Stdout, process.Stderr = &log, &log
	require.NoError(t, process.Start())
	t.Cleanup(func() {
		// Being killed is the only way that a server ends, so its status says nothing.
		_ = process.Process.Kill()
		_ = process.Wait()
		if t.Failed() {
			t.Logf("%s printed:\n%s", s.Name, log.String())
		}
	})
	require.NoError(t, wait.Until(s.Name+" to listen", func() (bool, error) {
		connection, err := net.Dial("tcp", "127.0.0.1:"+port)
		if err != nil {
			return false, err
		}
		return true, connection.Close()
	}))
	return port
}

func (s Server) write(t *testing.T, folder, port string, snippet remedy.Snippet) {
	app, err := fs.Sub(apps, "apps/"+s.app)
	require.NoError(t, err)
	require.NoError(t, os.CopyFS(folder, app))
	require.NoError(t, fs.WalkDir(app, ".", func(path string, entry fs.DirEntry, err error) error {
		if err != nil || entry.IsDir() {
			return err
		}
		source, err := fs.ReadFile(app, path)
		if err != nil {
			return err
		}
		filled := marker.ReplaceAllStringFunc(strings.ReplaceAll(string(source), "<port>", port), func(found string) string {
			if strings.HasSuffix(found, "<call>") {
				return snippet.Call
			}
			return snippet.Code
		})
		return os.WriteFile(filepath.Join(folder, path), []byte(filled), 0o644)
	}))
}

func nodeModules(t *testing.T) string {
	folder := os.Getenv("SERVER_PACKAGES")
	require.NotEmpty(t, folder, "run these tests with make test-servers, which installs the frameworks")
	return filepath.Join(folder, "node_modules")
}

func freePort(t *testing.T) string {
	listener, err := net.Listen("tcp", "127.0.0.1:0")
	require.NoError(t, err)
	defer listener.Close()
	_, port, err := net.SplitHostPort(listener.Addr().String())
	require.NoError(t, err)
	return port
}

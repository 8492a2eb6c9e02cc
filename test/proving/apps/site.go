package apps

import (
	"errors"
	"fmt"
	"net"
	"net/http"
	"net/http/httptest"
	"os"
	"path/filepath"
	"strings"

	"cookieclash/internal/rig/deploy"
	"cookieclash/internal/rig/loopback"
)

// Domain is the app's own site. The extension watches it, and the proxy breaks the traffic of all its hosts.
// A provider belongs elsewhere, such as on id.provider.test, which is neither watched nor broken.
const Domain = "example.com"

// Settings reach an app through their Env.
type Settings = deploy.Settings

// Site is where an app is started. After the first failure its methods do nothing, and the start fails.
// Every command runs in sh, with the environment that package deploy describes and any further "NAME=value".
type Site struct {
	// Address is https://app.example.com, or the same over http.
	Address string
	// Ports has the loopback port behind each host.
	Ports map[string]string
	// Folders are those that were made for it.
	Folders []string

	root    string
	servers []*deploy.Server
	undo    []func()
	err     error
}

// Deploy starts an app from a checkout.
func Deploy(app *App, root, scheme string) (*Site, error) {
	s := &Site{Address: scheme + "://app." + Domain, Ports: map[string]string{}, root: root}
	if app.Start(s); s.err != nil {
		return nil, fmt.Errorf("starting %s over %s: %w\n%s", app.Name, scheme, s.err, s.Stop())
	}
	return s, nil
}

// Stop ends the servers, removes their folders, and gives the last that they printed.
func (s *Site) Stop() (output string) {
	for _, server := range s.servers {
		output += server.Stop()
	}
	for _, undo := range s.undo {
		undo()
	}
	return output
}

// Check fails the start, unless the error is nil.
func (s *Site) Check(err error) {
	if s.err == nil {
		s.err = err
	}
}

// At gives the address of another host, such as api.example.com, in the site's scheme.
func (s *Site) At(host string) string {
	scheme, _, _ := strings.Cut(s.Address, "://")
	return scheme + "://" + host
}

// Installed gives a path below APP_PACKAGES.
func (s *Site) Installed(path string) string {
	path, err := deploy.Installed(path)
	s.Check(err)
	return path
}

// Folder makes an empty one.
func (s *Site) Folder() string {
	folder, err := os.MkdirTemp("", "app")
	s.Check(err)
	s.Folders = append(s.Folders, folder)
	// What cannot be removed is left to the system's own sweep.
	s.undo = append(s.undo, func() { _ = os.RemoveAll(folder) })
	return folder
}

// Copy gives a fresh copy of a folder of the checkout, such as "test/apps/django".
func (s *Site) Copy(folder string) string {
	fresh := s.Folder()
	if s.err == nil {
		s.Check(os.CopyFS(fresh, os.DirFS(filepath.Join(s.root, folder))))
	}
	return fresh
}

// Link puts something installed, such as "node_modules", in a folder under its last name, and gives the folder.
func (s *Site) Link(folder, installed string) string {
	if source := s.Installed(installed); s.err == nil {
		s.Check(os.Symlink(source, filepath.Join(folder, filepath.Base(installed))))
	}
	return folder
}

// Write writes a file in a folder.
func (s *Site) Write(folder, name, text string) {
	if path := filepath.Join(folder, name); s.err == nil {
		s.Check(errors.Join(os.MkdirAll(filepath.Dir(path), 0o755), os.WriteFile(path, []byte(text), 0o644)))
	}
}

// Run runs a command to its end.
func (s *Site) Run(folder, script string, env ...string) {
	if s.err == nil {
		s.Check(deploy.Run(deploy.Command(folder, script, s.Address, env...)))
	}
}

// Background starts a server that the browser does not reach, such as a database, and waits for it to listen on 127.0.0.1:$PORT.
func (s *Site) Background(folder, script string, env ...string) (port string) {
	port, err := loopback.FreePort()
	if s.Check(err); s.err == nil {
		s.keep(deploy.Start(deploy.Command(folder, script, s.Address, append(env, "PORT="+port)...), "tcp", "127.0.0.1:"+port))
	}
	return port
}

// Serve is Background for a server that speaks plain http behind a public address. The proxy sends it Host and X-Forwarded-*.
func (s *Site) Serve(address, folder, script string, env ...string) (port string) {
	port = s.Background(folder, script, append(env, "ADDRESS="+address)...)
	s.route(address, port)
	return port
}

// Handle is Serve for an app in this process.
func (s *Site) Handle(address string, app http.Handler) {
	server := httptest.NewServer(app)
	s.undo = append(s.undo, server.Close)
	_, port, err := net.SplitHostPort(server.Listener.Addr().String())
	s.Check(err)
	s.route(address, port)
}

// MariaDB starts an empty database that takes any user, and gives its socket.
func (s *Site) MariaDB() (socket string) {
	if data := s.Folder(); s.err == nil {
		server, socket, err := deploy.MariaDB(data)
		s.keep(server, err)
		return socket
	}
	return ""
}

func (s *Site) keep(server *deploy.Server, err error) {
	if s.Check(err); err == nil {
		s.servers = append(s.servers, server)
	}
}

func (s *Site) route(address, port string) {
	_, rest, _ := strings.Cut(address, "://")
	host, _, _ := strings.Cut(rest, "/")
	s.Ports[host] = port
}

// serveNode serves one of the apps in test/apps/node.
func (s *Site) serveNode(address, file string, settings Settings, env ...string) (port string) {
	return s.Serve(address, s.Link(s.Copy("test/apps/node"), "node_modules"), "node "+file, append(env, settings.Env())...)
}

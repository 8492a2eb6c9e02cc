//go:build apps

package apps

import (
	"os"
	"path/filepath"

	"cookieclash/internal/rig/deploy"
	"cookieclash/internal/rig/loopback"
)

type settings = deploy.Settings

func (v *visit) installed(path string) string {
	path, err := deploy.Installed(path)
	v.must(err)
	return path
}

// copyOf gives a fresh copy of one of this package's folders.
func (v *visit) copyOf(folder string) string {
	fresh := v.TempDir()
	v.must(os.CopyFS(fresh, os.DirFS(folder)))
	return fresh
}

// deploy starts an app, in place of any that had its host, and gives its port.
func (v *visit) deploy(folder, script, address string, chosen settings, env ...string) (port string) {
	v.Helper()
	port, err := loopback.FreePort()
	v.must(err)
	v.keep(deploy.Start(deploy.Command(folder, script, address, append(env, chosen.Env(), "PORT="+port)...), "tcp", "127.0.0.1:"+port))
	v.proxy.route(address, port)
	return port
}

func (v *visit) deployNode(file, address string, chosen settings, env ...string) (port string) {
	v.Helper()
	folder := v.copyOf("node")
	v.must(os.Symlink(v.installed("node_modules"), filepath.Join(folder, "node_modules")))
	return v.deploy(folder, "node "+file, address, chosen, env...)
}

// keep lets a server that has started run until the test ends.
func (v *visit) keep(server *deploy.Server, err error) {
	v.Helper()
	v.must(err)
	v.Cleanup(func() {
		if output := server.Stop(); v.Failed() {
			v.Log(output)
		}
	})
}

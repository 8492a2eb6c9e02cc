package deploy

import (
	"errors"
	"net/url"
	"os"
	"os/exec"
	"path/filepath"
)

// ServeWordPress is the command for a folder that InstallWordPress has prepared.
const ServeWordPress = "php -q -S 127.0.0.1:$PORT -t public"

// MariaDB starts an empty database in a folder, which must have a path short enough for a socket. It takes any user.
func MariaDB(data string) (server *Server, socket string, err error) {
	socket = filepath.Join(data, "socket")
	server, err = Start(exec.Command("sh", "-c", `exec /usr/sbin/mariadbd --no-defaults --user="$(id -un)" --skip-networking --skip-grant-tables `+
		`--skip-innodb --default-storage-engine=MyISAM --datadir="$0" --socket="$1"`, data, socket), "unix", socket)
	return server, socket, err
}

// InstallWordPress fills a database and a copy of test/apps/packs/wordpress, and gives the environment to serve it with.
func InstallWordPress(folder, address, socket string) (env []string, err error) {
	source, missing := Installed("share/wordpress")
	public, err := url.Parse(address)
	if err = errors.Join(missing, err); err != nil {
		return nil, err
	}
	env = []string{"DATABASE_SOCKET=" + socket, "WORDPRESS_CONFIG=" + filepath.Join(folder, "config.php"), "SOURCE=" + source}
	if err := Run(Command(folder, `php install.php "$SOURCE"`, address, env...)); err != nil {
		return nil, err
	}
	link := filepath.Join(folder, "public", public.Path)
	return env, errors.Join(os.MkdirAll(filepath.Dir(link), 0o755), os.Symlink(source, link))
}

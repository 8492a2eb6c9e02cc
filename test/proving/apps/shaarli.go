package apps

import (
	"crypto/sha1"
	"fmt"
)

const shaarliSettings = `<?php /*
{
	"credentials": {"login": %q, "salt": "salt", "hash": "%x"},
	"general": {"title": "Liens", "timezone": "UTC", "retrieve_description": false, "enable_async_metadata": false},
	"privacy": {"force_login": true, "hide_public_links": true},
	"security": {"ban_after": 1000000},
	"thumbnails": {"mode": "none"},
	"translation": {"language": "fr"},
	"updates": {"check_updates": false}
}
*/ ?>`

// PHP's own server gives its address as the server's name, where Apache gives the host that was asked for.
const shaarliRouter = `<?php
if (is_file(__DIR__ . parse_url($_SERVER['REQUEST_URI'], PHP_URL_PATH))) return false;
$_SERVER['SERVER_NAME'] = explode(':', $_SERVER['HTTP_HOST'])[0];
$_SERVER['SERVER_PORT'] = 80;
$_SERVER['SCRIPT_NAME'] = '/index.php';
require 'index.php';
`

func init() {
	register(App{
		Name: "shaarli", Sealed: true, Language: "fr",
		Start: func(s *Site) {
			folder := s.Folder()
			s.Run(folder, `sh -c 'tar -cC "$ROOT" --exclude ./doc --exclude ./cache . | tar -x'`, "ROOT="+s.Installed("shaarli/usr/share/shaarli"))
			// Debian writes the system's folders into the code.
			s.Run(folder, `sed -i -E "s#/(usr/share|var/lib|var/cache)/shaarli#$PWD#" index.php init.php application/config/ConfigManager.php`)
			s.Run(folder, "mkdir cache pagecache sessions tmp")
			s.Write(folder, "data/config.json.php", fmt.Sprintf(shaarliSettings, Name, sha1.Sum([]byte(Password+Name+"salt"))))
			s.Write(folder, "router.php", shaarliRouter)
			s.Serve(s.Address, folder, `php -d session.save_path="$PWD/sessions" -S 127.0.0.1:$PORT router.php`)
		},
		// A first visit below /admin would leave a session cookie for that path, which hides the login there.
		Private: "/",
		IsIn:    Shows(`a[href$="/admin/logout"]`),
		Browse:  Clicks(`a[href$="/admin/tools"]`),
		LogOut:  Clicks(`a[href$="/admin/logout"]`),
	})
}

package apps

import (
	"crypto/sha1"
	"fmt"
)

func init() {
	register(App{
		Name: "deluge", Sealed: true, Traits: []Trait{SinglePage, Always200, OneAddress},
		Start: func(s *Site) {
			folder, root := s.Folder(), s.Installed("deluge/usr")
			// It has a password but no user names.
			s.Write(folder, "web.conf", fmt.Sprintf(`{"file": 2, "format": 1}{"first_login": false, "pwd_salt": "salt", "pwd_sha1": "%x"}`,
				sha1.Sum([]byte("salt"+Password))))
			// With no daemon to look for, nothing but the web interface runs.
			s.Write(folder, "hostlist.conf", `{"file": 3, "format": 1}{"hosts": []}`)
			// The page would always have a POST open for a daemon's events, and so never come to rest.
			s.Run(folder, `cp -R "$ROOT/lib/python3/dist-packages" packages`, "ROOT="+root)
			s.Run(folder, `sed -i "/this.getEvents();/d" packages/deluge/ui/web/js/deluge-all-debug.js`)
			s.Serve(s.Address, folder, `/usr/bin/python3 "$ROOT/bin/deluge-web" --do-not-daemonize --config "$PWD" --interface 127.0.0.1 --port $PORT`,
				"ROOT="+root, "PYTHONPATH="+folder+"/packages", "HOME="+folder)
		},
		Private: "/",
		IsIn:    Shows("#logout:not(.x-item-disabled)"),
		LogIn: func(u User, password string) {
			if refusal := ".x-window-dlg .x-toolbar-cell:not(.x-hide-offsets) button"; u.Has(refusal) {
				u.Click(refusal)
			}
			u.Fill("input[type=password]", password)
			u.Click(".x-window:has(input[type=password]) button")
		},
		LogOut: Clicks("#logout button"),
	})
}

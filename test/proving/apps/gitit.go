package apps

import (
	"crypto/sha512"
	"fmt"
)

func init() {
	register(App{
		Name: "gitit",
		Start: func(s *Site) {
			folder, root := s.Folder(), s.Installed("gitit/usr")
			// Its default for mathematics loads a script from another site.
			s.Write(folder, "gitit.conf", "address: 127.0.0.1\nrequire-authentication: read\nmath: raw\nmail-command:\n")
			s.Write(folder, "gitit-users", fmt.Sprintf(
				`[(%[1]q,User {uUsername = %[1]q, uPassword = Password {pSalt = "salt", pHashed = "%[2]x"}, uEmail = %[3]q})]`,
				Name, sha512.Sum512([]byte("salt"+Password)), Email))
			s.Write(folder, ".gitconfig", "[user]\nname = "+Name+"\nemail = "+Email+"\n")
			s.Serve(s.Address, folder, `"$ROOT/bin/gitit" --config-file gitit.conf --listen 127.0.0.1 --port $PORT`,
				"ROOT="+root, "HOME="+folder, "LC_ALL=C.UTF-8", "gitit_datadir="+root+"/share/gitit", "pandoc_datadir="+root+"/share/pandoc")
		},
		Private: "/_index",
		IsIn:    Says("Logout " + Name),
		Browse:  Clicks(`a[href$="/_categories"]`, `a[href$="/_index"]`),
		LogOut:  Clicks("#logoutlink"),
	})
}

package apps

import (
	"crypto/sha256"
	"fmt"
	"os"
)

// It has no IRC network, and no limit on connections from one address.
const zncSettings = `Version = 1.8.2
AnonIPLimit = 0
LoadModule = webadmin
<Listener web>
	Host = 127.0.0.1
	Port = PORT
	IPv6 = false
	AllowIRC = false
</Listener>
<User %s>
	Admin = true
	Pass = sha256#%x#salt#
</User>
`

func init() {
	register(App{
		Name: "znc", Sealed: true,
		Start: func(s *Site) {
			folder := s.Folder()
			s.Write(folder, "configs/znc.conf", fmt.Sprintf(zncSettings, Name, sha256.Sum256([]byte(Password+"salt"))))
			root := "ROOT=" + s.Installed("znc/usr")
			s.Run(folder, `cp -R "$ROOT/bin/znc" "$ROOT/share/znc/webskins" "$ROOT/share/znc/modules" .`, root)
			s.Run(folder, `cp "$ROOT/lib/znc/webadmin.so" modules`, root)
			start := `./znc --foreground --datadir "$PWD"`
			// It will not start as root.
			if os.Geteuid() == 0 {
				s.Run(folder, "chown -R 65534:65534 .")
				start = "setpriv --reuid 65534 --regid 65534 --clear-groups --pdeathsig keep " + start
			}
			s.Serve(s.Address, folder, `sh -c 'sed -i s/PORT/$PORT/ configs/znc.conf && exec `+start+`'`, "HOME="+folder)
		},
		Private: "/mods/global/webadmin/listusers",
		IsIn:    Shows(`a[href*="logout"]`),
		Browse:  Clicks(`a[href$="/webadmin/traffic"]`),
		LogOut:  Clicks(`a[href*="logout"]`),
	})
}

package apps

import (
	"crypto/pbkdf2"
	"crypto/sha512"
	"encoding/base64"
	"fmt"
)

// All that would look for peers or fetch a database is off, as is the ban after wrong passwords.
const qBittorrentSettings = `[LegalNotice]
Accepted=true
[BitTorrent]
Session\DHTEnabled=false
Session\LSDEnabled=false
Session\PeXEnabled=false
Session\Interface=lo
Session\InterfaceAddress=127.0.0.1
[Network]
PortForwardingEnabled=false
[Preferences]
Connection\ResolvePeerCountries=false
WebUI\Address=127.0.0.1
WebUI\UseUPnP=false
WebUI\MaxAuthenticationFailCount=0
WebUI\Username=%s
WebUI\Password_PBKDF2="@ByteArray(%s:%s)"
`

func init() {
	register(App{
		Name: "qbittorrent", Sealed: true, Traits: []Trait{SinglePage, OneAddress},
		Start: func(s *Site) {
			folder, salt, encode := s.Folder(), []byte("sixteen byte salt"), base64.StdEncoding.EncodeToString
			key, err := pbkdf2.Key(sha512.New, Password, salt, 100_000, sha512.Size)
			s.Check(err)
			s.Write(folder, "qBittorrent/config/qBittorrent.conf", fmt.Sprintf(qBittorrentSettings, Name, encode(salt), encode(key)))
			s.Serve(s.Address, folder, `"$PROGRAM" --profile="$PWD" --webui-port=$PORT`,
				"PROGRAM="+s.Installed("qbittorrent/usr/bin/qbittorrent-nox"), "HOME="+folder)
		},
		Private: "/",
		IsIn:    Shows("#logoutLink"),
		LogOut:  Clicks("#desktopNavbar li:has(#logoutLink) > a", "#logoutLink"),
	})
}

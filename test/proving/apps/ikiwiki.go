package apps

import (
	"io"
	"net/http"
	"net/http/cgi"
	"strings"
)

func init() {
	register(App{
		Name: "ikiwiki", Traits: []Trait{Always200, OneAddress},
		Start: func(s *Site) {
			folder, root := s.Folder(), s.Installed("ikiwiki/usr")
			env := []string{"ROOT=" + root, "PERL5LIB=" + root + "/share/perl5", "ADDRESS=" + s.Address, "HOME=" + folder}
			if strings.HasPrefix(s.Address, "https:") {
				env = append(env, "HTTPS=on")
			}
			// This stands for its own wrapper, which needs a C compiler. The two plugins log in through other hosts.
			s.Write(folder, "ikiwiki.sh", `exec /usr/bin/perl "$ROOT/bin/ikiwiki" --url $ADDRESS --cgiurl $ADDRESS/ikiwiki.cgi \
				--templatedir "$ROOT/share/ikiwiki/templates" --underlaydir empty --set underlaydirbase="$ROOT/share/ikiwiki" \
				--disable-plugin openid --disable-plugin emailauth "$@" source public`)
			s.Write(folder, "source/index.mdwn", "Welcome.\n")
			s.Run(folder, "mkdir empty")
			s.Run(folder, `cp "$ROOT/share/ikiwiki/basewiki/style.css" "$ROOT/share/ikiwiki/basewiki/local.css" source`, env...)
			s.Run(folder, "sh ikiwiki.sh", env...)
			s.Run(folder, `/usr/bin/perl -MStorable -e 'store {$ENV{NAME} => {password => $ENV{PASSWORD}, regdate => time}}, "source/.ikiwiki/userdb"'`,
				"NAME="+Name, "PASSWORD="+Password)

			server := http.NewServeMux()
			server.Handle("/", http.FileServer(http.Dir(folder+"/public")))
			server.Handle("/ikiwiki.cgi", &cgi.Handler{
				Path: "/bin/sh", Args: []string{"ikiwiki.sh", "--cgi"}, Root: "/ikiwiki.cgi", Dir: folder, Env: env,
				// Perl warns of a library at each refusal, and real errors are shown on the page.
				Stderr: io.Discard,
			})
			s.Handle(s.Address, server)
		},
		Private: "/ikiwiki.cgi?do=prefs",
		IsIn:    Shows("input[value=Logout]"),
		Browse:  Clicks(`input[value="Save Preferences"]`),
		LogOut:  Clicks("input[value=Logout]"),
	})
}

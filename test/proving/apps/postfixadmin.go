package apps

const postfixAdminSettings = `<?php
$CONF['default_language'] = 'de';
// The browser's language would win over the default.
unset($_SERVER['HTTP_ACCEPT_LANGUAGE']);
$CONF['emailcheck_resolve_domain'] = 'NO';
$CONF['password_validation'] = [];
`

func init() {
	register(App{
		Name: "postfixadmin", Language: "de",
		Start: func(s *Site) {
			folder, root := s.Folder(), "ROOT="+s.Installed("postfixadmin")
			s.Run(folder, `cp -R "$ROOT/usr/share/postfixadmin/." .`, root)
			// Debian links these to the system's folders.
			s.Run(folder, "rm config.inc.php config.local.php templates_c")
			s.Run(folder, "mkdir templates_c sessions")
			s.Run(folder, `cp "$ROOT/etc/postfixadmin/config.inc.php" .`, root)
			s.Write(folder, "dbconfig.inc.php", `<?php $dbtype = 'sqlite'; $dbname = __DIR__ . '/data.db'; $dbuser = $dbpass = '';`)
			s.Write(folder, "data.db", "")
			s.Write(folder, "config.local.php", postfixAdminSettings)
			php := `php -d session.save_path="$PWD/sessions" `
			s.Run(folder, php+"public/upgrade.php")
			s.Run(folder, php+`scripts/postfixadmin-cli.php admin add `+Email+` --superadmin 1 --active 1 --password "$PASSWORD" --password2 "$PASSWORD"`,
				"PASSWORD="+Password)
			s.Serve(s.Address, folder, php+"-S 127.0.0.1:$PORT -t public")
		},
		Private: "/main.php",
		IsIn:    Says("Angemeldet als"),
		LogIn:   func(u User, password string) { u.Submit(Email, password) },
		Browse:  Opens("/list.php?table=admin"),
		LogOut:  Clicks(`a[href*="login.php"]`),
	})
}

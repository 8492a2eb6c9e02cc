package apps

import "cookieclash/internal/rig/deploy"

func init() {
	register(App{
		Name: "wordpress",
		Start: func(s *Site) {
			folder := s.Copy("test/apps/packs/wordpress")
			env, err := deploy.InstallWordPress(folder, s.Address, s.MariaDB())
			s.Check(err)
			s.Serve(s.Address, folder, deploy.ServeWordPress, env...)
		},
		Private: "/wp-admin/tools.php",
		IsIn:    Shows("#wp-admin-bar-logout"),
		Browse: func(u User) {
			u.Open("/wp-admin/profile.php")
			u.Click("#submit")
		},
		// The admin bar's own link shows only under the pointer. This page asks to confirm.
		LogOut: func(u User) {
			u.Open("/wp-login.php?action=logout")
			u.Click(`a[href*="action=logout"]`)
		},
	})
}

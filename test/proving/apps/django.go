package apps

func init() {
	register(App{
		Name: "django",
		Start: func(s *Site) {
			// The default hasher takes longer than the rest of a case.
			quick := Settings{"PASSWORD_HASHERS": []string{"django.contrib.auth.hashers.MD5PasswordHasher"}}
			// Debian's packages belong to this Python, which need not be the first on the path.
			s.Serve(s.Address, s.Copy("test/apps/django"), "/usr/bin/python3 server.py", quick.Env())
		},
		Private: "/admin/",
		IsIn:    Shows("#user-tools"),
		Browse: func(u User) {
			u.Open("/admin/auth/user/1/change/")
			u.Click("[name=_save]")
		},
		LogOut: Clicks(`#user-tools a[href$="/logout/"], #logout-form button`),
	})
}

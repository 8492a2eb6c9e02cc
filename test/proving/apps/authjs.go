package apps

func init() {
	register(App{
		Name:    "authjs",
		Start:   func(s *Site) { s.serveNode(s.Address, "authjs.js", Settings{}) },
		Private: "/",
		IsIn:    Says("Hello, alice"),
		Browse: func(u User) {
			// Reading the session renews its cookie.
			u.Open("/auth/session")
			u.Open("/?page=2")
		},
		LogOut: Clicks("#logout", "form button"),
	})
}

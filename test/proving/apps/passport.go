package apps

func init() {
	register(App{
		Name:    "passport",
		Start:   func(s *Site) { s.serveNode(s.Address, "passport.js", Settings{}) },
		Private: "/",
		IsIn:    Says("Hello, alice"),
		Browse:  Opens("/?page=2"),
		LogOut:  Clicks("#logout"),
	})
}

package apps

func init() {
	register(App{
		Name:   "better-auth",
		Traits: []Trait{SinglePage},
		Start: func(s *Site) {
			api := s.At("api." + Domain)
			s.serveNode(s.Address, "single-page.js", Settings{"api": api})
			s.serveNode(api, "better-auth.js", Settings{"trustedOrigins": []string{s.Address}})
		},
		Private: "/",
		IsIn:    Says("Hello, alice"),
		Browse:  Opens("/?page=2"),
		LogOut:  Clicks("#logout"),
	})
}

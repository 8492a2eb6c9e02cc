package apps

func init() {
	register(App{
		Name: "rails",
		Start: func(s *Site) {
			s.Serve(s.Address, s.Copy("test/apps/packs/rails"), "/usr/bin/rackup -q -s webrick -o 127.0.0.1 -p $PORT")
		},
		Private: "/",
		IsIn:    Says("Hello, alice"),
		Browse:  Opens("/?page=2"),
		LogOut:  Clicks("#logout"),
	})
}

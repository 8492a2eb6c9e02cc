package apps

func init() {
	const issuer, consent = "https://id.provider.test", `form:has([value=consent]) button`
	register(App{
		Name:   "oidc",
		Traits: []Trait{Provider, AnyPassword},
		Start: func(s *Site) {
			provider := s.serveNode(issuer, "oidc-provider.js", Settings{"clients": []Settings{{
				"client_id": "app", "client_secret": Password,
				"redirect_uris": []string{s.Address + "/callback"}, "post_logout_redirect_uris": []string{s.Address + "/goodbye"},
			}}})
			s.serveNode(s.Address, "oidc-client.js", Settings{
				"issuerBaseURL": issuer, "clientID": "app", "clientSecret": Password, "authorizationParams": Settings{"response_type": "code"},
			}, "PROVIDER_PORT="+provider)
		},
		Private: "/",
		IsIn:    Says("Hello, alice"),
		LogIn: func(u User, password string) {
			if u.Submit(Name, password); u.Has(consent) {
				u.Click(consent)
			}
		},
		Browse: Opens("/?page=2"),
		LogOut: Clicks("#logout", "button[name=logout]"),
	})
}

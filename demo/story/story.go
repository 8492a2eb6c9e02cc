// Package story is a web app with the fault that Cookie Clash exists for: its
// dev environment sets cookies for all of example.com, and its API reads the
// last cookie of each name, as Django does.
package story

import (
	"crypto/rand"
	_ "embed"
	"fmt"
	"net"
	"net/http"
	"net/http/httptest"
	"strings"
	"sync"
	"time"
)

//go:embed page.html
var page string

//go:embed signin.html
var signInPage string

const site = "example.com"

type environment struct {
	name, secret string
	user         int
	cookieDomain string
}

// Call is one request for the signed-in user, as the API saw it.
type Call struct {
	Cookie string
	Status int
}

// App serves both environments on one loopback port, telling them apart by host.
type App struct {
	server       *httptest.Server
	environments map[string]*environment
	mutex        sync.Mutex
	lastCall     Call
}

// Start starts the app.
func Start() *App {
	app := &App{environments: map[string]*environment{
		"local": {name: "local", user: 7, secret: rand.Text()},
		"dev":   {name: "dev", user: 91, secret: rand.Text(), cookieDomain: site},
	}}
	routes := http.NewServeMux()
	for name, env := range app.environments {
		routes.HandleFunc("app-"+name+".example.com/{$}", func(w http.ResponseWriter, _ *http.Request) { fmt.Fprint(w, page) })
		routes.HandleFunc("app-"+name+".example.com/signin", func(w http.ResponseWriter, _ *http.Request) { fmt.Fprint(w, signInPage) })
		routes.HandleFunc("api-"+name+".example.com/login", func(w http.ResponseWriter, r *http.Request) { app.login(env, w, r) })
		routes.HandleFunc("api-"+name+".example.com/me", func(w http.ResponseWriter, r *http.Request) { app.me(env, w, r) })
	}
	routes.HandleFunc("/favicon.ico", func(w http.ResponseWriter, _ *http.Request) { w.WriteHeader(http.StatusNoContent) })
	app.server = httptest.NewServer(routes)
	return app
}

// Close stops the app.
func (a *App) Close() { a.server.Close() }

// URL gives an address on a host such as "app-local".
func (a *App) URL(host, path string) string {
	_, port, _ := net.SplitHostPort(a.server.Listener.Addr().String())
	return "http://" + host + ".example.com:" + port + path
}

// Clash lists the addresses that lead a browser to the 401.
func (a *App) Clash() []string {
	return []string{a.URL("api-local", "/login"), a.URL("api-dev", "/login"), a.URL("app-local", "/")}
}

// LastCall is the latest request for the signed-in user.
func (a *App) LastCall() Call {
	a.mutex.Lock()
	defer a.mutex.Unlock()
	return a.lastCall
}

// login takes any password, and also a bare GET, so that a link can stage the clash.
func (a *App) login(env *environment, w http.ResponseWriter, r *http.Request) {
	for _, token := range []struct {
		name     string
		lifetime time.Duration
	}{{"access", time.Hour}, {"refresh", 7 * 24 * time.Hour}} {
		Release(r.FormValue("release")).send(w, "api-"+env.name+"."+site, http.Cookie{
			Name: token.name, Value: env.issue(token.name, token.lifetime),
			Domain: env.cookieDomain, Path: "/", HttpOnly: true,
		})
	}
	http.Redirect(w, r, a.URL("app-"+env.name, "/"), http.StatusSeeOther)
}

func (a *App) me(env *environment, w http.ResponseWriter, r *http.Request) {
	token := ""
	for _, cookie := range r.CookiesNamed("access") {
		token = cookie.Value
	}
	user, err := env.verify(token)
	call, body := Call{r.Header.Get("Cookie"), http.StatusOK}, fmt.Sprintf("signed in as user %d", user)
	if err != nil {
		call.Status, body = http.StatusUnauthorized, err.Error()
	}
	a.mutex.Lock()
	a.lastCall = call
	a.mutex.Unlock()

	w.Header().Set("Access-Control-Allow-Origin", strings.TrimSuffix(a.URL("app-"+env.name, "/"), "/"))
	w.Header().Set("Access-Control-Allow-Credentials", "true")
	w.Header().Set("Cache-Control", "no-store")
	w.WriteHeader(call.Status)
	fmt.Fprint(w, body)
}

package diagnose

import (
	"fmt"

	"cookieclash/internal/describe"
	"cookieclash/rfc6265"
)

// portFight is the latest time that an app replaced a cookie set from another port of its host.
type portFight struct{ loser, winner rfc6265.URL }

// watchPorts notes one overwrite, which may be a hand-over between a page and its API.
// It is a problem once the first app writes back.
func (t turn) watchPorts(line *Line, record *nameRecord) {
	previous, seen := t.Origins[line.Cookie.Key]
	if !seen || line.Effect != rfc6265.Replaced || previous.URL.Host != t.URL.Host || previous.URL.Port == t.URL.Port || previous.Value == line.Cookie.Value {
		return
	}
	if record.ports == nil {
		record.ports = map[rfc6265.Key]*portFight{}
	}
	again := record.ports[line.Cookie.Key] != nil
	record.ports[line.Cookie.Key] = &portFight{previous.URL, t.URL}
	t.raisePortOverwrite(&line.Cookie, record.ports[line.Cookie.Key], again)
}

// checkPortReceives makes it a problem too when the first app is sent the other's login.
func (t turn) checkPortReceives(sent *rfc6265.Cookie, record *nameRecord) {
	fight := record.ports[sent.Key]
	if fight != nil && fight.loser.Host == t.URL.Host && fight.loser.Port == t.URL.Port && t.Origins[sent.Key].Value == sent.Value && isLogin(sent) {
		t.raisePortOverwrite(sent, fight, true)
	}
}

func (t turn) raisePortOverwrite(cookie *rfc6265.Cookie, fight *portFight, isProblem bool) {
	port := func(u rfc6265.URL) string {
		if u.Port == "" {
			return "the default port"
		}
		return "port " + u.Port
	}
	t.raise(&tracked{witnesses: []rfc6265.Cookie{*cookie}, Finding: Finding{
		Kind: PortOverwrite, Name: cookie.Name, IsNote: !isProblem, Cookies: []rfc6265.Cookie{*cookie},
		Cause: fmt.Sprintf("On %s, the app on %s overwrote the %s that %s had set, because cookies ignore ports.",
			t.URL.Host, port(fight.winner), describe.Name(cookie.Name), port(fight.loser)),
		Next: "Give each app its own cookie name, or its own host such as one.localhost and two.localhost.",
	}})
}

package main

import (
	"fmt"
	"math/rand/v2"
	"slices"
	"strconv"
)

type generator struct {
	*rand.Rand
	*history
	// chunks lists how many each login has in turn. It is empty for a cookie that is not split.
	chunks    []int
	byForm    bool
	loginPath string
}

func pick[T any](g *generator, choices ...T) T { return choices[g.IntN(len(choices))] }

// generate gives the same history for the same seed, whatever batch it is in.
func generate(seed uint64) *history {
	h := &history{seed: seed, site: fmt.Sprintf("h%d.test", seed)}
	g := &generator{Rand: rand.New(rand.NewPCG(seed, 0)), history: h}
	h.way = pick(g, recorded, recorded, recorded, ownAddress, ownAddress, ownAddress, public, oneTimeLink)
	h.readsLast = pick(g, false, true)
	h.denial = pick(g, byStatus, byStatus, byStatus, byRedirect, byRedirect, byRedirect, byBody, byBody, byTwoBodies, byNoisyBody)
	h.host = pick(g, "app.", "api-local.", "api.staging.") + h.site
	g.loginPath = pick(g, "/login", "/app/session")
	switch pick(g, "one", "pair", "chunks") {
	case "one":
		g.names = []string{pick(g, "sessionid", "connect.sid", "PHPSESSID", "auth", "u")}
	case "pair":
		g.names = []string{"access", "refresh"}
	case "chunks":
		g.split(pick(g, 2, 3), pick(g, 2, 3))
	}
	g.byForm, h.findsFirst = pick(g, false, true, true), pick(g, false, true)
	pick(g, g.widen, g.narrow, g.shareSite, g.movePath, g.openAnonymous, g.resplit)()
	g.addBystanders()

	h.isPage = h.way == ownAddress || h.way == recorded && pick(g, false, true)
	if h.pageHost = h.host; !h.isPage && pick(g, false, true) {
		h.pageHost = "www." + h.site
	}
	switch h.traits = drawTraits(h); {
	case h.logsOut:
		h.denial = byStatus
	case h.lacksRole:
		h.denial = pick(g, byPlainRedirect, byStatus)
	}
	return h
}

func (g *generator) split(chunks ...int) {
	g.names, g.chunks = []string{pick(g, "authjs.session-token", "appSession")}, chunks
}

func (g *generator) widen() {
	g.kind = "widened"
	g.maybeOnApex()
	g.logIn(g.host, g.own(), stale)
	g.logIn(g.host, g.wide(), good)
}

func (g *generator) narrow() {
	g.kind = "narrowed"
	g.maybeOnApex()
	g.logIn(g.host, g.wide(), stale)
	g.logIn(g.host, g.own(), good)
}

// shareSite has another environment, before or after, give its login to the whole site.
func (g *generator) shareSite() {
	g.kind = twoEnvironments
	g.logIn(g.host, g.own(), good)
	g.logIn(pick(g, "api-dev.", "")+g.site, g.wide(), stale)
	if pick(g, false, true) {
		slices.Reverse(g.responses)
	}
}

func (g *generator) movePath() {
	g.kind = "moved path"
	from := pick(g, g.own(), g.wide())
	to := scope{from.domain, "/app"}
	if pick(g, false, true) {
		from, to = to, from
	}
	g.logIn(g.host, from, stale)
	g.logIn(g.host, to, good)
}

// openAnonymous has a page that is no login start a session of its own, beside the shared login.
func (g *generator) openAnonymous() {
	g.kind = anonymous
	g.logIn(pick(g, "auth."+g.site, g.host), g.wide(), good)
	r := response{host: g.host, path: "/promo"}
	for _, name := range g.names {
		if len(g.chunks) > 0 {
			name += ".0"
		}
		r.cookies = append(r.cookies, cookie{name, pick(g, g.value(), g.value(), ""), scope{"", "/"}, stale})
	}
	g.responses = append(g.responses, r)
}

// resplit has a server that reads the shorter set join it to the other's last chunk, and so see neither.
func (g *generator) resplit() {
	g.split(pick(g, []int{3, 2}, []int{2, 3})...)
	pick(g, g.movePath, g.movePath, g.widen, g.narrow)()
	g.kind = unequalChunks
}

// maybeOnApex leaves the host-only flag as all that sets two scopes apart.
func (g *generator) maybeOnApex() {
	if g.IntN(6) == 0 {
		g.host = g.site
	}
}

func (g *generator) wide() scope { return scope{g.site, "/"} }

func (g *generator) own() scope {
	if g.host != g.site && g.IntN(4) == 0 {
		return scope{g.host, "/"}
	}
	return scope{"", "/"}
}

func (g *generator) value() string { return fmt.Sprintf("%016x%08x", g.Uint64(), g.Uint32()) }

func (g *generator) logIn(host string, where scope, role role) {
	r := response{host: host, path: g.loginPath, isPost: g.byForm}
	for _, name := range g.names {
		parts := []string{name}
		if len(g.chunks) > 0 {
			parts = nil
			for i := range g.chunks[len(g.responses)] {
				parts = append(parts, name+"."+strconv.Itoa(i))
			}
		}
		for _, part := range parts {
			r.cookies = append(r.cookies, cookie{part, g.value(), where, role})
		}
	}
	g.responses = append(g.responses, r)
}

// addBystanders puts cookies that no login needs anywhere among the logins.
func (g *generator) addBystanders() {
	own := response{host: g.host, path: "/news"}
	other := response{host: "www." + g.site, path: "/news"}
	for _, twin := range [][3]string{
		{"_ga", "GA1.1.17.1700000000", "GA1.2.42.1700000001"},
		{pick(g, "lang", "django_language", "NEXT_LOCALE"), "de", "en"},
		{pick(g, "cookie_consent", "OptanonConsent"), "all", pick(g, "all", "necessary")},
	} {
		if g.IntN(3) == 0 {
			own.cookies = append(own.cookies, cookie{twin[0], twin[1], scope{"", "/"}, bystander})
			other.cookies = append(other.cookies, cookie{twin[0], twin[2], g.wide(), bystander})
		}
	}
	for _, name := range []string{"cart", "csrftoken", "blog_session"} {
		if g.IntN(3) == 0 {
			by := pick(g, &own, &other)
			by.cookies = append(by.cookies, cookie{name, g.value(), pick(g, scope{"", "/"}, g.wide()), bystander})
		}
	}
	for _, r := range []response{own, other} {
		if len(r.cookies) > 0 {
			g.responses = slices.Insert(g.responses, g.IntN(len(g.responses)+1), r)
		}
	}
}

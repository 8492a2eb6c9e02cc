package main

import (
	"crypto/sha256"
	"fmt"
	"slices"
	"strconv"
	"strings"

	"cookieclash/internal/rig/story"
)

// login is the server's record of the good login.
type login struct {
	*history
	// issued lists its cookies, as first set and then as each renewal set them.
	issued  [][]cookie
	revoked bool
}

func newLogin(h *history) *login { return &login{history: h, issued: [][]cookie{h.cookiesOf(good)}} }

func (l *login) newest() []cookie { return l.issued[len(l.issued)-1] }

func (l *login) valid() [][]cookie {
	switch {
	case l.revoked:
		return nil
	case l.rotates:
		return [][]cookie{l.newest()}
	}
	return l.issued
}

func (l *login) spent() (spent [][]cookie) {
	if l.rotates {
		spent = slices.Clone(l.issued[:len(l.issued)-1])
	}
	if l.staleIsSpent {
		spent = append(spent, l.cookiesOf(stale))
	}
	return spent
}

// read takes a name's value as a framework does, and joins chunks until one is missing.
func (l *login) read(cookies []cookie, name string) string {
	values := map[string]string{}
	for _, c := range cookies {
		if _, repeated := values[c.name]; !repeated || l.readsLast {
			values[c.name] = c.value
		}
	}
	parts := []string{values[name]}
	for i := 0; values[name+"."+strconv.Itoa(i)] != ""; i++ {
		parts = append(parts, values[name+"."+strconv.Itoa(i)])
	}
	return strings.Join(parts, "")
}

// namesMatching counts the login's names whose value, as it is read from a request, is that of one of some sets.
func (l *login) namesMatching(sent []cookie, sets [][]cookie) (count int) {
	for _, name := range l.names {
		if slices.ContainsFunc(sets, func(set []cookie) bool { return l.read(set, name) == l.read(sent, name) }) {
			count++
		}
	}
	return count
}

func (l *login) accepts(sent []cookie) bool { return l.namesMatching(sent, l.valid()) == len(l.names) }

func (l *login) isAnonymous(sent []cookie) bool {
	return l.namesMatching(sent, [][]cookie{nil}) == len(l.names)
}

// use judges a request, with all that this changes on the server, and gives the cookies to set.
func (l *login) use(sent []cookie) (accepted bool, renewed []cookie) {
	if l.detectsReuse && l.namesMatching(sent, l.spent()) > 0 {
		l.revoked = true
	}
	if accepted = l.accepts(sent); accepted && (l.rotates || l.slides) {
		for _, c := range l.newest() {
			c.value = fmt.Sprintf("%.12x", sha256.Sum256([]byte(c.value)))
			renewed = append(renewed, c)
		}
		l.issued = append(l.issued, renewed)
	}
	return accepted, renewed
}

// useAny is use for a service that tries each duplicate, and so finds the login wherever it stands in the header.
func (l *login) useAny(sent []cookie) (accepted bool, renewed []cookie) {
	for _, set := range l.valid() {
		isMissing := func(c cookie) bool { return !slices.Contains(sent, cookie{name: c.name, value: c.value}) }
		if !slices.ContainsFunc(set, isMissing) {
			return l.use(set)
		}
	}
	return false, nil
}

// logOut ends the login, and gives the cookies to delete.
func (l *login) logOut() []cookie {
	l.revoked = true
	return l.newest()
}

// isAliveWith says whether the server would still take some of these cookies, if they were sent alone.
func (l *login) isAliveWith(held []story.Cookie) bool {
	isMissing := func(c cookie) bool { return !slices.ContainsFunc(held, c.is) }
	return slices.ContainsFunc(l.valid(), func(set []cookie) bool { return !slices.ContainsFunc(set, isMissing) })
}

// roleOf goes by name and value, which no two cookies of different roles share.
func (l *login) roleOf(held story.Cookie) role {
	for _, c := range slices.Concat(slices.Concat(l.issued...), l.cookiesOf(stale)) {
		if c.is(held) {
			return c.role
		}
	}
	return bystander
}

// lost gives the role of each cookie that is gone from a jar. One that was only renewed is still there.
func (l *login) lost(before, after []story.Cookie) (roles []role) {
	for _, was := range before {
		remains := func(now story.Cookie) bool {
			isRenewed := l.roleOf(was) == good && l.roleOf(now) == good
			if isRenewed {
				now.Value = was.Value
			}
			return now == was
		}
		if !slices.ContainsFunc(after, remains) {
			roles = append(roles, l.roleOf(was))
		}
	}
	return roles
}

// sentFrom lists what a request for the guarded address would carry.
// Chromium lists its jar in the order of the Cookie header, and every path of a history covers that address.
func (l *login) sentFrom(jar []story.Cookie) []story.Cookie {
	return where(jar, func(c story.Cookie) bool {
		return c.Domain == l.host || strings.HasPrefix(c.Domain, ".") && strings.HasSuffix("."+l.host, c.Domain)
	})
}

// worksWith says whether a jar's next request would be accepted, without sending one that would spend a token.
func (l *login) worksWith(jar []story.Cookie) bool {
	var sent []cookie
	for _, c := range l.sentFrom(jar) {
		sent = append(sent, cookie{name: c.Name, value: c.Value})
	}
	return l.accepts(sent)
}

// clashIn lists the stale cookies of a jar that are sent beside a good one of their name. They all have one scope.
func (l *login) clashIn(jar []story.Cookie) []story.Cookie {
	sent := l.sentFrom(jar)
	return where(sent, func(c story.Cookie) bool {
		isTwin := func(other story.Cookie) bool {
			return l.roleOf(other) == good && baseName(other.Name) == baseName(c.Name)
		}
		return l.roleOf(c) == stale && slices.ContainsFunc(sent, isTwin)
	})
}

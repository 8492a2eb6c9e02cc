package traffic

import (
	"slices"
	"strings"
	"time"

	"cookieclash/internal/known"
	"cookieclash/rfc6265"
)

const (
	// awaitReach is how long a cookie that was set is expected to come back.
	awaitReach  = 15 * time.Minute
	mostAwaited = 20
)

// Awaited is a cookie that a flow set, and that has not come back yet.
type Awaited struct {
	Cookie rfc6265.Cookie
	Role   known.Role
	Set    Stop
	// answered is when it was set, and form is the page that the user was on.
	answered time.Time
	form     rfc6265.URL
	// page is the chain of redirects in which it was set.
	page int
	// isOnlyLogin is false for a cookie that may be harmless to lose: a third party's, or one that a call did not ask for.
	isOnlyLogin bool
	// isPassed is set once a request has done without it.
	isPassed bool
	// wasFolded is set for one that was joined to another cookie, whose coming back proves nothing.
	wasFolded bool
	// Part is what the answer that set it was to a login.
	Part
	// isForAnyone is set for what a plain page gives to each visitor, and no other host can be expecting.
	isForAnyone bool
	// ignored is the fact that the browser did not act on its line, if it did not.
	ignored *Unkept
	// secondTry is the failure of a login that was sent again for lack of its first cookie, and set this one.
	secondTry *Failure
}

func (t memory) await() {
	if t.Asset || t.Script || len(t.row.Lines) == 0 {
		return
	}
	tab, setsLogin := t.tabOf(t.row), t.row.setsLogin()
	for _, line := range t.row.Lines {
		tab.awaited = slices.DeleteFunc(tab.awaited, func(a *Awaited) bool { return a.Cookie.Key == line.Cookie.Key })
		if role := t.awaitedRole(line, setsLogin); role != 0 {
			t.awaitLine(line, role)
		}
	}
	for _, unkept := range t.row.facts.Unkept {
		if t.wasMeantAsLogin(unkept) {
			awaited := t.awaitCookie(unkept.Cookie, known.Session)
			awaited.Cookie.Expires, awaited.wasFolded = time.Time{}, unkept.Slip == SlipFolded
		}
	}
}

func (t memory) awaitLine(line *Line, role known.Role) {
	awaited := t.awaitCookie(line.Cookie, role)
	isOfLine := func(u *Unkept) bool { return u.Slip == SlipIgnored && u.Cookie.Key == line.Cookie.Key }
	if at := slices.IndexFunc(t.row.facts.Unkept, isOfLine); at >= 0 {
		awaited.ignored = t.row.facts.Unkept[at]
	}
}

func (t memory) awaitCookie(cookie rfc6265.Cookie, role known.Role) *Awaited {
	tab := t.tabOf(t.row)
	awaited := &Awaited{Cookie: cookie, Role: role, Set: t.row.Stop(), answered: t.Answered, form: tab.shown, page: t.row.Page}
	isPlainPage := t.IsPage() && t.Method == "GET" && (t.Location.Host == "" || t.Location.Host == t.URL.Host)
	awaited.Part, awaited.isForAnyone = t.row.Part, isPlainPage && known.Address(t.URL).Purpose == 0 && !t.row.IsCallback
	if f := t.row.Failure; f != nil && f.Manner == Restarted && t.Method == "POST" && f.Missing.Set.Method == "POST" {
		if first := f.Missing.Set.URL; first.Host == t.URL.Host && first.Path == t.URL.Path {
			awaited.secondTry = f
		}
	}
	// A call that goes without a login which has worked is given a session that nobody wants.
	_, hasWorked := t.record(cookie.Name).worked[t.URL.Host]
	isBareCall := hasWorked && t.Header == "" && !t.IsPage()
	isUnasked := t.row.IsThirdParty() || t.mayBeIgnored() || isBareCall
	awaited.isOnlyLogin = !isUnasked || t.row.LogsIn || t.Method == "POST" && !t.row.IsThirdParty()
	tab.awaited = append(tab.awaited[max(0, len(tab.awaited)+1-mostAwaited):], awaited)
	return awaited
}

// wasMeantAsLogin is for a new cookie that a post or a redirect lost by a slip in its line. Its name may say nothing.
func (t memory) wasMeantAsLogin(u *Unkept) bool {
	role := known.Cookie(&u.Cookie).Role
	isStored := slices.ContainsFunc(t.row.Lines, func(l *Line) bool { return l.Stores() && l.Cookie.Name == u.Cookie.Name })
	isNew := !isStored && !t.row.CarriedName(u.Cookie.Name) && !known.IsTombstone(u.Cookie.Value)
	isStep := (t.Method == "POST" || t.Location.Host != "") && t.row.Failure == nil && !known.IsLogout(t.URL)
	mayIdentify := role == 0 || role.Identifies()
	return u.Slip != SlipIgnored && isNew && isStep && mayIdentify
}

// awaitedRole is 0 for a line whose cookie the app can do without, or has already.
func (t memory) awaitedRole(line *Line, setsLogin bool) known.Role {
	if !line.meansToStore() || t.row.Carried(&line.Cookie) || t.row.IsSpare(line) {
		return 0
	}
	role := t.record(line.Cookie.Name).roleOf(&line.Cookie).Role
	isItsOnlyCookie := role == 0 && !setsLogin
	switch {
	case role.Identifies(), role == known.State:
		return role
	case isItsOnlyCookie && t.row.StartsSignOn:
		return known.State
	case isItsOnlyCookie && (t.Method == "POST" || t.Location.Host != "" || known.LooksLikeID(line.Cookie.Value)):
		return known.Session
	default:
		return 0
	}
}

// IsSpare reports whether the app can do without a line that came to nothing: the same answer stored its name or its value, or
// only sent the browser on to https.
func (r *Row) IsSpare(line *Line) bool {
	isTwin := func(kept *Line) bool {
		isCopy := kept.Cookie.Value == line.Cookie.Value && strings.Contains(kept.Cookie.Name, line.Cookie.Name)
		return kept.Stores() && (kept.Cookie.Name == line.Cookie.Name || isCopy)
	}
	isUpgrade := r.URL.Scheme == "http" && r.Location.Scheme == "https" && r.Location.Path == r.URL.Path
	return !line.Stores() && (isUpgrade && r.Method == "GET" || slices.ContainsFunc(r.Lines, isTwin))
}

package jar

import (
	"slices"

	"cookieclash/internal/record"
	"cookieclash/rfc6265"
)

// isWaived reports whether the browser that made a file does not apply one of the engine's rules: because of its version,
// or because it was seen to keep such a cookie.
func (t turn) isWaived(reason rfc6265.Reason, cookie *rfc6265.Cookie) bool {
	switch reason {
	case rfc6265.CrossSite:
		return cookie.SameSite == rfc6265.SameSiteUnspecified && (t.Browser.HasNoLaxDefault() || t.tolerated[reason])
	case rfc6265.SameSiteNoneInsecure:
		return t.Browser.TakesNoneWithoutSecure() || t.tolerated[reason]
	default:
		return false
	}
}

func (t turn) lessWaived(reasons []rfc6265.Reason, cookie *rfc6265.Cookie) []rfc6265.Reason {
	if reasons = slices.DeleteFunc(reasons, func(r rfc6265.Reason) bool { return t.isWaived(r, cookie) }); len(reasons) == 0 {
		return nil
	}
	return reasons
}

// withholds gives the reasons why this browser keeps a cookie from the request.
func (t turn) withholds(cookie rfc6265.Cookie) []rfc6265.Reason {
	predicted := t.lessWaived(t.rules.Withholds(cookie, t.Request, t.Started), &cookie)
	if t.Said != nil && t.Said.Withheld[cookie.Key] != nil {
		return record.Outrank(t.Said.Withheld[cookie.Key], predicted)
	}
	return predicted
}

// tolerate stores a cookie that only waived rules refuse.
func (t turn) tolerate(line *record.Line) {
	if line.Effect != rfc6265.Refused || line.Deletes {
		return
	}
	if line.Reasons = t.lessWaived(line.Reasons, &line.Cookie); line.Reasons != nil {
		return
	}
	line.Effect = rfc6265.Stored
	if slices.ContainsFunc(t.jar.Cookies(t.site, t.Answered), func(c rfc6265.Cookie) bool { return c.Key == line.Cookie.Key }) {
		line.Effect = rfc6265.Replaced
	}
	t.jar.Put(line.Cookie)
}

package diagnose

import (
	"fmt"
	"strings"
	"time"

	"cookieclash/internal/describe"
	"cookieclash/internal/login"
	"cookieclash/internal/record"
)

// NotKept is a login cookie that the server sent and no rule refused, yet that the browser never stored.
const NotKept Kind = "not-kept"

var notKeptCheck = &check{kind: NotKept, step: login.Stored, explains: notKept}

func notKept(_ *pass, s *suspect) (Finding, bool) {
	if s.Line == nil {
		return Finding{}, false
	}
	name, place, f := describe.Name(s.Name), describe.Place(s.Set.URL), Finding{Exchange: s.Set.ID}
	switch {
	case s.IsFolded:
		f.Reason, f.Brief, f.Change = "folded", "joined to another line", lineFor(s.Cookie)
		f.Gist = name + " was lost in a Set-Cookie header that holds several cookies"
		f.Cause = fmt.Sprintf("%s joined %s and another cookie with a comma into one Set-Cookie header, "+
			"which a browser reads as one cookie.", place, name)
		f.Next = "Send each cookie in a header of its own. " +
			"Look for a proxy or gateway that merges headers, or code that uses get() in place of getSetCookie()."
	case s.Line.Deletes:
		lasting := s.Cookie
		lasting.Expires = time.Time{}
		f.Reason, f.Brief, f.Change = "expired", "already expired", lineFor(lasting)+"; Max-Age=3600"
		f.Gist = name + " had already expired when it was set"
		f.Cause = fmt.Sprintf("%s sent %s with an expiry that had already passed, so the browser dropped it.", place, name)
		f.Next = "Use Max-Age, in seconds. If you keep Expires, work it out for each response, and check its unit."
	case s.Line.Effect == record.Ignored:
		f.Reason, f.Brief, f.Change = "credentials", "ignored", withCredentials
		why := because(s.Line.LackedCredentials) + " the call that set it omitted credentials"
		if !s.Set.IsCrossOrigin() && !s.Set.Script && !s.Line.LackedCredentials {
			why += ", or cookies are blocked"
		}
		f.Gist = name + " was never stored, " + why
		f.Cause = fmt.Sprintf("%s sent %s, but the browser ignored it, %s.", place, name, strings.Replace(why, " that set it", "", 1))
		f.Next = "Send that call with credentials too: without them, a browser neither sends cookies nor stores them."
	case s.wasIgnoredInFile():
		f.Reason, f.Brief, f.Change = "credentials", "ignored", withCredentials
		f.Gist = name + " was never stored, probably because the call that set it omitted credentials"
		f.Cause = fmt.Sprintf("%s sent %s, but no request carried it back, probably because that call omitted credentials.", place, name)
		f.Next = "Send that call, and the later ones, with credentials: without them, a browser neither sends cookies nor stores them."
	case s.isUnaccountedFor():
		f.Brief, f.Gist = "never came back", name+" was set, and did not come back"
		f.Cause = fmt.Sprintf("%s set %s, but %s came without it.", place, name, requestOf(s.At))
		f.Next = "Look for a script, an extension or a setting of the browser that removes or blocks it."
	default:
		return f, false
	}
	return f, true
}

// wasIgnoredInFile goes by a cookie that never came back, since a file does not say whether a line was ignored.
func (s *suspect) wasIgnoredInFile() bool {
	return s.Set.Live == nil && s.Set.MayBeIgnored() && s.Held != nil && s.Held.Reasons == nil && !s.hasWorked
}

// isUnaccountedFor is true for a login's cookie that never came back, for no reason that the records show.
func (s *suspect) isUnaccountedFor() bool {
	isUnexplained := s.Held == nil && s.Replacement == nil && (s.Loss == nil || s.Loss.What == record.Deleted && s.Loss.By == nil)
	return isUnexplained && s.IsGiven && !s.hasWorked && !s.isOutranked && s.At.IsInScopeOf(s.Key) && !s.At.IsThirdParty()
}

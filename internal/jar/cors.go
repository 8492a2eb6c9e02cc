package jar

import (
	"slices"
	"strings"

	"cookieclash/internal/record"
	"cookieclash/rfc6265"
)

// denialBy applies the Fetch standard's checks for a request with credentials, in which * is no wildcard.
func denialBy(p *record.Permit, origin string) *record.Denial {
	var found []record.Denial
	add := func(fails bool, header, has, needs string, passesWithout bool) {
		if fails {
			found = append(found, record.Denial{
				Header: "Access-Control-Allow-" + header, Has: has, Needs: needs, Preflight: p.AskedMethod != "", OnlyWithCredentials: passesWithout,
			})
		}
	}
	lacks := func(list, wanted string) bool {
		return !slices.Contains(strings.Fields(strings.ToLower(strings.ReplaceAll(list, ",", " "))),
			strings.ToLower(strings.TrimSpace(wanted)))
	}
	add(p.Origin != origin, "Origin", p.Origin, origin, p.Origin == "*")
	add(p.Credentials != "true", "Credentials", p.Credentials, "true", true)
	add(p.AskedMethod != "" && lacks("GET HEAD POST "+p.Methods, p.AskedMethod), "Methods", p.Methods, p.AskedMethod, p.Methods == "*")
	add(p.AskedHeaders != "" && slices.ContainsFunc(strings.Split(p.AskedHeaders, ","), func(name string) bool {
		return lacks(p.Headers, name)
	}),
		"Headers", p.Headers, p.AskedHeaders, p.Headers == "*")
	if len(found) == 0 {
		return nil
	}
	found[0].OnlyWithCredentials = !slices.ContainsFunc(found, func(d record.Denial) bool { return !d.OnlyWithCredentials })
	return &found[0]
}

// preflight is the latest one, which the browser reports apart from the request that it is for.
type preflight struct {
	url    rfc6265.URL
	denial *record.Denial
}

// corsDenial is nil unless CORS kept the answer from the page.
func (t turn) corsDenial() *record.Denial {
	hasError := func(word string) bool { return strings.Contains(t.NetError, word) }
	// Firefox's HAR has no word for it.
	isUnanswered := t.Status == 0 && t.NetError == ""
	wasBlocked := hasError("ERR_FAILED") || hasError("BAD_URI") || hasError("CORS") || isUnanswered
	mayBeScripts := t.Entry.Live == nil || t.Entry.Live.Type == "xmlhttprequest"
	isCall := len(t.Frames) > 0 && !t.IsSocket() && (t.Mode == "" || t.Mode == "cors") && mayBeScripts
	switch {
	case t.Permit.AskedMethod != "":
		t.preflights = append(t.preflights[max(0, len(t.preflights)-7):], preflight{t.URL, t.preflightDenial()})
		return nil
	case !isCall:
		return nil
	case t.Status == 0 && t.Permit.Origin == "":
		for _, p := range slices.Backward(t.preflights) {
			if p.url == t.URL && wasBlocked {
				return p.denial
			}
		}
		return nil
	case t.IsCrossOrigin() && (wasBlocked || t.showsCredentials()):
		return denialBy(&t.Permit, t.Origin)
	default:
		return nil
	}
}

// showsCredentials is for Firefox, which reports no error. But the cookies show that it had credentials, and only CORS adds
// Origin to a GET.
func (t turn) showsCredentials() bool {
	return (t.Mode == "cors" || t.Method == "GET") && (t.Header != "" || t.storedALine())
}

func (t turn) preflightDenial() *record.Denial {
	if t.Status >= 300 {
		return &record.Denial{Status: t.Status, Preflight: true}
	}
	return denialBy(&t.Permit, t.Origin)
}

// storedALine reports whether the browser has just stored one of the response's cookies, which it does only with credentials.
func (t turn) storedALine() bool {
	return slices.ContainsFunc(t.SetCookie, func(line string) bool {
		pair, _, _ := strings.Cut(line, ";")
		name, value, _ := strings.Cut(pair, "=")
		if named := t.names[t.site][strings.TrimSpace(name)]; named != nil {
			for _, life := range named.lives {
				last := life[len(life)-1]
				if last.isUnexplainedSince(t.Started) && !last.What.Ends() && last.Cookie.Value == strings.TrimSpace(value) {
					return true
				}
			}
		}
		return false
	})
}

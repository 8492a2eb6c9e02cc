package diagnose

import (
	"fmt"
	"slices"
	"strings"

	"cookieclash/internal/describe"
	"cookieclash/internal/traffic"
	"cookieclash/internal/words"
	"cookieclash/rfc6265"
)

// Rejected is a cookie that the browser refused to store.
const Rejected Kind = "rejected"

var rejectedCheck = &check{kind: Rejected, reads: facts | failures, run: func(p *pass) []Finding { return append(rejections(p), blockedLogins(p)...) }}

var cures = map[rfc6265.Reason]string{
	rfc6265.Malformed:                "Start the line with name=value.",
	rfc6265.ControlCharacter:         "Encode the value.",
	rfc6265.TooLarge:                 "Keep the data on the server, or split the value into chunks.",
	rfc6265.ForeignDomain:            "Leave out Domain, or name the responding host or a parent of it. A host cannot set a sibling's cookies.",
	rfc6265.PublicSuffix:             "Leave out Domain, or name a domain that you own.",
	rfc6265.SameSiteNoneInsecure:     "Add Secure and use https, or choose SameSite=Lax.",
	rfc6265.PartitionedWithoutSecure: "Add Secure and use https.",
	rfc6265.SecurePrefix:             "Add Secure, or drop the prefix.",
	rfc6265.HostPrefix:               "Send it with Secure and Path=/ and without Domain, or drop the prefix.",
	rfc6265.HTTPPrefix:               "Add Secure and HttpOnly, or drop the prefix.",
	rfc6265.OverlaysSecure:           "Use https or another name, or delete the Secure cookie.",
	rfc6265.InsecureConnection:       "Use https or localhost, or drop Secure in this environment.",
	rfc6265.HTTPOnly:                 "Have the server set it, or stop the server or proxy from adding HttpOnly.",
	rfc6265.CrossSite:                "Add SameSite=None and Secure, or serve the page and the API from one site.",
}

func rejections(p *pass) (findings []Finding) {
	for _, refusal := range p.Facts.Refusals {
		line := refusal.Line
		if refusal.Mended && !p.past || isTracker(&refusal.Occasion, &line.Cookie) {
			continue
		}
		findings = append(findings, Finding{
			Name: line.Cookie.Name, Host: refusal.URL.Host, Exchange: refusal.Exchange, Cookies: []rfc6265.Cookie{line.Cookie},
			Failure: p.failureForRefused(refusal), Gist: "the browser had refused " + describe.Name(line.Cookie.Name) + " because " + describe.Because(line.Reasons),
			Cause: fmt.Sprintf("The browser refused %s from %s because %s.", describe.Name(line.Cookie.Name), actor(refusal.URL, refusal.Script), describe.Because(line.Reasons)),
			Next:  strings.Join(words.Distinct(line.Reasons, func(reason rfc6265.Reason) string { return cures[reason] }), " "),
		})
	}
	return findings
}

// failureForRefused also counts a failure that carried the older cookie which the line could not replace.
func (s *Scene) failureForRefused(refusal *traffic.Refusal) *traffic.Failure {
	cookie := refusal.Line.Cookie
	for _, f := range slices.Backward(s.Facts.Failures) {
		if f.Exchange > refusal.Exchange && cookie.MatchesHost(f.URL.Host) && turnedAway(f) && mayBeLogin(&cookie) &&
			slices.ContainsFunc(f.Sent, func(c rfc6265.Cookie) bool { return c.Name == cookie.Name && c.Value != cookie.Value }) {
			return f
		}
	}
	return s.failureFor(&refusal.Occasion, &cookie)
}

// blockedLogins finds the lines that break no rule, but that the user's settings keep out.
func blockedLogins(p *pass) (findings []Finding) {
	for _, u := range p.Facts.Unkept {
		if failure := p.failureFor(&u.Occasion, &u.Cookie); u.Blocked && u.Slip == traffic.SlipIgnored && failure != nil {
			mended, name := u.Cookie, describe.Name(u.Cookie.Name)
			mended.Partition.TopLevelSite = u.URL.Host
			findings = append(findings, Finding{
				Name: u.Cookie.Name, Host: u.URL.Host, Exchange: u.Exchange, Failure: failure, Cookies: []rfc6265.Cookie{u.Cookie}, Change: lineFor(mended),
				Gist:  "the browser had refused " + name + " because it blocks third-party cookies",
				Cause: fmt.Sprintf("The browser refused %s from %s because it blocks third-party cookies.", name, describe.Place(u.URL)),
				Next:  "Add Partitioned, or serve the page and the API from one site.",
			})
		}
	}
	return findings
}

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
	rfc6265.CrossSite:                "Add SameSite=None and Secure, or serve the page and the API from one site.",
}

// isTracker is true for a third party's cookie that does not look like a login. Pages have many, and their owners are elsewhere.
func (t turn) isTracker(cookie *rfc6265.Cookie) bool {
	return t.CrossSite && len(t.Frames) > 0 && !isLogin(cookie)
}

// checkRefusal raises a finding for a refused line. A refused deletion matters only if it leaves a cookie behind.
func (t turn) checkRefusal(line *Line, namesakes []*Line) {
	if line.Effect != rfc6265.Refused || line.deletes || t.isTracker(&line.Cookie) {
		return
	}
	advice := words.Distinct(line.Reasons, func(reason rfc6265.Reason) string { return cures[reason] })
	t.raise(&tracked{
		refused: line,
		origin:  Origin{URL: t.URL, Value: line.Cookie.Value, Order: t.lines, Exchange: t.row.ID, At: t.Answered},
		// Sending the value again proves nothing when the browser had it from elsewhere.
		confirmed: t.hasValueAnyway(line, namesakes),
		Finding: Finding{
			Kind: Rejected, Name: line.Cookie.Name, Cookies: []rfc6265.Cookie{line.Cookie},
			Cause: fmt.Sprintf("The browser refused %s from %s because %s.", describe.Name(line.Cookie.Name), t.where(), describe.Because(line.Reasons)),
			Next:  strings.Join(advice, " "),
		},
	})
}

func (t turn) hasValueAnyway(refused *Line, namesakes []*Line) bool {
	same := func(c rfc6265.Cookie) bool { return c.Name == refused.Cookie.Name && c.Value == refused.Cookie.Value }
	return slices.ContainsFunc(namesakes, func(l *Line) bool { return l.stores() && same(l.Cookie) }) ||
		slices.ContainsFunc(t.jar.Cookies(t.site, t.Answered), same) || slices.ContainsFunc(traffic.Pairs(t.Header), same)
}

// overrule withdraws a predicted refusal when the browser sends that very cookie, as it does under a policy or an older version.
func (t turn) overrule(pair *rfc6265.Cookie) {
	for _, finding := range t.record(pair.Name).findings {
		line := finding.refused
		if line == nil || finding.confirmed || finding.mended || finding.disproved || line.Cookie.Value != pair.Value ||
			slices.Contains(line.Reasons, rfc6265.ForeignDomain) || !line.Cookie.MatchesHost(t.URL.Host) || !line.Cookie.MatchesPath(t.URL.Path) {
			continue
		}
		finding.disproved, line.Corrected, line.Effect, line.Reasons = true, true, rfc6265.Stored, nil
		t.Origins[line.Cookie.Key] = finding.origin
		*pair = line.Cookie
		t.revision++
	}
}

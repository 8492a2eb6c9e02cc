package diagnose

import (
	"slices"
	"strings"

	"cookieclash/internal/traffic"
	"cookieclash/rfc6265"
)

// Analytics, consent and preference names, in lower case with "_" for "-" and ".". No server logs anyone in by these.
var (
	bystanderPrefixes = strings.Fields(`_ga_ _gat_ _gac_ _gcl_ __utm _dc_gtm _hj ajs_ amplitude amp_ mp_ _pk_ _uet __hs _ym_ ph_ optimizely _vwo _vis_opt
		intercom_ _pin_ _tt_ _rdt_ _sp_ amcv optanon cookieyes cookielaw cmplz_ didomi _iub_ cky_ wp_settings_ sbjs_ sidebar`)
	bystanderNames = strings.Fields(`_ga _gat _gid _fbp _fbc _clck _clsk _ttp _scid _dd_s _mkto_trk __gads __gpi hubspotutk ai_user ai_session s_cc s_fid s_vi
		cc_cookie borlabs_cookie klaro tarteaucitron usprivacy cookie_notice_accepted cookies_accepted test_cookie wordpress_test_cookie
		tz timezone time_zone currency country region units color_scheme color_mode colour_scheme dark_mode darkmode font_size`)
	bystanderWords = strings.Fields(`consent gdpr cookieconsent euconsent lang language locale i18n i18next theme prefs preferences`)
)

func isBystanderName(name string) bool {
	plain := strings.NewReplacer("-", "_", ".", "_").Replace(strings.ToLower(name))
	// A consent screen of a login has a session and a CSRF token of its own.
	isPartOfLogin := isCSRFName(name) || isLoginName(strings.ReplaceAll(strings.ToLower(name), "consent", ""))
	return !isPartOfLogin && (slices.Contains(bystanderNames, plain) ||
		slices.ContainsFunc(bystanderPrefixes, func(prefix string) bool { return strings.HasPrefix(plain, prefix) }) ||
		slices.ContainsFunc(strings.Split(plain, "_"), func(word string) bool { return slices.Contains(bystanderWords, word) }))
}

// whyHarmless says, as a sentence, why a conflict is unlikely to break anything. It is empty if it may.
func (s *Scene) whyHarmless(c *Conflict) string {
	first := &c.Members[0]
	all := func(holds func(m *Member) bool) bool {
		return !slices.ContainsFunc(c.Members, func(m Member) bool { return !holds(&m) })
	}
	if isBystanderName(c.Name) && all(func(m *Member) bool { return !isJWT(m.Value()) }) {
		return "The name is one of analytics, consent or preferences, so it is unlikely to affect a login."
	}
	if !all(func(m *Member) bool { return m.Value() == first.Value() }) {
		return ""
	}
	together, seen := s.Origins.Of(&first.Parts[0])
	if seen && all(func(m *Member) bool {
		origin, seen := s.Origins.Of(&m.Parts[0])
		return seen && origin.Exchange == together.Exchange && origin.At.Equal(together.At)
	}) {
		return "One response set them all to one value, so the server reads the same from each."
	}
	// This is how the same looks to someone who came too late to see that response.
	if all(func(m *Member) bool {
		_, seen := s.Origins.Of(&m.Parts[0])
		return !seen && m.Domain == first.Domain && m.HostOnly == first.HostOnly && m.Partition == first.Partition
	}) {
		return "They differ only in path and hold one value, so the server reads the same from each."
	}
	return ""
}

// harm ranks a conflict, the worst first: what a failure carried, then logins and CSRF tokens, then the rest.
func (s *Scene) harm(c *Conflict) int {
	rank := 1
	if isCSRFName(c.Name) || slices.ContainsFunc(c.Members, func(m Member) bool { return IsLogin(&m.Parts[0]) }) {
		rank = 0
	}
	if s.FailureCarrying(c) == nil {
		rank += 2
	}
	return rank
}

// FailureCarrying finds the latest standing failure whose request held more than one member of a conflict.
func (s *Scene) FailureCarrying(c *Conflict) *traffic.Failure {
	for _, failure := range slices.Backward(s.Facts.Failures) {
		carried := slices.DeleteFunc(slices.Clone(c.Members), func(m Member) bool { return !failure.Carried(&m.Parts[0]) })
		if len(carried) > 1 {
			return failure
		}
	}
	return nil
}

// failureWith finds the latest standing failure that carried one of the cookies.
func (s *Scene) failureWith(cookies []rfc6265.Cookie) *traffic.Failure {
	for _, failure := range slices.Backward(s.Facts.Failures) {
		if slices.ContainsFunc(cookies, func(c rfc6265.Cookie) bool { return failure.Carried(&c) }) {
			return failure
		}
	}
	return nil
}

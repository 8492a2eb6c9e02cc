package panel

import (
	"fmt"
	"strings"

	"cookieclash/internal/words"
	"cookieclash/rfc6265"
)

// Every repaint runs the trial again, so its input is bounded.
const (
	mostTrialBytes = 64 * 1024
	mostTrialLines = 50
)

// trial is the state of the Try view.
type trial struct {
	lines, from, to trialField
	// elsewhere holds sites that the page does not use, as they were when the user had them read.
	elsewhere map[string]*siteState
}

// trialField is what the user typed into one field.
type trialField struct {
	text  string
	typed bool
	// refusal is set, and text is empty, when too much was pasted.
	refusal error
}

func (f *trialField) set(value string) {
	*f = trialField{text: value, typed: true}
	if len(value) > mostTrialBytes {
		f.text, f.refusal = "", fmt.Errorf("that is %s bytes, and at most %s can be tried", words.Number(len(value)), words.Number(mostTrialBytes))
	}
}

// address is the field's text, or the page's address until something is typed.
func (f *trialField) address(page rfc6265.URL) string {
	if f.typed {
		return f.text
	}
	return page.String()
}

func (f *trialField) url(page rfc6265.URL) (rfc6265.URL, error) {
	address := strings.TrimSpace(f.address(page))
	switch scheme, _, found := strings.Cut(address, "://"); {
	case f.refusal != nil:
		return rfc6265.URL{}, f.refusal
	case address == "":
		return rfc6265.URL{}, fmt.Errorf("type a URL, such as %s", page)
	case !found || strings.ContainsAny(scheme, "/?#"):
		address = "https://" + strings.TrimPrefix(address, "//")
	}
	return rfc6265.ParseURL(address)
}

// setCookieLines takes lines as they are copied from code, the Network panel or curl -v.
func (f *trialField) setCookieLines() ([]string, error) {
	const header = "set-cookie:"
	var lines []string
	for line := range strings.FieldsFuncSeq(f.text, func(r rune) bool { return r == '\r' || r == '\n' }) {
		if rest := strings.TrimLeft(line, "< \t"); len(rest) >= len(header) && strings.EqualFold(rest[:len(header)], header) {
			line = rest[len(header):]
		}
		if line = strings.Trim(line, " \t"); line != "" {
			lines = append(lines, line)
		}
	}
	if len(lines) > mostTrialLines {
		return nil, fmt.Errorf("that is %s, and at most %d can be tried", words.Count(len(lines), "line"), mostTrialLines)
	}
	return lines, f.refusal
}

// rehearsal is a copy of one site's cookies after the tried lines.
type rehearsal struct {
	site     *siteState
	from     rfc6265.URL
	jar      *rfc6265.Jar
	outcomes []rfc6265.Outcome
}

func (p *Panel) rehearse(site *siteState, from rfc6265.URL, lines []string) *rehearsal {
	r := &rehearsal{site: site, from: from, jar: rfc6265.NewJar(p.rules, site.cookies...)}
	for _, line := range lines {
		r.outcomes = append(r.outcomes, r.jar.Store(line, rfc6265.Response{Request: rfc6265.Request{URL: from}}, p.now()))
	}
	return r
}

// trialSite finds the cookies for a host, or returns nil if they have not been read.
func (p *Panel) trialSite(host string) *siteState {
	name := rfc6265.Site(host)
	if site := p.siteNamed(name); site != nil {
		return site
	}
	return p.trial.elsewhere[name]
}

func (p *Panel) readElsewhere(name string) {
	allowed, err := p.browser.HasAccess(name)
	var cookies []rfc6265.Cookie
	if err == nil {
		cookies, err = p.browser.ReadCookies([]string{name})
	}
	if err != nil {
		p.notice = failureNotice(fmt.Errorf("could not read the cookies of %s: %w", name, err))
		return
	}
	if p.trial.elsewhere == nil {
		p.trial.elsewhere = map[string]*siteState{}
	}
	p.trial.elsewhere[name] = &siteState{name: name, cookies: cookies, restricted: !allowed}
}

package story

import (
	"net"
	"net/url"
	"regexp"
	"strings"

	"golang.org/x/net/publicsuffix"
)

const (
	homeSite      = "example.com"
	mostRedirects = 20
)

var (
	link    = regexp.MustCompile(`(?:href|action)=["']?([^"' >]+)`)
	anyPort = strings.NewReplacer("{1}", "1", "{2}", "2")
)

// Sites lists those that the story's developer works on: the last page's, and example.com if it has a route.
// An identity provider that the login only passes through is not one.
func (s Story) Sites() []string {
	sites := []string{siteOf(s.lastPage().Hostname())}
	for address := range s.Routes {
		if host, _, _ := strings.Cut(address, "/"); siteOf(host) == homeSite && sites[0] != homeSite {
			return append(sites, homeSite)
		}
	}
	return sites
}

// lastPage follows redirects and links on paper, because a site must be watched before its story is played.
func (s Story) lastPage() *url.URL {
	page := &url.URL{}
	answer := func() Answer {
		if route := s.Routes[page.Hostname()+page.Path]; len(route) > 0 {
			return route[len(route)-1]
		}
		return Answer{}
	}
	for _, step := range s.Steps {
		next := step.Go
		if found := link.FindStringSubmatch(answer().HTML); step.Click != "" && found != nil {
			next = found[1]
		}
		for hops := 0; next != "" && hops < mostRedirects; hops++ {
			if parsed, err := page.Parse(anyPort.Replace(next)); err == nil {
				page = parsed
			}
			next = answer().To
		}
	}
	return page
}

func siteOf(host string) string {
	if site, err := publicsuffix.EffectiveTLDPlusOne(host); err == nil && net.ParseIP(host) == nil {
		return site
	}
	return host
}

package remedy

import (
	"slices"
	"strings"

	"cookieclash/rfc6265"
)

// Domain is the Domain attribute that one host should use.
type Domain struct {
	Host string
	// Advice is a phrase, such as "no Domain, or Domain=api.example.com".
	Advice string
}

func ownDomains(own string, known []string) (domains []Domain, sibling string) {
	hosts := []string{own}
	for _, host := range known {
		if !slices.Contains(hosts, host) && rfc6265.Site(host) == rfc6265.Site(own) {
			hosts = append(hosts, host)
		}
	}
	for _, host := range hosts {
		domains = append(domains, Domain{host, domainAdvice(host, hosts)})
		if sibling == "" && host != own && !isUnder(own, host) && !isUnder(host, own) {
			sibling = own + " cannot use Domain=" + host + ": a browser accepts only the responding host or a parent of it."
		}
	}
	return domains, sibling
}

func domainAdvice(host string, hosts []string) string {
	if at := slices.IndexFunc(hosts, func(other string) bool { return isUnder(other, host) }); at >= 0 {
		return "no Domain, since its own name would also reach " + hosts[at]
	}
	if host == rfc6265.Site(host) {
		return "no Domain"
	}
	return "no Domain, or Domain=" + host
}

func isUnder(host, parent string) bool { return strings.HasSuffix(host, "."+parent) }

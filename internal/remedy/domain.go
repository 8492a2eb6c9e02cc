package remedy

import (
	"slices"
	"strings"

	"cookieclash/rfc6265"
)

// DomainRule introduces a fix's Domains.
const DomainRule = "Give each host its own cookie. Without a Domain, it reaches only the host that set it."

// Domain is the Domain attribute that one host should use.
type Domain struct {
	Host string
	// Advice is a phrase, such as "no Domain, or Domain=api.example.com".
	Advice string
}

func (f *Fix) adviseDomains(known []string) {
	hosts := []string{f.Host}
	for _, host := range known {
		if !slices.Contains(hosts, host) && rfc6265.Site(host) == rfc6265.Site(f.Host) {
			hosts = append(hosts, host)
		}
	}
	for _, host := range hosts {
		f.Domains = append(f.Domains, Domain{host, domainAdvice(host, hosts)})
		if f.Sibling == "" && host != f.Host && !isUnder(f.Host, host) && !isUnder(host, f.Host) {
			f.Sibling = f.Host + " cannot use Domain=" + host + ": a browser accepts only the responding host or a parent of it."
		}
	}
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

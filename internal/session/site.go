package session

import (
	"slices"
	"strings"

	"cookieclash/internal/conflict"
	"cookieclash/internal/diagnose"
	"cookieclash/rfc6265"
)

const (
	mostBanners = 8
	// mostFileHosts bounds the hosts that are listed for a site of a huge file.
	mostFileHosts = 200
)

// Site is the latest snapshot of one site.
type Site struct {
	name string
	// hosts holds one address that was seen for each host.
	hosts   []rfc6265.URL
	cookies []rfc6265.Cookie
	// read is false until the first snapshot, and again once it is out of date.
	read, accessChecked, restricted bool
	// findings and conflicts are derived from the rest by diagnosed, on demand.
	findings  []diagnose.Finding
	conflicts []conflict.Conflict
	judged    bool
	use       conflict.Use
	// file is set for a site of an opened file, which has its own clock and cannot be changed.
	file *diagnose.Summary
}

// FileSite is one site's part of a file's diagnosis.
func FileSite(name string, part *diagnose.Summary) *Site {
	return &Site{
		name: name, hosts: part.Hosts, cookies: part.Cookies, findings: part.Findings,
		conflicts: diagnose.ConflictsOf(part.Findings), judged: true, file: part,
	}
}

// Name is the registrable domain.
func (s *Site) Name() string { return s.name }

// Hosts holds one address for each host that was seen. Callers must not change it.
func (s *Site) Hosts() []rfc6265.URL { return s.hosts }

// Cookies lists the cookies in header order. Callers must not change it.
func (s *Site) Cookies() []rfc6265.Cookie { return s.cookies }

// Restricted reports whether the browser may be hiding some of the cookies.
func (s *Site) Restricted() bool { return s.restricted }

// File is the diagnosis that a file's site comes from, and nil for a live site.
func (s *Site) File() *diagnose.Summary { return s.file }

// With is a copy of the site that holds these cookies too, for asking what would be.
func (s *Site) With(cookies []rfc6265.Cookie) *Site {
	return &Site{name: s.name, hosts: s.hosts, cookies: slices.Concat(s.cookies, cookies)}
}

// KnownHosts lists the hosts that were seen or that a cookie names, each parent before its children.
func (s *Site) KnownHosts() []string {
	hosts := append(diagnose.Summary{Hosts: s.hosts, Cookies: s.cookies}.KnownHosts(), s.name)
	fromRoot := func(host string) []string {
		labels := strings.Split(host, ".")
		slices.Reverse(labels)
		return labels
	}
	slices.SortFunc(hosts, func(a, b string) int { return slices.Compare(fromRoot(a), fromRoot(b)) })
	if hosts = slices.Compact(hosts); s.file != nil {
		return hosts[:min(len(hosts), mostFileHosts)]
	}
	return hosts
}

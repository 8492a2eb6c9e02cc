package panel

import (
	"slices"
	"strconv"
	"strings"

	g "maragu.dev/gomponents"
	h "maragu.dev/gomponents/html"

	"cookieclash/internal/diagnose"
	"cookieclash/internal/words"
)

// knownHosts lists the hosts that were seen or that a cookie names, each parent before its children.
func (s *siteState) knownHosts() []string {
	hosts := append(diagnose.Summary{Hosts: s.hosts, Cookies: s.cookies}.KnownHosts(), s.name)
	fromRoot := func(host string) []string {
		labels := strings.Split(host, ".")
		slices.Reverse(labels)
		return labels
	}
	slices.SortFunc(hosts, func(a, b string) int { return slices.Compare(fromRoot(a), fromRoot(b)) })
	if hosts = slices.Compact(hosts); s.file != nil {
		return hosts[:min(len(hosts), mostFileRows)]
	}
	return hosts
}

// reachView is a tree of the site's known hosts, with the members that each one gets.
func reachView(site *siteState, c *diagnose.Conflict) g.Node {
	return h.Div(h.Class("tree"), hostTree(site.knownHosts(), c))
}

func hostTree(hosts []string, c *diagnose.Conflict) g.Node {
	var items g.Group
	for len(hosts) > 0 {
		host, end := hosts[0], 1
		for end < len(hosts) && strings.HasSuffix(hosts[end], "."+host) {
			end++
		}
		var numbers []string
		for i := range c.Members {
			if c.Members[i].MatchesHost(host) {
				numbers = append(numbers, strconv.Itoa(i+1))
			}
		}
		gets := "gets " + words.List(numbers)
		if len(numbers) == 0 {
			gets = "gets none"
		}
		items = append(items, h.Li(code(host), dim(" "+gets+" "), g.If(len(numbers) > 1, tag("stale", "conflict")), hostTree(hosts[1:end], c)))
		hosts = hosts[end:]
	}
	return g.If(len(items) > 0, h.Ul(items))
}

package panel

import (
	"slices"

	g "maragu.dev/gomponents"
	h "maragu.dev/gomponents/html"

	"cookieclash/internal/diagnose"
	"cookieclash/internal/stack"
	"cookieclash/internal/words"
	"cookieclash/rfc6265"
)

// stackOf is the server that the user chose for a site, or nil. A guess never decides.
func (p *Panel) stackOf(site *siteState) *stack.Stack {
	return stack.Find(p.settings.servers[site.name])
}

// pickerID tells a file's picker from the toolbar's, which may be for the same site.
type pickerID struct {
	site   string
	inFile bool
}

func (p *Panel) serverPicker(site *siteState) g.Node {
	chosen := p.settings.servers[site.name]
	option := func(id, name string) g.Node {
		return h.Option(h.Value(id), g.If(id == chosen, h.Selected()), text(name))
	}
	none, hint := "Choose server", "Choose the server of "+site.name+" to see which duplicate it reads."
	if guess := guessStack(site); guess != nil && chosen == "" {
		// The word comes first, because the toolbar cuts off the end of a long name.
		none, hint = "Guess: "+guess.Name+"?", hint+" "+guess.Name+" is a guess from cookie names and response headers, and counts only once you choose it."
	}
	return h.Select(p.onInput("server", pickerID{site.name, site.file != nil}, func(id string) { p.chooseServer(site.name, id) }), label("Server of "+site.name), tooltip(hint),
		option("", none),
		g.Map(stack.All, func(s *stack.Stack) g.Node { return option(s.ID, s.Name) }),
		g.If(chosen != "" && stack.Find(chosen) == nil, option(chosen, "Unknown: "+words.Shorten(chosen, 30))),
	)
}

func guessStack(site *siteState) *stack.Stack {
	return stack.Guess(stack.Clues{CookieNames: words.Distinct(site.cookies, func(c rfc6265.Cookie) string { return c.Name }), Banners: site.banners})
}

func (p *Panel) chooseServer(site, id string) {
	p.changeSettings(func(s *settings) {
		if id == "" {
			delete(s.servers, site)
		} else {
			s.servers[site] = id
		}
	})
	p.rejudgeFile(site)
}

// readers says, for each member, which server reads it.
func (p *Panel) readers(site *siteState, c *diagnose.Conflict) []string {
	server := p.stackOf(site)
	if server == nil {
		return readersAtBothEnds(c)
	}
	header := withLookAlikes(site, c)
	readers := make([]string, len(c.Members))
	for i := range c.Members {
		readers[i] = reading(server, header, &c.Members[i])
		if readers[i] != "" && server.FromSource {
			readers[i] += " (going by its source)"
		}
	}
	return readers
}

// withLookAlikes is the conflict's cookies among the others of that request, one of which a server may take for them.
func withLookAlikes(site *siteState, c *diagnose.Conflict) []rfc6265.Cookie {
	carried := c.Carried()
	return slices.DeleteFunc(slices.Clone(site.cookies), func(other rfc6265.Cookie) bool {
		if slices.ContainsFunc(carried, func(own rfc6265.Cookie) bool { return own.Name == other.Name }) {
			return !slices.ContainsFunc(carried, func(own rfc6265.Cookie) bool { return own.Key == other.Key })
		}
		return !other.MatchesHost(c.Host) || !other.MatchesPath(c.Path) || other.Partition.TopLevelSite != "" && other.Partition != c.Partition
	})
}

func reading(server *stack.Stack, header []rfc6265.Cookie, member *diagnose.Member) string {
	read := 0
	for _, part := range member.Parts {
		if winner := server.Reads(header, part.Name); winner >= 0 && header[winner].Key == part.Key {
			read++
		}
	}
	switch empty := member.Value() == ""; {
	case empty && server.SkipsEmpty:
		return server.Name + " skips an empty value"
	case read == 0:
		return ""
	case read < len(member.Parts):
		return server.Name + " reads part of this"
	case empty:
		return server.Name + " reads this, though it is empty"
	default:
		return server.Name + " reads this"
	}
}

func readersAtBothEnds(c *diagnose.Conflict) []string {
	first, last := c.Ends()
	readers := make([]string, len(c.Members))
	for i := range readers {
		switch {
		case first[i] && last[i]:
			readers[i] = "every server reads part of this"
		case first[i]:
			readers[i] = "read by Go, Express, PHP…"
		case last[i]:
			readers[i] = "read by Django, FastAPI…"
		}
		if readers[i] != "" && c.Members[i].Value() == "" {
			readers[i] += " though it is empty"
		}
	}
	return readers
}

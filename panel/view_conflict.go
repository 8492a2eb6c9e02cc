package panel

import (
	"strconv"
	"strings"

	g "maragu.dev/gomponents"
	h "maragu.dev/gomponents/html"

	"cookieclash/internal/describe"
	"cookieclash/internal/diagnose"
	"cookieclash/internal/words"
	"cookieclash/rfc6265"
)

// conflictID identifies a conflict from one snapshot to the next.
type conflictID rfc6265.Key

type memberID struct {
	conflict conflictID
	key      rfc6265.Key
}

func idOf(c *diagnose.Conflict) conflictID {
	return conflictID{Name: c.Name, Domain: c.Host, Path: c.Path, Partition: c.Partition}
}

func (p *Panel) conflictView(site *siteState, f *diagnose.Finding) g.Node {
	c := f.Conflict
	where := "sent to " + c.Host + c.Path
	if c.Partition.TopLevelSite != "" {
		where += " under " + c.Partition.TopLevelSite
	}
	readers := p.readers(site, c)
	var members g.Group
	for i := range c.Members {
		// Of a file's huge conflict the two ends are enough, since servers read those.
		if site.file == nil || i < mostFileMembers-1 || i == len(c.Members)-1 {
			members = append(members, p.memberView(site, c, i, readers[i]))
		}
	}
	return h.Article(h.ID(p.controls.id("conflict", idOf(c))), h.Class("conflict"), h.Data("conflict", c.Name),
		h.Div(h.Class("title"), h.H3(code(describe.Name(c.Name))), dim(where)),
		h.Ol(members), andMore(len(c.Members)-len(members)),
		g.Map(c.Remarks, func(remark string) g.Node { return h.P(h.Class("remark"), icon("note"), text(remark)) }),
		g.If(c.Returns || c.Difference() != "", h.P(icon("note"), text(f.Next))),
		h.P(h.Class("header"), code("Cookie: "+words.Shorten(p.headerPreview(c.Carried()), 2000))),
		h.Div(h.Class("folds"), p.fold("reach", idOf(c), g.Text("Who else gets these"), func() g.Node { return reachView(site, c) }), p.fixFold(idOf(c), site, f)),
	)
}

func (p *Panel) memberView(site *siteState, c *diagnose.Conflict, index int, readers string) g.Node {
	member := &c.Members[index]
	id, live := memberID{idOf(c), member.Key}, site.file == nil
	return h.Li(h.ID(p.controls.id("member", id)), h.Class("member"),
		h.Span(h.Class("number dim"), g.Text(strconv.Itoa(index+1))),
		h.Div(h.Class("facts"), code(describe.Domain(member.Key)), code(member.Path), dim(scopeNote(&member.Whole))),
		h.Div(h.Class("verdict"),
			g.If(member.Verdict != diagnose.Undecided, tag(string(member.Verdict), string(member.Verdict))),
			g.If(readers != "", h.Span(h.Class("readers"), text("← "+readers))),
		),
		h.Div(h.Class("about"), p.valueOn(site, member.Value()), g.If(member.Why != "", dim(sentence(verdictClause(member)))), g.Iff(live, func() g.Node { return p.originLink(id, &member.Parts[0]) })),
		g.Iff(live, func() g.Node { return p.memberActions(c, index) }),
	)
}

func (p *Panel) memberActions(c *diagnose.Conflict, index int) g.Node {
	member := &c.Members[index]
	id, name, others := memberID{idOf(c), member.Key}, describe.Label(member.Key), c.Others(index)
	return h.Div(h.Class("actions"),
		g.If(len(others) > 0, p.changeButton("keep", id, func() { p.remove(others) }, h.Class("link"),
			label("Keep this one: "+name), tooltip("Deletes the "+words.Plural(len(others), "one", "ones")+" on "+describe.Scopes(others)), g.Text("Keep this one"))),
		g.If(member.Verdict != diagnose.Protected, p.changeButton("delete", id, func() { p.remove(member.Parts) }, h.Class("link"),
			label("Delete "+name), g.Text("Delete"))),
	)
}

func verdictClause(member *diagnose.Member) string {
	if member.Verdict == diagnose.Stale {
		return "stale because " + member.Why
	}
	return "kept because " + member.Why
}

func scopeNote(whole *diagnose.Whole) string {
	notes := []string{"subdomains"}
	if whole.HostOnly {
		notes[0] = "host-only"
	}
	notes = append(notes, describe.Flags(&whole.Parts[0])...)
	if len(whole.Chunks()) > 0 {
		notes = append(notes, "as "+describe.Names(whole.Parts))
	}
	return strings.Join(notes, " · ")
}

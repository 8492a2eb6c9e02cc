package finding

import (
	"slices"
	"strconv"
	"strings"

	g "maragu.dev/gomponents"
	h "maragu.dev/gomponents/html"

	"cookieclash/internal/describe"
	"cookieclash/internal/diagnose"
	"cookieclash/internal/report"
	"cookieclash/internal/words"
	"cookieclash/panel/model"
	"cookieclash/panel/ui"
	"cookieclash/rfc6265"
)

// mostFileMembers bounds what is drawn of a file's huge conflict.
const mostFileMembers = 20

// ConflictID identifies a conflict from one snapshot to the next.
type ConflictID rfc6265.Key

type memberID struct {
	conflict ConflictID
	key      rfc6265.Key
}

// IDOf gives a conflict's identity.
func IDOf(c *diagnose.Conflict) ConflictID {
	return ConflictID{Name: c.Name, Domain: c.Host, Path: c.Path, Partition: c.Partition}
}

// conflictView draws conflicts that have the same scopes as one entry.
func (v *Views) conflictView(site *model.Site, account *report.Site, entries []report.Entry) g.Node {
	e := &entries[0]
	c := e.Conflict
	var members g.Group
	for i := range c.Members {
		// Of a file's huge conflict the two ends are enough, since servers read those.
		if site.File() == nil || i < mostFileMembers-1 || i == len(c.Members)-1 {
			members = append(members, v.memberView(site, entries, i))
		}
	}
	var remarks, headers []string
	for _, entry := range entries {
		remarks = append(remarks, entry.Conflict.Remarks...)
		if entry.PurgeFallsShort {
			remarks = append(remarks, entry.Next)
		}
		headers = append(headers, "Cookie: "+words.Shorten(v.kit.HeaderPreview(entry.Conflict.Carried()), 2000))
	}
	content := g.Group{
		h.Div(h.Class("title"), h.H3(ui.Code(strings.Join(words.Distinct(entries, func(e report.Entry) string { return e.Subject }), ", "))), ui.Dim(e.Where)),
		h.Ol(members), ui.AndMore(len(c.Members) - len(members)),
		g.Map(words.Distinct(remarks, strings.Clone), func(remark string) g.Node { return h.P(h.Class("remark"), ui.Icon("note"), ui.Text(remark)) }),
		h.P(h.Class("header"), g.Map(headers, func(header string) g.Node { return g.Group{ui.Code(header), g.Text(" ")} })),
		h.Div(h.Class("folds"), v.kit.Fold("reach", IDOf(c), g.Text("Who else gets these"), func() g.Node { return reachView(site, c) }), v.fixFold(IDOf(c), account, e.Finding),
			v.ignoreLink(site, IDOf(c), entries)),
	}
	// Each name has an element of its own around the whole entry, so that its hook finds all of it.
	for _, entry := range slices.Backward(entries[1:]) {
		content = g.Group{h.Div(h.Class("also"), h.Data("conflict", entry.Name), content)}
	}
	return h.Article(h.ID(v.kit.ID("conflict", IDOf(c))), h.Class("conflict"), h.Data("conflict", c.Name), content)
}

func (v *Views) memberView(site *model.Site, entries []report.Entry, index int) g.Node {
	member := &entries[0].Members[index]
	id, live := memberID{IDOf(entries[0].Conflict), member.Key}, site.File() == nil
	values := g.Map(entries, func(e report.Entry) g.Node {
		return h.Span(g.If(len(entries) > 1, ui.Dim(e.Subject+" ")), v.value(site, e.Members[index].Value()))
	})
	traits := words.Distinct(entries, func(e report.Entry) string { return e.Members[index].Traits() })
	return h.Li(h.ID(v.kit.ID("member", id)), h.Class("member"),
		h.Span(h.Class("number dim"), g.Text(strconv.Itoa(index+1))),
		h.Div(h.Class("facts"), ui.Code(describe.Domain(member.Key)), ui.Code(member.Path), ui.Dim(strings.Join(traits, "; "))),
		h.Div(h.Class("verdict"),
			g.If(member.Ruling != "", ui.Tag(string(member.Verdict), member.Ruling)),
			g.If(member.Readers != "", h.Span(h.Class("readers"), ui.Text("← "+member.Readers))),
		),
		h.Div(h.Class("about"), values, g.If(member.Grounds != "", ui.Dim(words.Sentence(member.Grounds))), g.Iff(live, func() g.Node { return v.kit.OriginLink(id, &member.Parts[0]) })),
		g.Iff(live, func() g.Node { return v.memberActions(entries, index, id) }),
	)
}

func (v *Views) memberActions(entries []report.Entry, index int, id memberID) g.Node {
	var own, others []rfc6265.Cookie
	for _, e := range entries {
		own, others = append(own, e.Members[index].Parts...), append(others, e.Conflict.Others(index)...)
	}
	name := describe.Names(own) + " on " + describe.Scope(id.key)
	return h.Div(h.Class("actions"),
		g.If(len(others) > 0, v.kit.ChangeButton("keep", id, func() { v.model.Remove(others) }, h.Class("link"),
			ui.Label("Keep this one: "+name), ui.Tooltip("Deletes the "+words.Plural(len(others), "one", "ones")+" on "+describe.Scopes(others)), g.Text("Keep this one"))),
		g.If(entries[0].Members[index].Verdict != diagnose.Protected, v.kit.ChangeButton("delete", id, func() { v.model.Remove(own) }, h.Class("link"),
			ui.Label("Delete "+name), g.Text("Delete"))),
	)
}

// value sums up a value on the site's own clock.
func (v *Views) value(site *model.Site, value string) g.Node {
	if file := site.File(); file != nil {
		return v.kit.ValueAt(file.Now, value)
	}
	return v.kit.ValueSummary(value)
}

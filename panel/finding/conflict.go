package finding

import (
	"strconv"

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

func (v *Views) conflictView(site *model.Site, account *report.Site, e *report.Entry) g.Node {
	c := e.Conflict
	var members g.Group
	for i := range c.Members {
		// Of a file's huge conflict the two ends are enough, since servers read those.
		if site.File() == nil || i < mostFileMembers-1 || i == len(c.Members)-1 {
			members = append(members, v.memberView(site, e, i))
		}
	}
	return h.Article(h.ID(v.kit.ID("conflict", IDOf(c))), h.Class("conflict"), h.Data("conflict", c.Name),
		h.Div(h.Class("title"), h.H3(ui.Code(e.Subject)), ui.Dim(e.Where)),
		h.Ol(members), ui.AndMore(len(c.Members)-len(members)),
		g.Map(c.Remarks, func(remark string) g.Node { return h.P(h.Class("remark"), ui.Icon("note"), ui.Text(remark)) }),
		g.If(e.PurgeFallsShort, h.P(ui.Icon("note"), ui.Text(e.Next))),
		h.P(h.Class("header"), ui.Code("Cookie: "+words.Shorten(v.kit.HeaderPreview(c.Carried()), 2000))),
		h.Div(h.Class("folds"), v.kit.Fold("reach", IDOf(c), g.Text("Who else gets these"), func() g.Node { return reachView(site, c) }), v.fixFold(IDOf(c), account, e.Finding)),
	)
}

func (v *Views) memberView(site *model.Site, e *report.Entry, index int) g.Node {
	c, member := e.Conflict, &e.Members[index]
	id, live := memberID{IDOf(c), member.Key}, site.File() == nil
	return h.Li(h.ID(v.kit.ID("member", id)), h.Class("member"),
		h.Span(h.Class("number dim"), g.Text(strconv.Itoa(index+1))),
		h.Div(h.Class("facts"), ui.Code(describe.Domain(member.Key)), ui.Code(member.Path), ui.Dim(member.Traits())),
		h.Div(h.Class("verdict"),
			g.If(member.Verdict != diagnose.Undecided, ui.Tag(string(member.Verdict), string(member.Verdict))),
			g.If(member.Readers != "", h.Span(h.Class("readers"), ui.Text("← "+member.Readers))),
		),
		h.Div(h.Class("about"), v.value(site, member.Value()), g.If(member.Grounds != "", ui.Dim(words.Sentence(member.Grounds))), g.Iff(live, func() g.Node { return v.kit.OriginLink(id, &member.Parts[0]) })),
		g.Iff(live, func() g.Node { return v.memberActions(c, index) }),
	)
}

func (v *Views) memberActions(c *diagnose.Conflict, index int) g.Node {
	member := &c.Members[index]
	id, name, others := memberID{IDOf(c), member.Key}, describe.Label(member.Key), c.Others(index)
	return h.Div(h.Class("actions"),
		g.If(len(others) > 0, v.kit.ChangeButton("keep", id, func() { v.model.Remove(others) }, h.Class("link"),
			ui.Label("Keep this one: "+name), ui.Tooltip("Deletes the "+words.Plural(len(others), "one", "ones")+" on "+describe.Scopes(others)), g.Text("Keep this one"))),
		g.If(member.Verdict != diagnose.Protected, v.kit.ChangeButton("delete", id, func() { v.model.Remove(member.Parts) }, h.Class("link"),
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

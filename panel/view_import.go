package panel

import (
	"slices"
	"strings"

	g "maragu.dev/gomponents"
	h "maragu.dev/gomponents/html"

	"cookieclash/internal/change"
	"cookieclash/internal/cookiefile"
	"cookieclash/internal/describe"
	"cookieclash/internal/words"
	"cookieclash/rfc6265"
)

// importGroups come with the losses first.
var importGroups = []struct {
	fate          importFate
	heading, verb string
}{
	{toRefuse, "Refused", "refuse"}, {toDelete, "To delete", "delete"}, {toReplace, "To replace", "replace"}, {toAdd, "To add", "add"}, {toLeave, "Left as it is", "leave alone"},
}

func (p *Panel) importView(f *openedFile) g.Node {
	state := &f.importing
	switch {
	case state.problem != nil:
		return h.Div(h.Class("answer"), h.H2(icon("problem"), g.Text("Nothing can be imported.")), h.P(text(sentence(state.problem.Error()))), p.onlySiteChoice(state))
	case state.outcome == nil:
		return p.importPreview(f)
	case state.stepID != "" && !slices.ContainsFunc(p.editor.Steps(), func(step change.Step) bool { return step.ID == state.stepID }):
		return h.Div(h.Class("answer"), h.H2(icon("note"), g.Text("The cookies have changed since the import.")), p.previewAgain())
	default:
		return p.importOutcome(state)
	}
}

func (p *Panel) previewAgain() g.Node {
	return p.button("import-again", nil, p.previewImport, g.Text("Preview again"))
}

func (p *Panel) importPreview(f *openedFile) g.Node {
	plan := &f.importing.plan
	var clauses []string
	var groups g.Group
	for _, group := range importGroups {
		if entries := plan.with(group.fate); len(entries) > 0 {
			groups = append(groups, p.importGroup(group.fate, group.heading, entries))
			if group.fate != toLeave {
				clauses = append(clauses, group.verb+" "+words.Number(len(entries)))
			}
		}
	}
	slices.Reverse(clauses)
	edits := plan.edits()
	kind, answer := "note", "Of "+words.Count(len(plan.entries), "cookie")+", importing will "+words.List(clauses)+"."
	if len(edits) == 0 {
		answer = "Importing would change nothing."
	}
	if len(plan.with(toRefuse)) > 0 {
		kind = "warning"
	}
	caption := "Import " + words.Count(len(edits), "cookie")
	if deletions := len(plan.with(toDelete)); deletions > 0 {
		caption = "Make " + words.Count(len(edits), "change") + ", deleting " + words.Number(deletions)
	}
	return g.Group{
		h.Div(h.Class("answer"), h.H2(icon(kind), text(answer)),
			g.If(len(edits) > 0, p.changeButton("import", nil, func() { p.runImport(f, edits) }, h.Class("primary"), g.Text(caption))),
			g.If(f.Format == cookiefile.HAR, h.P(dim("These are the cookies of known scope at the end of the recording."))),
			p.onlySiteChoice(&f.importing), warningLines(slices.Concat(plan.warnings, f.Warnings))),
		groups,
	}
}

func (p *Panel) onlySiteChoice(state *importState) g.Node {
	site := state.onlySite
	if site == "" {
		if site = p.site; len(state.sites) < 2 || !slices.Contains(state.sites, site) {
			return nil
		}
	}
	choose := func(only bool) {
		if state.onlySite = ""; only {
			state.onlySite = site
		}
		p.previewImport()
	}
	return h.P(h.ID("import-scope"), h.Label(h.Class("field"), p.checkbox("import-only-site", nil, state.onlySite != "", choose),
		text("Only "+site+", of the file's "+words.Count(len(state.sites), "site"))))
}

func (p *Panel) importGroup(fate importFate, heading string, entries []importEntry) g.Node {
	shown := entries
	// Every cookie that would be overwritten or deleted is shown, however many there are.
	if fate != toReplace && fate != toDelete {
		shown = entries[:min(len(entries), mostFileRows)]
	}
	return importSection(string(fate), heading, len(entries), g.Map(shown, p.importRow), andMore(len(entries)-len(shown)))
}

func importSection(hook, heading string, count int, rows, footer g.Node) g.Node {
	return h.Section(h.Data("import", hook), h.H3(h.Class("caption"), text(heading+" "), dim(words.Number(count))), h.Ul(h.Class("entries"), rows), h.Div(h.Class("more"), footer))
}

func (p *Panel) importRow(e importEntry) g.Node {
	var facts g.Group
	switch e.fate {
	case toAdd:
		facts = g.Group{p.valueSummary(e.cookie.Value), dim(p.attributesOf(&e.cookie))}
	case toDelete:
		facts = g.Group{p.valueSummary(e.held.Value)}
	case toReplace:
		if e.held.Value != e.cookie.Value {
			facts = g.Group{p.valueSummary(e.held.Value), dim("→"), p.valueSummary(e.cookie.Value)}
		}
		if was, now := p.attributesOf(e.held), p.attributesOf(&e.cookie); was != now {
			facts = append(facts, dim(was+" → "+now))
		}
	default:
	}
	return trialRow(&e.cookie, facts, g.If(e.why != "", h.Span(text(sentence(e.why)))))
}

func (p *Panel) attributesOf(cookie *rfc6265.Cookie) string {
	life := "session"
	if !cookie.Expires.IsZero() {
		life = "until " + p.expiryText(cookie)
	}
	return strings.Join(append(describe.Flags(cookie), life), " · ")
}

// importOutcome is what the jar showed when it was read again.
func (p *Panel) importOutcome(state *importState) g.Node {
	var made, missed g.Group
	for _, result := range state.outcome.Results {
		cookie := &rfc6265.Cookie{Key: result.Key()}
		switch {
		case !result.Succeeded():
			missed = append(missed, trialRow(cookie, h.Span(text(fateOf(&result)+"."))))
		case result.Found == nil:
			made = append(made, trialRow(cookie, tag("stale", "deleted")))
		default:
			made = append(made, trialRow(cookie, p.valueSummary(result.Found.Value), dim(p.attributesOf(result.Found)),
				g.If(result.Status != change.Done, h.Span(text(fateOf(&result)+".")))))
		}
	}
	refused, evicted := state.plan.with(toRefuse), state.outcome.Evicted
	kind, answer := "ok", "The browser made "+words.Number(len(made))+" of "+words.Count(len(made)+len(missed), "change")+"."
	if len(refused) > 0 {
		answer += " " + words.Count(len(refused), "cookie") + " had been refused."
	}
	if len(missed)+len(refused)+len(evicted) > 0 {
		kind = "warning"
	}
	return g.Group{
		h.Div(h.Class("answer"), h.H2(icon(kind), text(answer)), p.previewAgain(), h.P(dim("This is what the browser held when it was read again.")),
			g.If(len(evicted) > 0, h.P(icon("warning"), text(tally("To make room it dropped", evicted))))),
		g.If(len(missed) > 0, importSection("missed", "Not made", len(missed), missed, nil)),
		g.If(len(refused) > 0, p.importGroup(toRefuse, "Refused", refused)),
		g.If(len(made) > 0, importSection("made", "Made", len(made), made[:min(len(made), mostFileRows)], andMore(len(made)-mostFileRows))),
	}
}

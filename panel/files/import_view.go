package files

import (
	"slices"
	"strings"

	g "maragu.dev/gomponents"
	h "maragu.dev/gomponents/html"

	"cookieclash/internal/change"
	"cookieclash/internal/cookiefile"
	"cookieclash/internal/describe"
	"cookieclash/internal/words"
	"cookieclash/panel/model"
	"cookieclash/panel/ui"
	"cookieclash/rfc6265"
)

// importGroups come with the losses first.
var importGroups = []struct {
	fate          importFate
	heading, verb string
}{
	{toRefuse, "Refused", "refuse"}, {toDelete, "To delete", "delete"}, {toReplace, "To replace", "replace"}, {toAdd, "To add", "add"}, {toLeave, "Left as it is", "leave alone"},
}

func (t *Tab) importView(f *openedFile) g.Node {
	state := &f.importing
	switch {
	case state.problem != nil:
		return h.Div(h.Class("answer"), h.H2(ui.Icon("problem"), g.Text("Nothing can be imported.")), h.P(ui.Text(words.Sentence(state.problem.Error()))), t.onlySiteChoice(state))
	case state.outcome == nil:
		return t.importPreview(f)
	case state.stepID != "" && !t.model.CanUndo(state.stepID):
		return h.Div(h.Class("answer"), h.H2(ui.Icon("note"), g.Text("The cookies have changed since the import.")), t.previewAgain())
	default:
		return t.importOutcome(state)
	}
}

func (t *Tab) previewAgain() g.Node {
	return t.kit.Button("import-again", nil, t.previewImport, g.Text("Preview again"))
}

func (t *Tab) importPreview(f *openedFile) g.Node {
	plan := &f.importing.plan
	var clauses []string
	var groups g.Group
	for _, group := range importGroups {
		if entries := plan.with(group.fate); len(entries) > 0 {
			groups = append(groups, t.importGroup(group.fate, group.heading, entries))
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
		h.Div(h.Class("answer"), h.H2(ui.Icon(kind), ui.Text(answer)),
			g.If(len(edits) > 0, t.kit.ChangeButton("import", nil, func() { t.runImport(f, edits) }, h.Class("primary"), g.Text(caption))),
			g.If(f.Format == cookiefile.HAR, h.P(ui.Dim("These are the cookies of known scope at the end of the recording."))),
			t.onlySiteChoice(&f.importing), warningLines(slices.Concat(plan.warnings, f.Warnings))),
		groups,
	}
}

func (t *Tab) onlySiteChoice(state *importState) g.Node {
	site := state.onlySite
	if site == "" {
		if site = t.model.SiteName(); len(state.sites) < 2 || !slices.Contains(state.sites, site) {
			return nil
		}
	}
	choose := func(only bool) {
		if state.onlySite = ""; only {
			state.onlySite = site
		}
		t.previewImport()
	}
	return h.P(h.ID("import-scope"), h.Label(h.Class("field"), t.kit.Checkbox("import-only-site", nil, state.onlySite != "", choose),
		ui.Text("Only "+site+", of the file's "+words.Count(len(state.sites), "site"))))
}

func (t *Tab) importGroup(fate importFate, heading string, entries []importEntry) g.Node {
	shown := entries
	// Every cookie that would be overwritten or deleted is shown, however many there are.
	if fate != toReplace && fate != toDelete {
		shown = entries[:min(len(entries), ui.MostRows)]
	}
	return importSection(string(fate), heading, len(entries), g.Map(shown, t.importRow), ui.AndMore(len(entries)-len(shown)))
}

func importSection(hook, heading string, count int, rows, footer g.Node) g.Node {
	return h.Section(h.Data("import", hook), h.H3(h.Class("caption"), ui.Text(heading+" "), ui.Dim(words.Number(count))), h.Ul(h.Class("entries"), rows), h.Div(h.Class("more"), footer))
}

func (t *Tab) importRow(e importEntry) g.Node {
	var facts g.Group
	switch e.fate {
	case toAdd:
		facts = g.Group{t.kit.ValueSummary(e.cookie.Value), ui.Dim(t.attributesOf(&e.cookie))}
	case toDelete:
		facts = g.Group{t.kit.ValueSummary(e.held.Value)}
	case toReplace:
		if e.held.Value != e.cookie.Value {
			facts = g.Group{t.kit.ValueSummary(e.held.Value), ui.Dim("→"), t.kit.ValueSummary(e.cookie.Value)}
		}
		if was, now := t.attributesOf(e.held), t.attributesOf(&e.cookie); was != now {
			facts = append(facts, ui.Dim(was+" → "+now))
		}
	default:
	}
	return ui.CookieRow(&e.cookie, facts, g.If(e.why != "", h.Span(ui.Text(words.Sentence(e.why)))))
}

func (t *Tab) attributesOf(cookie *rfc6265.Cookie) string {
	life := "session"
	if !cookie.Expires.IsZero() {
		life = "until " + t.kit.ExpiryText(cookie)
	}
	return strings.Join(append(describe.Flags(cookie), life), " · ")
}

// importOutcome is what the jar showed when it was read again.
func (t *Tab) importOutcome(state *importState) g.Node {
	var made, missed g.Group
	for _, result := range state.outcome.Results {
		cookie := &rfc6265.Cookie{Key: result.Key()}
		switch {
		case !result.Succeeded():
			missed = append(missed, ui.CookieRow(cookie, h.Span(ui.Text(model.FateOf(&result)+"."))))
		case result.Found == nil:
			made = append(made, ui.CookieRow(cookie, ui.Tag("stale", "deleted")))
		default:
			made = append(made, ui.CookieRow(cookie, t.kit.ValueSummary(result.Found.Value), ui.Dim(t.attributesOf(result.Found)),
				g.If(result.Status != change.Done, h.Span(ui.Text(model.FateOf(&result)+".")))))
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
		h.Div(h.Class("answer"), h.H2(ui.Icon(kind), ui.Text(answer)), t.previewAgain(), h.P(ui.Dim("This is what the browser held when it was read again.")),
			g.If(len(evicted) > 0, h.P(ui.Icon("warning"), ui.Text(model.Tally("To make room it dropped", evicted))))),
		g.If(len(missed) > 0, importSection("missed", "Not made", len(missed), missed, nil)),
		g.If(len(refused) > 0, t.importGroup(toRefuse, "Refused", refused)),
		g.If(len(made) > 0, importSection("made", "Made", len(made), made[:min(len(made), ui.MostRows)], ui.AndMore(len(made)-ui.MostRows))),
	}
}

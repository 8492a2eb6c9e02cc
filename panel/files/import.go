package files

import (
	"fmt"
	"slices"

	"cookieclash/internal/change"
	"cookieclash/internal/cookiefile"
	"cookieclash/internal/diagnose"
	"cookieclash/internal/traffic"
	"cookieclash/internal/words"
	"cookieclash/rfc6265"
)

// importState is an opened file's way into the browser.
type importState struct {
	// onlySite leaves out the cookies of every other site.
	onlySite string
	// sites are all that the file names.
	sites   []string
	problem error
	plan    importPlan
	// outcome is nil until the plan has been carried out, and stepID is then its undo step, if it changed anything.
	outcome *change.Report
	stepID  string
}

// previewImport plans against the browser's cookies as they are now.
func (t *Tab) previewImport() {
	f := t.opened
	if f == nil {
		return
	}
	state := &f.importing
	*state = importState{onlySite: state.onlySite}
	var cookies []rfc6265.Cookie
	var responses []*traffic.Exchange
	switch f.Format {
	case cookiefile.HAR:
		cookies = f.summary.Cookies
	case cookiefile.SetCookie:
		responses = f.Exchanges
	default:
		cookies = f.Cookies
	}
	siteOf := func(x *traffic.Exchange) string { return rfc6265.Site(x.URL.Host) }
	state.sites = append(sitesOf(cookies), words.Distinct(responses, siteOf)...)
	sites := state.sites
	if only := state.onlySite; only != "" {
		sites = []string{only}
		cookies = slices.DeleteFunc(slices.Clone(cookies), func(c rfc6265.Cookie) bool { return rfc6265.Site(c.Domain) != only })
		responses = slices.DeleteFunc(slices.Clone(responses), func(x *traffic.Exchange) bool { return siteOf(x) != only })
	}
	state.plan, state.problem = t.planImport(cookies, responses, sites)
}

// planImport takes either cookies or responses.
func (t *Tab) planImport(cookies []rfc6265.Cookie, responses []*traffic.Exchange, sites []string) (plan importPlan, err error) {
	count := len(cookies)
	for _, response := range responses {
		count += len(response.SetCookie)
	}
	if count > jarCapacity {
		return plan, fmt.Errorf("that is %s, and a browser holds about %s in all", words.Count(count, "cookie"), words.Number(jarCapacity))
	}
	protected, err := t.model.Protected()
	if err != nil {
		return plan, fmt.Errorf("the protected cookies are not known: %w", err)
	}
	im := importer{rules: t.model.Rules(), now: t.model.Now(), protected: protected}
	if im.held, err = t.browser.ReadCookies(sites); err != nil {
		return plan, fmt.Errorf("the browser's cookies could not be read: %w", err)
	}
	if len(responses) > 0 {
		plan = im.planLines(responses)
	} else {
		plan = im.planCookies(cookies)
	}
	// A site that cannot even be asked about is one whose cookies the browser will refuse.
	restricted := slices.DeleteFunc(slices.Clone(sites), func(site string) bool {
		allowed, err := t.browser.HasAccess(site)
		return allowed && err == nil
	})
	if len(restricted) > 0 {
		plan.warnings = append(plan.warnings, "The extension lacks full access to "+words.List(restricted)+", so the browser may refuse those cookies.")
	}
	return plan, nil
}

// runImport makes the edits that were on screen.
func (t *Tab) runImport(f *openedFile, edits []change.Edit) {
	var overwritten []rfc6265.Cookie
	for _, edit := range edits {
		if edit.Before != nil {
			overwritten = append(overwritten, *edit.Before)
		}
	}
	if err := t.model.CheckUnprotected(overwritten); err != nil {
		t.model.Fail(fmt.Errorf("nothing was imported, because %w", err))
		t.previewImport()
		return
	}
	step := change.Step{Label: "import " + words.Shorten(f.Name, 60), Edits: edits}
	// With no results the change failed as a whole, and the notice says why.
	if report := t.model.Apply(&step, "Stored"); len(report.Results) > 0 {
		f.importing.outcome, f.importing.stepID = &report, ""
		t.kit.Focus("file")
		if len(step.Edits) > 0 {
			f.importing.stepID = step.ID
		}
	}
}

func sitesOf(cookies []rfc6265.Cookie) (names []string) {
	for _, group := range diagnose.BySite(cookies) {
		names = append(names, rfc6265.Site(group[0].Domain))
	}
	return names
}

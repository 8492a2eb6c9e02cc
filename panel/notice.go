package panel

import (
	"slices"
	"strings"

	g "maragu.dev/gomponents"
	h "maragu.dev/gomponents/html"

	"cookieclash/internal/change"
	"cookieclash/internal/describe"
	"cookieclash/internal/words"
	"cookieclash/rfc6265"
)

// notice says what the last action really did.
type notice struct {
	successes, warnings []string
	// deleted is watched, because a page may set a cookie again a moment later.
	deleted []rfc6265.Cookie
}

func failureNotice(err error) notice { return notice{warnings: []string{sentence(err.Error())}} }

func reportNotice(report *change.Report, storedVerb string) notice {
	var n notice
	var stored []rfc6265.Cookie
	var fates []string
	labels := map[string][]string{}
	for _, result := range report.Results {
		switch {
		case result.Status == change.Done && result.After == nil:
			n.deleted = append(n.deleted, *result.Before)
		case result.Status == change.Done:
			stored = append(stored, *result.After)
		default:
			fate := fateOf(&result)
			if labels[fate] == nil {
				fates = append(fates, fate)
			}
			labels[fate] = append(labels[fate], describe.Label(result.Key()))
		}
	}
	if len(stored) > 0 {
		n.successes = append(n.successes, tally(storedVerb, stored))
	}
	if len(n.deleted) > 0 {
		n.successes = append(n.successes, tally("Deleted", n.deleted))
	}
	for _, fate := range fates {
		n.warnings = append(n.warnings, fate+": "+words.List(labels[fate])+".")
	}
	if len(report.Evicted) > 0 {
		n.warnings = append(n.warnings, tally("Meanwhile the browser dropped", report.Evicted)+" It holds about 180 for a site. Undo brings them back.")
	}
	return n
}

func tally(verb string, cookies []rfc6265.Cookie) string {
	return verb + " " + words.Count(len(cookies), "cookie") + ": " + describe.Names(cookies) + " on " + describe.Scopes(cookies) + "."
}

// fateOf describes an edit that did not simply succeed.
func fateOf(result *change.Result) string {
	deleting := result.After == nil
	either := func(whenDeleting, whenStoring string) string {
		if deleting {
			return whenDeleting
		}
		return whenStoring
	}
	switch result.Status {
	case change.Adjusted:
		return "Stored, but the browser changed the lifetime or flags"
	case change.AlreadyDone:
		return either("Already gone", "Already there")
	case change.ChangedSince:
		return "Changed in the meantime, so left alone"
	case change.Lapsed:
		return "Expired, so not stored"
	case change.Overtaken:
		return either("Deleted, but came straight back", "Stored, but overwritten at once")
	default:
		if result.Err != nil {
			return either("Not deleted", "Not stored") + " (" + strings.TrimSuffix(result.Err.Error(), ".") + ")"
		}
		return either("Still there (it would not go, or was set again at once)", "Not stored (the browser gave no reason)")
	}
}

func (p *Panel) noticeView() g.Node {
	warnings := p.notice.warnings
	back := slices.DeleteFunc(slices.Clone(p.notice.deleted), func(c rfc6265.Cookie) bool { return p.held(c.Key) == nil })
	if len(back) > 0 {
		warnings = append(slices.Clone(warnings), tally("Since then, something has brought back", back))
	}
	// The live region must exist before its text does, or screen readers stay silent.
	return h.Div(h.ID("notice"), h.Role("status"),
		g.If(len(warnings)+len(p.notice.successes) > 0, h.Div(h.Class("notice"),
			h.Div(h.Class("grow"),
				g.Map(p.notice.successes, func(line string) g.Node { return h.P(icon("ok"), text(line)) }),
				g.Map(warnings, func(line string) g.Node { return h.P(icon("warning"), text(line)) }),
			),
			p.button("dismiss", nil, func() { p.notice = notice{} }, h.Class("quiet"), h.Aria("label", "Dismiss"), g.Text("✕")),
		)),
	)
}

package panel

import (
	"fmt"
	"slices"
	"time"

	"cookieclash/internal/change"
	"cookieclash/internal/describe"
	"cookieclash/rfc6265"
)

// remove is a purge or a bulk deletion of cookies that are on screen.
func (p *Panel) remove(cookies []rfc6265.Cookie) {
	if err := p.checkUnprotected(cookies); err != nil {
		p.notice = failureNotice(fmt.Errorf("nothing was deleted: %w", err))
		p.rejudge()
		return
	}
	p.removeNamed(cookies)
}

// removeNamed deletes a cookie that the user pointed at.
func (p *Panel) removeNamed(cookies []rfc6265.Cookie) {
	p.apply(&change.Step{Label: "delete " + describe.Names(cookies) + " on " + describe.Scopes(cookies), Edits: change.Deletions(cookies)}, "Stored")
}

// apply makes a change and reports it. storedVerb names what happened to the cookies written.
func (p *Panel) apply(step *change.Step, storedVerb string) change.Report {
	step.Site = p.site
	report, err := p.editor.Apply(step)
	p.ownSteps[step.ID] = true
	p.conclude(&report, err, storedVerb)
	return report
}

func (p *Panel) undo(step change.Step) {
	report, err := p.editor.Undo(step)
	p.conclude(&report, err, "Restored")
}

func (p *Panel) conclude(report *change.Report, err error, storedVerb string) {
	if err != nil {
		p.notice = failureNotice(err)
	} else {
		p.notice = reportNotice(report, storedVerb)
		p.take(report.Sites, report.Cookies)
		for _, cookie := range p.notice.deleted {
			p.history.Forget(cookie.Key)
		}
	}
}

// lastStep finds what Undo would reverse: the newest step made on this site or in this panel.
func (p *Panel) lastStep() (change.Step, bool) {
	for _, step := range slices.Backward(p.editor.Steps()) {
		if step.Site == p.site || p.ownSteps[step.ID] {
			return step, true
		}
	}
	return change.Step{}, false
}

// deletions says when the user deleted each cookie, as far back as undo reaches.
func (p *Panel) deletions() map[rfc6265.Key]time.Time {
	deleted := map[rfc6265.Key]time.Time{}
	for _, step := range p.editor.Steps() {
		for _, edit := range step.Edits {
			if edit.After == nil {
				deleted[edit.Key()] = step.At
			}
		}
	}
	return deleted
}

package main

import (
	"errors"
	"fmt"
	"slices"

	"cookieclash/internal/rig/chromium"
	"cookieclash/internal/rig/story"
)

// mostPresses bounds those between two loads, in case a panel keeps offering a button.
const mostPresses = 5

// click is what the panel showed around a press. It has no notice if the button was gone by then.
type click struct {
	Offer, Notice string
	// ShownWith names the conflicts around the button.
	ShownWith []string
}

// user presses all that the panel offers, and notes what each press costs.
type user struct {
	*player
	app *app
	outcome
	jar []story.Cookie
	// offered lists the buttons in view, but for the scopes' own.
	offered []string
}

func (p *player) play(h *history) outcome {
	u := &user{player: p, app: newApp(h), outcome: outcome{history: h}}
	p.app.Store(u.app)
	if u.err = u.arrive(); u.err == nil {
		u.err = u.mend()
	}
	u.requests = inspect(u.app, func() []string { return slices.Clone(u.app.log) })
	return u.outcome
}

// arrive plays the logins, and opens the panel, which makes the site watched from then on.
func (u *user) arrive() error {
	if u.polls {
		if err := u.otherTab.Navigate(u.at(inboxPath)); err != nil {
			return err
		}
	}
	// A typed address would get a new process.
	if err := u.visit(fmt.Sprintf("location.replace(%q)", u.step(0)), u.way == recorded); err != nil {
		return err
	}
	now := u.app.stateWith(u.jar)
	u.wasBroken, u.wasDead = !now.works, !now.isAlive
	// A renewal reorders the jar, and so can change what the server reads next.
	if inspect(u.app, func() bool {
		return u.app.judged && len(u.app.issued) == 1 && !u.app.revoked && u.app.accepted != now.works
	}) {
		return fmt.Errorf("the jar's order does not give the server's verdict: %v", u.jar)
	}
	return u.panel.Eval(fmt.Sprintf("soak.watch(%q, %t)", u.site, u.way == recorded), &u.offered)
}

func (u *user) mend() error {
	if err := u.pressOffered(); err != nil {
		return err
	}
	if u.way != recorded && len(u.clash()) > 0 {
		if err := u.reload(); err != nil {
			return err
		}
		if err := u.pressOffered(); err != nil {
			return err
		}
	}
	return u.deleteStaleScope()
}

// pressOffered presses each button once, and a purge again after a search, whose culprit it then deletes.
func (u *user) pressOffered() error {
	var pressed []string
	for range mostPresses {
		left := where(u.offered, func(button string) bool { return !slices.Contains(pressed, button) })
		if len(left) == 0 {
			break
		}
		button := left[0]
		if u.findsFirst && slices.Contains(left, find) {
			button = find
		}
		selector := fmt.Sprintf(`button[data-action="purge"][data-basis=%q]`, button)
		if isSearch := func(b string) bool { return b == find || b == repeat }; isSearch(button) {
			selector, pressed = fmt.Sprintf("button[data-action=%q]", button), where(pressed, isSearch)
		}
		pressed = append(pressed, button)
		if _, err := u.press(button, selector); err != nil {
			return err
		}
	}
	return nil
}

// deleteStaleScope settles a clash that is left, as a user does who knows which login is the wrong one.
func (u *user) deleteStaleScope() error {
	clash, before := u.clash(), u.jar
	if len(clash) == 0 || u.hadNoButton {
		return nil
	}
	shown, err := u.press(deleteScope, deleteOf(clash[0]))
	switch {
	case err != nil:
	case shown.Notice == "":
		u.hadNoButton = true
	case !tookExactly(clash, shown.ShownWith, before, u.jar):
		last := &u.presses[len(u.presses)-1]
		last.misses = append(last.misses, wrongScope)
	}
	return err
}

func deleteOf(c story.Cookie) string { return story.DeleteScope(baseName(c.Name), c) }

func (u *user) clash() []story.Cookie {
	return inspect(u.app, func() []story.Cookie { return u.app.clashIn(u.jar) })
}

func (u *user) reload() error {
	// The browser would ask whether to send the form again.
	if u.isFormResult {
		return u.visit(fmt.Sprintf("location.replace(%q)", u.page()), true)
	}
	return u.visit("location.reload()", true)
}

func (u *user) visit(script string, isRecorded bool) error {
	beacon, err := u.load(script)
	if err == nil && u.polls {
		err = u.poll()
	}
	if err != nil {
		return err
	}
	if !isRecorded {
		beacon = ""
	}
	return u.look(beacon)
}

// look reads the jar, and then the panel once that has caught up with it, and with a request if one is named.
func (u *user) look(lastRequest string) (err error) {
	if u.jar, err = u.settledJar(); err != nil {
		return err
	}
	if err := u.panel.Eval(fmt.Sprintf("soak.look(%q, %d, %q)", u.site, len(u.jar), lastRequest), &u.offered); err != nil {
		return err
	}
	var due []string
	for _, c := range u.clash() {
		due = append(due, deleteOf(c))
	}
	isShown := true
	if len(due) > 0 {
		err = u.panel.Eval("soak.shows("+chromium.Quote(due)+")", &isShown)
	}
	u.hadNoButton = u.hadNoButton || !isShown
	return err
}

func (u *user) press(button, selector string) (shown click, err error) {
	before := u.app.stateWith(u.jar)
	pollFailed := make(chan error, 1)
	if u.polls {
		// A poll during each of the product's requests meets the gaps that a timer would meet only now and then.
		u.app.setMeanwhile(func() {
			if err := u.poll(); err != nil && len(pollFailed) == 0 {
				pollFailed <- err
			}
		})
	}
	err = u.panel.Eval("soak.press("+chromium.Quote(selector)+")", &shown)
	u.app.setMeanwhile(nil)
	if len(pollFailed) > 0 {
		err = errors.Join(err, <-pollFailed)
	}
	if err == nil {
		err = u.look("")
	}
	if err == nil && shown.Notice != "" {
		p := press{button: button, offer: shown.Offer, notice: shown.Notice}
		u.app.judge(&p, before, u.jar)
		u.presses = append(u.presses, p)
	}
	return shown, err
}

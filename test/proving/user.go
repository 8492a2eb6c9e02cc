package main

import (
	_ "embed"
	"fmt"
	"strings"
	"time"

	"cookieclash/internal/rig/chromium"
	"cookieclash/internal/rig/recorder"
	"cookieclash/internal/rig/wait"
)

//go:embed user.js
var eyes string

const passwordField = "input[type=password]"

func visible(selector string) string { return "(" + eyes + ").first(" + chromium.Quote(selector) + ")" }

// user is an apps.User.
type user struct {
	tab      *chromium.Page
	recorder *recorder.Recorder
	origin   string
	// isStrict is set while there is no fault, so that all which is looked for must come.
	isStrict         bool
	hasTypedPassword bool
	// stuck ends the present step. err is the harness's own, and ends the play.
	stuck, err  error
	failedAfter string
}

func (u *user) canAct() bool { return u.stuck == nil && u.err == nil }

func (u *user) call(method string, params chromium.Params) {
	if u.canAct() {
		u.err = u.tab.Call(method, params, nil)
	}
}

func (u *user) rest() {
	if u.canAct() {
		u.err = u.recorder.Rest()
	}
}

// eval tries again, since a page may be replaced while it is read.
func (u *user) eval(expression string, result any) {
	if u.err == nil {
		u.err = wait.Until("the page to answer", func() (bool, error) { return true, u.tab.Eval(expression, result) })
	}
}

func (u *user) holds(expression string) (isTruthy bool) {
	u.eval("(async () => Boolean(document.body && await ("+expression+")))()", &isTruthy)
	return isTruthy
}

// await gives the page so long to make an expression hold, and comes to rest again if it did not at once.
func (u *user) await(longest time.Duration, expression string) bool {
	if u.holds(expression) {
		return true
	}
	deadline, isTruthy := time.Now().Add(longest), false
	// Giving up is an answer too.
	_ = wait.Until(expression, func() (bool, error) {
		isTruthy = u.holds(expression)
		return isTruthy || !u.canAct() || time.Now().After(deadline), nil
	})
	u.rest()
	return isTruthy || u.holds(expression)
}

// need leaves the user stuck unless an expression comes to hold.
func (u *user) need(what, expression string) bool {
	longest := 2 * moment
	if u.isStrict {
		longest = wait.Patience
	}
	if u.canAct() && !u.await(longest, expression) {
		var page string
		u.eval(`location.origin + location.pathname + ": " + document.body?.innerText.slice(0, 300)`, &page)
		u.stuck = fmt.Errorf("the user waited in vain for %s at %s", what, page)
	}
	return u.canAct()
}

func (u *user) click(what, element string) {
	var at struct{ X, Y float64 }
	if u.need(what, element) {
		u.eval("("+eyes+").middleOf("+element+")", &at)
	}
	for _, kind := range []string{"mousePressed", "mouseReleased"} {
		u.call("Input.dispatchMouseEvent", chromium.Params{"type": kind, "x": at.X, "y": at.Y, "button": "left", "clickCount": 1})
	}
}

// fill selects the field's text, so that what is typed replaces it. It looks afterwards, since some pages move the focus by a timer.
func (u *user) fill(what, field, text string) {
	for range 3 {
		if !u.need(what, field) {
			return
		}
		u.eval("{ const field = "+field+"; field.focus(); field.select(); }", nil)
		u.call("Input.insertText", chromium.Params{"text": text})
		if u.holds(field + "?.value === " + chromium.Quote(text)) {
			return
		}
	}
	u.stuck = fmt.Errorf("%s did not take what was typed", what)
}

func (u *user) Open(address string) {
	if strings.HasPrefix(address, "/") {
		address = u.origin + address
	}
	// An address that differs only in its fragment loads nothing, and a person who wants to know reloads.
	page, _, hasFragment := strings.Cut(address, "#")
	isShown := hasFragment && u.holds(`location.href.split("#")[0] === `+chromium.Quote(page))
	u.call("Page.navigate", chromium.Params{"url": address, "transitionType": "typed"})
	if isShown {
		u.call("Page.reload", chromium.Params{})
	}
	u.rest()
}

func (u *user) Click(selector string) {
	u.click(selector, visible(selector))
	u.rest()
}

func (u *user) Fill(selector, text string) {
	u.fill(selector, visible(selector), text)
	u.hasTypedPassword = u.hasTypedPassword || u.canAct() && u.holds(visible(selector)+`?.type === "password"`)
}

func (u *user) Submit(name, password string) {
	nameField := "(" + eyes + ").nameField()"
	u.Fill(passwordField, password)
	if u.canAct() && u.holds(nameField) {
		u.fill("the name's field", nameField, name)
	}
	u.click("the form's button", "("+eyes+").submitButton()")
	u.rest()
}

func (u *user) Has(selector string) bool { return u.canAct() && u.holds(visible(selector)) }

func (u *user) WaitFor(expression string) { u.need(expression, expression) }

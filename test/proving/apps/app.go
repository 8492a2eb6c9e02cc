// Package apps lists the real apps of the proving ground.
//
// To add one, write a file like django.go, which calls register. Keep what the app needs to run in a folder beside it, and
// have a script in scripts/ install its packages under APP_PACKAGES. Give it the user [Name] with [Password], and turn off its
// telemetry, update checks and limit on failed logins. It needs no knowledge of faults or cookies. Then, after make:
//
//	export APP_PACKAGES=~/.cache/cookie-clash/apps
//	go run ./test/proving try -app django -fault healthy    # plays the healthy flow, and saves nothing
//	go run ./test/proving try -app django -fault wrong-path # plays one fault
//	go run ./test/proving record -app django                # writes test/proving/recordings/django.json.gz
//	go run ./test/proving replay -update                    # writes the table of grades
//
// The healthy flow fails with the step at which the user got stuck, or the checkpoint at which IsIn was wrong.
package apps

import (
	"slices"
	"strings"
)

// The made-up account that every app has.
const (
	Name     = "alice"
	Email    = "alice@example.com"
	Password = "correct horse"
)

// Trait is something that sets an app apart.
type Trait string

// The traits. Only the last two change what is played.
const (
	SinglePage Trait = "single-page"
	Always200  Trait = "always-200"
	OneAddress Trait = "one-address"
	Provider   Trait = "provider"
	// AnyPassword is for an app that cannot be given a wrong one.
	AnyPassword Trait = "any-password"
	// HTTPSOnly is for an app at which no login works over plain http.
	HTTPSOnly Trait = "https-only"
)

// App is a real program with a working login.
type App struct {
	// Name is in lower case, with hyphens.
	Name string
	// Sealed keeps its traffic and grades out of every output, so that no rule can be fitted to them.
	Sealed bool
	Traits []Trait
	// Language is that of its pages, such as "de". It is empty for English.
	Language string

	// Start serves it at the site's Address. It runs once for https and once for http, and all the cases share what it starts.
	Start func(*Site)
	// Private is the path of a page that needs a login.
	Private string
	// IsIn is a JavaScript expression that is truthy on a page, Private above all, which shows that the user is logged in.
	IsIn string

	// ToForm leads a guest from Private to the password form. It is nil if the form is there already.
	ToForm func(User)
	// LogIn starts at the form, which may have just refused a wrong password. If nil, it is Submit with Name.
	LogIn func(u User, password string)
	// Browse starts at Private, and uses the app. It must end on a page where IsIn holds. If nil, it opens Private again.
	Browse func(User)
	// LogOut starts at Private.
	LogOut func(User)
}

// User is a person at a browser, whose keys and clicks are trusted events. Each action waits for the page to come to rest.
// One that cannot be done leaves the user stuck, and the rest of the function then does nothing.
type User interface {
	// Open types an address, or a path of the site's Address.
	Open(address string)
	// Click clicks the first visible match. Like Fill and Has, it also looks in open shadow roots and same-origin frames.
	Click(selector string)
	// Fill replaces the text of a field.
	Fill(selector, text string)
	// Submit fills in the visible password field and the text field before it, and clicks their form's button.
	Submit(name, password string)
	// Has says whether an element is visible now, for a step that is not always asked for.
	Has(selector string) bool
	// WaitFor waits for a JavaScript expression to be truthy, for a page that acts on a timer.
	WaitFor(expression string)
}

// Has says whether the app has a trait.
func (a *App) Has(trait Trait) bool { return slices.Contains(a.Traits, trait) }

// Says is an IsIn for a page that shows some text.
func Says(text string) string {
	return "document.body.innerText.toLowerCase().includes(`" + strings.ToLower(text) + "`)"
}

// Shows is an IsIn for a page that has an element.
func Shows(selector string) string { return "document.querySelector(`" + selector + "`)" }

// Clicks is a step that clicks one element after another.
func Clicks(selectors ...string) func(User) {
	return func(u User) {
		for _, selector := range selectors {
			u.Click(selector)
		}
	}
}

// Opens is a step that types an address.
func Opens(address string) func(User) { return func(u User) { u.Open(address) } }

var registered []*App

func register(app App) {
	if app.ToForm == nil {
		app.ToForm = Clicks()
	}
	if app.LogIn == nil {
		app.LogIn = func(u User, password string) { u.Submit(Name, password) }
	}
	if app.Browse == nil {
		app.Browse = Opens(app.Private)
	}
	registered = append(registered, &app)
}

// All lists the apps by name.
func All() []*App {
	return slices.SortedFunc(slices.Values(registered), func(a, b *App) int { return strings.Compare(a.Name, b.Name) })
}

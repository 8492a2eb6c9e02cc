package login

import (
	"slices"
	"strings"

	"cookieclash/internal/record"
	"cookieclash/rfc6265"
)

// app is a host with its port, under any of its usual names.
type app struct{ host, port string }

func appOf(u rfc6265.URL) app {
	return app{max(strings.TrimPrefix(u.Host, "www."), record.OtherLoopback(u.Host)), u.Port}
}

// IsOneApp reports whether two addresses are of one host and port, under any of its usual names.
func IsOneApp(a, b rfc6265.URL) bool { return appOf(a) == appOf(b) }

// address leaves out the scheme and a last slash.
type address struct {
	app
	path string
}

func addressOf(u rfc6265.URL) address { return address{appOf(u), strings.TrimSuffix(u.Path, "/")} }

type request struct {
	method string
	url    rfc6265.URL
}

func requestOf(e *record.Entry) request { return request{e.Method, e.URL} }

// page is one top-level document of one tab.
type page struct{ tab, id int }

func pageOf(e *record.Entry) page { return page{e.Tab(), e.Page} }

func showsForm(e *record.Entry) bool { return e.View != nil && e.View.Form != "" }

// shown gives the latest view of each of a page's documents.
func (r *Reading) shown(p page) (views []*record.Entry) {
	for _, e := range slices.Backward(r.views[p]) {
		if !slices.ContainsFunc(views, func(later *record.Entry) bool { return later.View.Frame == e.View.Frame }) {
			views = append(views, e)
		}
	}
	return views
}

// opensWithForm reports whether a page asked for a password before it showed anything else.
func (r *Reading) opensWithForm(p page) bool {
	view := first(r.views[p], func(e *record.Entry) bool { return e.View.Frame == 0 })
	return view != nil && showsForm(view) && view.View.Form != record.CodeForm
}

package main

import (
	"fmt"
	"net/http"
	"strconv"
)

// Every scope of a login covers all the paths under /app.
const (
	guardedPath = "/app/account"
	// feedPath serves anyone, once its passing failure is over.
	feedPath   = "/app/feed"
	orderPath  = "/app/orders"
	logoutPath = "/app/logout"
	// cartPath has the form whose result is the guarded page.
	cartPath = "/app/cart"
	// inboxPath is the second tab's page, which asks for pollPath.
	inboxPath = "/app/inbox"
	pollPath  = "/app/unread"
	// beaconPath, with the page's number, is the page's last request. It sets a cookie, so that the panel lists it.
	beaconPath = "/beacon/"

	head = `<!doctype html><link rel="icon" href="data:,">`
)

func (h *history) at(path string) string { return "http://" + h.host + path }

// page is the address by which the user gets to the last page.
func (h *history) page() string {
	switch {
	case h.isFormResult:
		return h.at(cartPath)
	case h.isPage:
		return h.at(guardedPath)
	case h.way == oneTimeLink:
		return "http://" + h.pageHost + "/app/welcome?code=once"
	default:
		return "http://" + h.pageHost + "/app/home"
	}
}

// step is the address of a response, or of the page after the last.
func (h *history) step(i int) string {
	if i == len(h.responses) {
		return h.page()
	}
	return "http://" + h.responses[i].host + h.responses[i].path + "?step=" + strconv.Itoa(i)
}

// form is a page whose form is filled in and sent at once.
func form(action, fields string) string {
	return fmt.Sprintf(`%s<form method="post" action=%q>%s</form><script>document.forms[0].requestSubmit()</script>`, head, action, fields)
}

// calls are the statements that the page runs on each load.
func (h *history) calls() (script string) {
	call := func(isPost bool, path string) string {
		return fmt.Sprintf("await call(%q, %q)", map[bool]string{true: http.MethodPost, false: http.MethodGet}[isPost], h.at(path))
	}
	if h.postsOnLoad {
		script += call(true, orderPath) + ";"
	}
	if h.passing.path == feedPath {
		script += call(h.postOnly, feedPath) + ";"
	}
	if !h.isPage {
		script += "const status = " + call(h.postOnly, guardedPath) + ";"
	}
	if h.logsOut {
		script += "if (status === 401) " + call(true, logoutPath) + ";"
	}
	return script
}

// html leaves the page to count its own loads, so that its body is the same each time.
func (h *history) html(text string) string {
	return fmt.Sprintf(`%s<!-- %s -->
<script>
sessionStorage.loads = Number(sessionStorage.loads ?? 0) + 1;
const call = (method, url) => fetch(url, { method, credentials: "include" }).then((r) => r.text().then(() => r.status));
var finished = (async () => { %s await call("POST", %q + sessionStorage.loads); })();
</script>`, head, text, h.calls(), beaconPath)
}

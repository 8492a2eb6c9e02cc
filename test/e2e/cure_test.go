package e2e

import (
	"fmt"
	"slices"
	"testing"

	"github.com/stretchr/testify/assert"
)

func TestWithNoSafeRequestAWrongChoiceIsSwapped(t *testing.T) {
	s := startLogin(t)
	// The server reads the last, so the good cookie comes first.
	s.plant("id=good .example.com", "id=old api.example.com")
	s.openPanel()
	// A form's result is never offered for a reload.
	s.must(s.tab.Navigate(s.server.URL(app)))
	s.must(s.tab.Eval(`void setTimeout(() => Object.assign(document.documentElement.appendChild(document.createElement("form")), { method: "post", action: "/?posted" }).submit())`, nil))
	s.must(s.tab.WaitFor(`location.search === "?posted" && document.readyState === "complete"`))
	for _, path := range []string{"logout", "auth/callback", "file?token=1", "r/0123456789abcdef0123456789abcdef"} {
		s.call(api+path, "")
	}
	s.call(api+"orders/1", `headers: { "X-HTTP-Method-Override": "DELETE" }`)
	s.call(api+"last", `method: "POST"`)
	s.click(showTraffic)
	s.see(".exchange", "/last")
	s.click(action("show-conflicts"))
	s.see(answer("problem"), "id arrives twice")
	s.seeCount(purge+", "+action("repeat")+", "+action("find"), 0)
	s.server.Take()
	s.click(deleteWide)
	s.see(notice, "Deleted 1 cookie: id on .example.com")
	s.see(cure, "has not been sent again")
	assert.Empty(t, s.requests(), "none of those is safe to repeat")
	s.seeCount(".icon.ok", 0)

	s.seeCount(action("reload"), 0)
	s.call(api+"last", `method: "POST"`)
	s.see(cure, "did not help", "401")
	s.seeCount(".icon.ok", 0)
	s.photograph("did-not-help")
	s.click(action("swap"))
	s.see(notice, "Restored 1 cookie", "Deleted 1 cookie: id on api.example.com")
	s.assertJar("id=good .example.com")
	s.see(cure, "has not been sent again")
	s.seeCount(".icon.ok", 0)

	s.call(api+"last", `method: "POST"`)
	s.see(cure, "helped", "401 → 200")
	s.seeCount(action("swap"), 0)
}

func TestOneCulpritAmongAHundredCookies(t *testing.T) {
	s := startLogin(t)
	innocent := []string{"id=good api.example.com"}
	for i := range 98 {
		innocent = append(innocent, fmt.Sprintf("c%d=%d .example.com", i, i))
	}
	all := slices.Insert(slices.Clone(innocent), 61, "cart=poison .example.com")
	s.plant(all...)
	s.openPanel()
	s.load(api + "me")
	s.see(".answer", s.shown(api+"me"), "at most 64")
	held := s.clickAndHold(action("find"))
	s.see(progress, "Request 1 of at most 64")
	held.Release()
	s.see(notice, "Found the culprit", "cart")
	s.see(`[data-finding="culprit"]`, "cart")
	sent := len(s.requests())
	t.Logf("the search took %d requests", sent)
	assert.LessOrEqual(t, sent, 30)
	s.see(notice, fmt.Sprintf("in %d requests", sent))
	s.assertJar(all...)

	s.click(anyTest)
	s.see(notice, "Deleted 1 cookie: cart")
	s.assertJar(innocent...)
	s.click(action("reload"))
	s.see(cure, "500 → 200")
}

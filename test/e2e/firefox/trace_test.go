package firefox_test

import (
	"fmt"
	"testing"

	"github.com/stretchr/testify/assert"

	"cookieclash/internal/rig/tracetest"
)

// setTraced stores the choice for example.com, and waits until the open page has followed it.
func (s *session) setTraced(on bool) {
	s.Helper()
	s.must(s.panel.Eval(tracetest.Choose(on), nil))
	s.must(s.browser.WaitFor(fmt.Sprintf("%s === %t", tracetest.IsHooked, on)))
}

func TestTracingShowsWritesThatDidNothing(t *testing.T) {
	s := start(t, nil)
	s.visit(app, "token=old; Path=/; Domain=example.com", "jwt=old; Path=/; Secure; HttpOnly")
	s.openPanel()
	s.setTraced(true)
	s.must(s.browser.Eval(tracetest.WrongDomain, nil))
	s.visit(app + "signin")
	s.see(`[data-finding="missed-deletion"]`, "token")
	s.must(s.browser.Eval(tracetest.OverHTTPOnly, nil))
	s.visit(app + "home")
	s.click("details.notes > summary")
	s.see(`[data-finding="rejected"]`, "jwt")
	s.must(s.browser.Eval(tracetest.Writes, nil))
	s.click(`[data-action="show-traffic"]`)
	for _, parts := range tracetest.Rows {
		s.see(".exchange", parts...)
	}
	s.seeCount(`[data-action="show-source"], [data-action="show-network"]`, 0)
	s.photograph("trace")
	s.setTraced(false)
}

func TestATracedPageBehavesAsBefore(t *testing.T) {
	s := start(t, nil)
	s.visit(app)
	s.openPanel()
	var before, after []string
	s.must(s.browser.Eval(tracetest.Behaviour, &before))
	s.setTraced(true)
	s.visit(app)
	s.must(s.browser.Eval(tracetest.Behaviour, &after))
	assert.Equal(t, before, after)
}

package firefox_test

import (
	"testing"

	"github.com/stretchr/testify/assert"
)

func TestCopyToLocalhost(t *testing.T) {
	s := start(t, nil)
	s.visit(api, "access=dev; Domain=example.com; Secure; SameSite=None", "__Host-csrf=dev; Secure; Path=/", "chat=dev; Secure; Partitioned", "theme=dev")
	before := s.wholeCookies()
	s.openPanel()
	s.click(`[data-action="show-cookies"]`)
	s.click(`[data-action="choose-all"]`)
	s.click(`[data-action="copy-chosen-to-host"]`)
	s.click(`[data-action="copy-cookies"]`)
	s.see("#notice", "Copied 4 cookies", "localhost")
	assert.Len(t, s.wholeCookies(), 8)
	s.click(`[data-action="undo"]`)
	s.see("#notice", "Deleted 4 cookies")
	assert.ElementsMatch(t, before, s.wholeCookies())
}

package panel

import (
	"errors"
	"slices"
	"strings"
	"testing"
	"time"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
	"golang.org/x/net/html"

	"cookieclash/internal/rig/cookietest"
	"cookieclash/rfc6265"
)

type fakeBrowser struct {
	*cookietest.Browser
	news      News
	pollError error
	local     map[string]string
	clipboard string
	fakeFiles
}

func (b *fakeBrowser) Poll() (News, error) {
	news := b.news
	b.news = News{Page: news.Page, Store: news.Store, Rules: news.Rules}
	return news, b.pollError
}

func (b *fakeBrowser) HasAccess(string) (bool, error) { return true, nil }

func (b *fakeBrowser) ReadSettings() (string, error) { return b.local["settings"], nil }

func (b *fakeBrowser) WriteSettings(key, json string) error {
	b.local[key] = json
	return nil
}

func (b *fakeBrowser) Copy(text string) error {
	b.clipboard = text
	return nil
}

// screen operates a panel through its HTML, as a user does.
type screen struct {
	*testing.T
	browser *fakeBrowser
	panel   *Panel
	root    *html.Node
}

func open(t *testing.T, cookies ...string) *screen {
	browser := &fakeBrowser{Browser: cookietest.NewBrowser(cookies...), local: map[string]string{}, news: News{Page: "https://app.example.com/", Rules: rfc6265.Chromium}}
	s := &screen{T: t, browser: browser, panel: New(browser, func() time.Time { return cookietest.Now })}
	s.refresh()
	return s
}

func (s *screen) refresh() {
	s.browser.news.Everything = true
	s.panel.Refresh()
	s.draw()
}

func (s *screen) draw() {
	var err error
	s.root, err = html.Parse(strings.NewReader(s.panel.Render()))
	require.NoError(s, err)
}

func attribute(node *html.Node, name string) string {
	if at := slices.IndexFunc(node.Attr, func(a html.Attribute) bool { return a.Key == name }); at >= 0 {
		return node.Attr[at].Val
	}
	return ""
}

func (s *screen) all(name, value string) []*html.Node {
	return slices.DeleteFunc(slices.Collect(s.root.Descendants()), func(node *html.Node) bool { return attribute(node, name) != value })
}

// use operates the nth control with this action.
func (s *screen) use(action string, nth int, value string) {
	s.Helper()
	controls := s.all("data-action", action)
	require.Greater(s, len(controls), nth, "no %s control in: %s", action, s.text())
	s.panel.Action(attribute(controls[nth], "id"), value)()
	s.draw()
}

func (s *screen) click(action string) {
	s.Helper()
	s.use(action, 0, "")
}

func (s *screen) text() string {
	var parts []string
	for node := range s.root.Descendants() {
		if node.Type == html.TextNode {
			parts = append(parts, node.Data)
		}
	}
	return strings.Join(strings.Fields(strings.Join(parts, " ")), " ")
}

func (s *screen) see(parts ...string) {
	s.Helper()
	for _, part := range parts {
		assert.Contains(s, s.text(), part)
	}
}

func (s *screen) assertJar(want ...string) {
	s.Helper()
	assert.ElementsMatch(s, want, s.browser.Held())
}

var clash = []string{"id=good api.example.com", "id=stale .example.com"}

func TestPurgeDeletesOnlyWhatWasDrawn(t *testing.T) {
	s := open(t, clash...)
	s.see("1 cookie reaches api.example.com twice.", "Deletes id on .example.com.")
	for _, late := range cookietest.Cookies("late=good api.example.com", "late=stale .example.com") {
		s.browser.Jar.Put(late)
	}
	s.click("purge")
	s.see("Deleted 1 cookie: id on .example.com.")
	s.assertJar("id=good api.example.com", "late=good api.example.com", "late=stale .example.com")
}

func TestASecondClickDoesNothing(t *testing.T) {
	s := open(t, clash...)
	id := attribute(s.all("data-action", "purge")[0], "id")
	assert.NotNil(t, s.panel.Action(id, ""))
	assert.Nil(t, s.panel.Action(id, ""))
}

func TestNothingIsDeletedWithoutAnUndoStep(t *testing.T) {
	s := open(t, clash...)
	s.browser.SessionFull = true
	s.click("purge")
	s.see("Nothing was changed, because no undo step could be saved: quota exceeded.")
	s.assertJar(clash...)
}

func TestAFailedReadIsShownAndCanBeRetried(t *testing.T) {
	s := open(t, clash...)
	s.browser.pollError = errors.New("the tab is gone")
	s.refresh()
	s.see("The tab is gone.")
	assert.Empty(t, s.all("data-action", "purge"))
	s.browser.pollError = nil
	s.click("retry")
	s.see("Purge 1 stale cookie")
}

func TestHiddenCharactersAreSpelledOut(t *testing.T) {
	open(t, "a\u202eb=1 api.example.com", "a\u202eb=2 .example.com").see(`a\u202eb`)
}

package panel

import (
	"errors"
	"fmt"
	"io"
	"strings"
	"testing"
	"testing/iotest"
	"time"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"cookieclash/internal/cookiefile"
	"cookieclash/internal/rig/cookietest"
	"cookieclash/rfc6265"
)

type fakeFiles struct {
	picked     Source
	downloaded map[string]string
	painted    []string
}

func (f *fakeFiles) Picked() (Source, error) { return f.picked, nil }

func (f *fakeFiles) Download(name, text string) error {
	f.downloaded = map[string]string{name: text}
	return nil
}

func (f *fakeFiles) Paint(html string) { f.painted = append(f.painted, html) }

func (s *screen) pick(content string) {
	s.Helper()
	s.browser.picked = Source{Name: "theirs.txt", Size: int64(len(content)), Open: func() io.Reader { return strings.NewReader(content) }}
	s.click("show-files")
	s.click("file-pick")
}

func (s *screen) paste(content string) {
	s.Helper()
	s.click("show-files")
	s.use("file-paste", 0, content)
	s.click("file-read")
}

func (s *screen) pickCookies(shorthands ...string) {
	s.Helper()
	content, _, err := cookiefile.Write(cookiefile.EditorJSON, cookietest.Cookies(shorthands...), cookiefile.Options{Rules: rfc6265.Chromium, Now: cookietest.Now})
	require.NoError(s, err)
	s.pick(content)
}

func TestAnOpenedFileIsDiagnosedAndCannotBeActedOn(t *testing.T) {
	s := open(t, clash...)
	s.pickCookies(clash...)
	assert.Contains(t, s.browser.painted[0], "Reading theirs.txt… 0%")
	s.see("Cookie-Editor JSON", "1 cookie reaches api.example.com twice.", "a purge would delete id on .example.com")
	assert.Len(t, s.all("data-conflict", "id"), 1)
	for _, action := range []string{"purge", "purge-site", "delete", "keep", "import"} {
		assert.Empty(t, s.all("data-action", action), action)
	}
	s.use("fix", 0, "true")
	s.see("Set-Cookie: id=; Domain=example.com")
	s.use("server", 1, "django")
	s.see("Django reads this")
	s.assertJar(clash...)
}

func TestARecordingHasItsOwnClock(t *testing.T) {
	token := cookietest.JWT(fmt.Sprintf(`{"sub":"7","exp":%d}`, time.Date(2020, 1, 1, 0, 30, 30, 0, time.UTC).Unix()))
	s := open(t)
	s.pick(`{"log":{"entries":[{"startedDateTime":"2020-01-01T00:00:00Z","request":{"method":"GET","url":"https://api.example.com/","headers":[]},
		"response":{"status":200,"headers":[{"name":"Set-Cookie","value":"id=` + token + `"},{"name":"Set-Cookie","value":"id=old; Domain=example.com; Max-Age=60"}]}}]}}`)
	s.see("ends 2020-01-01 00:00 UTC", "user 7, 30 min left")
	s.click("file-import")
	s.see("will add 1 and refuse 1", "It has expired.")
}

func TestFilesOpenOnAPageWithoutCookies(t *testing.T) {
	s := open(t)
	s.browser.news.Page = "about:blank"
	s.refresh()
	s.paste("Cookie: id=1; id=2")
	s.see("headers need the address that they belong to")
	s.use("file-address", 0, "api.example.com")
	s.click("file-read")
	s.see("1 cookie problem in this file.")
}

func TestABadFileReplacesTheLastResult(t *testing.T) {
	s := open(t)
	s.pickCookies(clash...)
	s.pick(`[{"name":`)
	s.see("Could not read theirs.txt")
	assert.Empty(t, s.all("data-conflict", "id"))

	s.browser.picked = Source{Name: "huge.har", Size: cookiefile.MostPanelBytes + 1, Open: func() io.Reader { return iotest.ErrReader(errors.New("it was read")) }}
	s.click("file-pick")
	s.see("larger than 512 MB")
	s.use("file-paste", 0, strings.Repeat("x", mostPasteBytes+1))
	s.see("at most 1 MB can be pasted")
}

func TestAHugeFileIsDrawnInPart(t *testing.T) {
	var cookies []string
	for i := range 2000 {
		cookies = append(cookies, fmt.Sprintf("n%d=1 a.site%d.com", i, i/10), fmt.Sprintf("n%d=2 .site%d.com", i, i/10))
	}
	s := open(t)
	s.pickCookies(cookies...)
	assert.Len(t, s.all("class", "conflict"), mostFileFindings)
	s.see("Not shown: 1,900 more findings.")
	s.click("file-import")
	s.see("That is 4,000 cookies, and a browser holds about 3,300 in all.")
}

func TestHiddenValuesStayHiddenInFiles(t *testing.T) {
	s := open(t, "id=secret0 api.example.com")
	s.panel.changeSettings(func(settings *settings) { settings.hideValues = true })
	s.pickCookies("id=secret1 api.example.com", "id=secret2 .example.com")
	s.use("file-cookies", 0, "true")
	for _, action := range []string{"file-open", "file-import", "import", "file-export"} {
		s.click(action)
		assert.NotContains(t, s.panel.Render(), "secret", action)
	}
}

func TestImportShowsThePlanAndThenWhatWasStored(t *testing.T) {
	s := open(t, "a=old example.com", "b=old example.com")
	s.pickCookies("a=new example.com", "b=new example.com", "c=new example.com", "d=new example.com", "__Host-e=1 example.com", "far=1 other.test")
	s.click("file-import")
	s.use("import-only-site", 0, "true")
	s.see("Of 5 cookies, importing will add 2, replace 2 and refuse 1.", "old → new", "A __Host- cookie needs Secure")
	s.assertJar("a=old example.com", "b=old example.com")

	s.browser.Jar.Put(cookietest.Cookie("b=unseen example.com"))
	s.browser.OnWrite = func(c rfc6265.Cookie) error {
		if c.Name == "d" {
			return errors.New("no room")
		}
		return nil
	}
	s.click("import")
	s.see("The browser made 2 of 4 changes.", "b example.com Changed in the meantime", "d example.com Not stored (no room).")
	s.assertJar("a=new example.com", "b=unseen example.com", "c=new example.com")
	assert.Empty(t, s.browser.Jar.Cookies("other.test", cookietest.Now))

	s.click("undo")
	s.assertJar("a=old example.com", "b=unseen example.com")
	assert.NotContains(t, s.text(), "The browser made")
}

func TestImportSparesACookieProtectedAfterThePreview(t *testing.T) {
	s := open(t, "a=old example.com")
	s.pickCookies("a=new example.com")
	s.click("file-import")
	s.panel.protect(cookietest.Cookies("a= example.com"), true)
	s.click("import")
	s.see("Nothing was imported", "You protected the one that the browser holds.")
	s.assertJar("a=old example.com")
}

func TestPastedSetCookieLinesCanDelete(t *testing.T) {
	s := open(t, clash...)
	s.paste("Set-Cookie: id=; Domain=example.com; Max-Age=0\nSet-Cookie: new=1")
	s.click("file-import")
	s.see("will add 1 and delete 1", "Make 2 changes, deleting 1")
	s.click("import")
	s.assertJar("id=good api.example.com", "new=1 app.example.com")
}

func TestExport(t *testing.T) {
	s := open(t, clash...)
	s.click("show-files")
	s.click("file-export")
	s.see("Export 2 cookies of example.com", "holds credentials")
	s.click("export-download")
	assert.Contains(t, s.browser.downloaded[cookiefile.EditorJSON.FileName("example.com")], `"stale"`)

	s.use("export-format", 0, string(cookiefile.CookieHeader))
	s.use("export-address", 0, "https://api.example.com/")
	s.click("export-copy")
	assert.Contains(t, s.browser.clipboard, "id=good; id=stale")

	s.panel.table.chosen = map[rfc6265.Key]bool{cookietest.Cookie(clash[0]).Key: true}
	s.draw()
	s.click("export-copy")
	assert.Contains(t, s.browser.clipboard, "id=good")
	assert.NotContains(t, s.browser.clipboard, "stale")

	s.use("export-address", 0, "ftp://example.com")
	assert.Empty(t, s.all("data-action", "export-copy"))
}

func TestExportNamesItsLossesFirst(t *testing.T) {
	s := open(t)
	strict := cookietest.Cookie("id=1 example.com")
	strict.SameSite = rfc6265.SameSiteStrict
	s.browser.Jar.Put(strict)
	s.refresh()
	s.click("show-files")
	s.click("file-export")
	assert.NotContains(t, s.text(), "SameSite")
	s.use("export-format", 0, string(cookiefile.Netscape))
	s.see("SameSite")
}

func TestReportsOfThePageAndOfAFile(t *testing.T) {
	s := open(t, "live=secret1 api.example.com", "live=secret2 .example.com")
	s.click("copy-report")
	assert.Contains(t, s.browser.clipboard, "live reaches api.example.com twice")
	assert.NotContains(t, s.browser.clipboard, "secret")

	s.pickCookies("filed=secret1 api.example.com", "filed=secret2 .example.com")
	s.click("copy-report")
	assert.Contains(t, s.browser.clipboard, "filed reaches api.example.com twice")
	assert.NotContains(t, s.browser.clipboard, "secret")
}

package files_test

import (
	"io"
	"strings"
	"testing"
	"testing/iotest"

	"github.com/stretchr/testify/assert"

	"cookieclash/internal/rig/cookietest"
	"cookieclash/internal/rig/paneltest"
	"cookieclash/panel/files"
)

func TestAnImportIsRetargeted(t *testing.T) {
	s := paneltest.Open(t)
	pickCookies(s, "id=dev .example.com")
	s.Click("file-import")
	s.Use("import-target", 0, "*.test")
	s.See("Nothing can be imported.", "is not one host")
	s.Use("import-target", 0, "localhost:3000")
	s.See("importing will add 1.", "Domain=example.com is dropped")
	s.Click("import")
	s.See("The browser made 1 of 1 change.")
	s.AssertJar()
	assert.Equal(t, []string{"id=dev localhost"}, cookietest.Shorthands(s.Browser.Jar.Cookies("localhost", cookietest.Now)))
}

func TestACancelledReadLeavesNoPartOfTheFile(t *testing.T) {
	s := paneltest.Open(t)
	s.Click("show-files")
	s.Browser.File = files.Source{Name: "big.txt", Size: 1000, Open: func() io.Reader {
		return io.MultiReader(strings.NewReader("example.com\tFALSE\t/\tFALSE\t0\tid\t1\n"), iotest.ErrReader(files.ErrCancelled))
	}}
	s.Click("file-pick")
	assert.Contains(t, s.Browser.Painted[0], `data-action="file-cancel"`)
	s.See("Stopped reading big.txt.")
	assert.Empty(t, s.All("id", "file-name"))
	assert.Empty(t, s.All("id", "file-problem"))

	pickCookies(s, paneltest.Clash...)
	s.See("id reaches api.example.com twice.")
	assert.NotContains(t, s.Text(), "Stopped")
}

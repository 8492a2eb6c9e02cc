package e2e

import (
	"archive/zip"
	"bytes"
	"os"
	"path/filepath"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"cookieclash/internal/pack"
	"cookieclash/internal/rig/chromium"
)

// unpackZip puts the Chromium zip's contents outside the checkout, where no file that was left out can be found.
func unpackZip(t *testing.T) string {
	content, err := pack.ExtensionZip(root, "chromium")
	require.NoError(t, err)
	archive, err := zip.NewReader(bytes.NewReader(content), int64(len(content)))
	require.NoError(t, err)
	folder := t.TempDir()
	require.NoError(t, os.CopyFS(folder, archive))
	return folder
}

// loadWarnings loads a folder and gives what chrome://extensions holds against it.
func (s *session) loadWarnings(folder string) []string {
	s.Helper()
	s.must(s.tab.Navigate("chrome://extensions"))
	// Chromium collects errors only in developer mode.
	s.must(s.tab.Eval("chrome.developerPrivate.updateProfileConfiguration({ inDeveloperMode: true })", nil))
	id, err := s.browser.LoadExtension(folder)
	s.must(err)
	var warnings []string
	s.must(s.tab.Eval("chrome.developerPrivate.getExtensionInfo("+chromium.Quote(id)+`).then((info) =>
		[...info.installWarnings, ...info.runtimeWarnings, ...info.manifestErrors, ...info.runtimeErrors].map((w) => w.message ?? w))`, &warnings))
	return warnings
}

func TestPackagePlaysTheStory(t *testing.T) {
	playStory(startWith(t, chromium.Options{Extension: unpackZip(t)}))
}

func TestPackageLoadsWithNoWarning(t *testing.T) {
	s := startWith(t, chromium.Options{})
	assert.Empty(t, s.loadWarnings(unpackZip(t)))

	// The control: the same check must notice a flaw that does not stop the load.
	flawed := unpackZip(t)
	path := filepath.Join(flawed, "manifest.json")
	manifest, err := os.ReadFile(path)
	s.must(err)
	s.must(os.WriteFile(path, bytes.Replace(manifest, []byte(`"cookies"`), []byte(`"cookies", "biscuits"`), 1), 0o644))
	warnings := s.loadWarnings(flawed)
	require.Len(t, warnings, 1)
	assert.Contains(t, warnings[0], "biscuits")
}
